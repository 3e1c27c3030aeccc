using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>One decision made in drawing a value, or a group of them. A value shrinks by being drawn from simpler ones.</summary>
internal abstract record Choice
{
    /// <summary>Fewer decisions are simpler, and then plainer ones. Each shrink lowers this, so shrinking ends.</summary>
    public abstract (int Decisions, long Rank) Complexity { get; }

    public abstract IEnumerable<Choice> Simpler();
}

/// <summary>A whole number, as its distance above the least allowed.</summary>
internal sealed record WholeChoice(int Excess) : Choice
{
    public override (int, long) Complexity => (1, Excess);

    public override IEnumerable<Choice> Simpler()
    {
        for (var cut = Excess; cut > 0; cut /= 2)
            yield return new WholeChoice(Excess - cut);
    }
}

internal sealed record NumberChoice(double Value) : Choice
{
    /// <summary>Zero is not among them: it makes so much degenerate that a failure would shrink to a different one.</summary>
    public static ImmutableArray<double> Plainest { get; } = [1, -1, 2, 0.5, -0.5, 10, 0.1, -0.1];

    public override (int, long) Complexity =>
        (1, Plainest.Contains(Value) ? Plainest.IndexOf(Value) : Plainest.Length + Numbers.Write(Value).Length);

    public override IEnumerable<Choice> Simpler() =>
        Plainest.TakeWhile(plain => plain != Value).Concat(FunctionShrinker.Rounder(Value)).Select(value => new NumberChoice(value));
}

/// <summary>The decisions behind a part of a value: an entry of a list, say, or an operand in a formula.</summary>
internal sealed record GroupChoice(ImmutableArray<Choice> Parts) : Choice
{
    public override (int, long) Complexity =>
        Parts.Select(part => part.Complexity).Aggregate((1, 0L), (sum, part) => (sum.Item1 + part.Decisions, sum.Item2 + part.Rank));

    /// <summary>One of its own groups in its place; or without a group; or with one part simpler.</summary>
    public override IEnumerable<Choice> Simpler()
    {
        foreach (var inner in Parts.OfType<GroupChoice>())
            yield return inner;
        foreach (var (place, _) in Parts.Index().Where(part => part.Item is GroupChoice))
            yield return new GroupChoice(Parts.RemoveAt(place));
        foreach (var (place, part) in Parts.Index())
        {
            foreach (var simpler in part.Simpler())
                yield return new GroupChoice(Parts.SetItem(place, simpler));
        }
    }
}
