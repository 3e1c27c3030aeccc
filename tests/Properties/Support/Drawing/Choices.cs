using CgFunctional.Lab.Functions;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>
/// What a value is drawn from. It answers at random, or from a script when a value is shrunk, and records its answers. Each answer is
/// always within the range asked for, so a shrunk matrix is still definite and a shrunk formula still parses.
/// </summary>
public sealed class Choices
{
    private readonly Random? random;
    private readonly GroupChoice? script;
    private readonly List<Choice> made = [];

    internal Choices(Random random) => this.random = random;

    internal Choices(GroupChoice? script) => this.script = script;

    internal GroupChoice Made => new([.. made]);

    private Choice? Scripted => script?.Parts.ElementAtOrDefault(made.Count);

    /// <summary>Both limits are included. Shrinks to the least.</summary>
    public int Whole(int least, int most)
    {
        var excess = random?.Next(most - least + 1) ?? Math.Min((Scripted as WholeChoice)?.Excess ?? 0, most - least);
        made.Add(new WholeChoice(excess));
        return least + excess;
    }

    /// <summary>Shrinks to a round number.</summary>
    public double Number(double least, double most) => Record(random?.Between(least, most), least, most);

    /// <summary>A positive number of any order of magnitude between two.</summary>
    public double Magnitude(double least, double most) => Record(random?.LogBetween(least, most), least, most);

    /// <summary>Shrinks to the first.</summary>
    public T Pick<T>(IReadOnlyList<T> items) => items[Whole(0, items.Count - 1)];

    /// <summary>Shrinks to false.</summary>
    public bool OneIn(int times) => Whole(1, times) == times;

    /// <summary>A part that shrinks by itself, whatever is drawn before and after it.</summary>
    public T Part<T>(Func<Choices, T> draw)
    {
        var inner = random is null ? new Choices(Scripted as GroupChoice) : new Choices(random);
        var part = draw(inner);
        made.Add(inner.Made);
        return part;
    }

    public T[] Repeat<T>(int count, Func<Choices, T> draw) => Part(list => list.Items(count, draw));

    /// <summary>A list that shrinks by losing any of its items.</summary>
    public T[] List<T>(int fewest, int most, Func<Choices, T> draw) =>
        Part(list => list.Items(random?.Next(fewest, most + 1) ?? Math.Clamp(list.script?.Parts.Length ?? 0, fewest, most), draw));

    public double[] Vector(int length, double least = -1, double most = 1) =>
        Part(entries => Enumerable.Range(0, length).Select(_ => entries.Number(least, most)).ToArray());

    /// <summary>A vector that may be too long to shrink entry by entry. Draw its length as a value: that does shrink.</summary>
    public double[] Noise(int length) => new Random(Whole(0, 999_999)).Noise(length);

    private T[] Items<T>(int count, Func<Choices, T> draw) => [.. Enumerable.Range(0, count).Select(_ => Part(draw))];

    private double Record(double? drawn, double least, double most)
    {
        bool IsAllowed(double value) => value >= least && value <= most;
        double Replayed() =>
            Scripted is NumberChoice { Value: var scripted } && IsAllowed(scripted)
                ? scripted
                : NumberChoice.Plainest.FirstOrDefault(IsAllowed, most);

        var value = drawn ?? Replayed();
        made.Add(new NumberChoice(value));
        return value;
    }
}

internal static class RandomNoise
{
    /// <summary>Entries between −1 and 1.</summary>
    public static double[] Noise(this Random random, int length)
    {
        var noise = new double[length];
        foreach (ref var entry in noise.AsSpan())
            entry = random.Between(-1, 1);
        return noise;
    }
}
