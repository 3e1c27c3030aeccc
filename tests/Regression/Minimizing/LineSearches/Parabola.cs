using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>φ(α) = 8 − 4α + α², which is least at α = 2, where it is 4. It is exact in binary, so a test can sit on a tie.</summary>
internal static class Parabola
{
    public static Line Line { get; } = new(Value: 8, Slope: -4);

    public static Trial At(double step) => new(step, 8 - 4 * step + step * step, -4 + 2 * step);

    public static Trial ValueAt(double step) => ValueOnly(step, At(step).Value);

    public static Trial SlopeAt(double step) => At(step) with { Value = double.NaN, Known = Need.Slope };

    public static Trial ValueOnly(double step, double value) => new(step, value, double.NaN, Need.Value);

    /// <summary>A search's answer to a trial, after so many others that have left its bracket open.</summary>
    public static Move Answer(this LineSearch search, Trial trial, Line? line = null, int trials = 0) =>
        search.Next(line ?? Line, Bracket.From(line ?? Line) with { Trials = trials }, trial);

    public static bool Accepts(this LineSearch search, Trial trial, Line? line = null, int trials = 0) =>
        search.Answer(trial, line, trials).Kind == MoveKind.Accept;

    public static void AssertProbes(this Move move, double step, Need need = Need.Both, End replaced = End.Neither)
    {
        Assert.Equal((MoveKind.Probe, need, replaced), (move.Kind, move.Need, move.Replaced));
        Assert.Equal(step, move.Step, 1e-12 * step);
    }
}
