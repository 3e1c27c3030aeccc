using static System.FormattableString;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What a nonmonotone search remembers, in the caller's units.</summary>
/// <param name="Value">The value that decrease is measured from.</param>
/// <param name="Recent">The last values of f, or the total weight of a mean.</param>
internal sealed record Baseline(double Value, double[] Recent);

/// <summary>Grippo, Lampariello and Lucidi, "A nonmonotone line search technique for Newton's method".</summary>
internal sealed class LargestRecentSearch(double c1, int window) : ArmijoSearch(c1, "gll")
{
    public const int LongestWindow = 1000;

    internal override double C3 { get; } = Require.Between(window, 1, LongestWindow, nameof(window));

    private protected override string Constants => Invariant($"{base.Constants} window={C3}");

    internal override Baseline Remember(Baseline? known, double before, double value)
    {
        double[] recent = [.. (known?.Recent ?? [before]).Append(value).TakeLast((int)C3)];
        return new Baseline(recent.Max(), recent);
    }
}

/// <summary>Zhang and Hager, "A nonmonotone line search technique and its application to unconstrained optimization".</summary>
internal sealed class FadingMeanSearch : WolfeSearch
{
    public FadingMeanSearch(double c1, double c2, double eta)
        : base("zhang-hager", c1, c2, StepConditions.Curvature)
    {
        Require.That(eta is >= 0 and <= 1, $"eta must be from 0 to 1, but is {eta}.", nameof(eta));
        C3 = eta;
    }

    internal override double C3 { get; }

    private protected override string Constants => Invariant($"{base.Constants} eta={C3}");

    /// <summary>Q ← η·Q + 1 and C ← (η·Q·C + f)/(η·Q + 1), from Q = 1 and C = f at the start.</summary>
    internal override Baseline Remember(Baseline? known, double before, double value)
    {
        var weight = C3 * (known?.Recent is [var total] ? total : 1);
        return new Baseline((weight * (known?.Value ?? before) + value) / (weight + 1), [weight + 1]);
    }
}
