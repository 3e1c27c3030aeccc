using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using static System.FormattableString;

namespace CgFunctional.Checkpoints;

/// <summary>A saved run: its problem, if it was named, the method that made it, and its iterate.</summary>
internal sealed record Checkpoint(string Problem, string Method, Arrived State)
{
    public int Version { get; init; } = CheckpointFile.Version;

    public int Length => State.At.Point.X.Length;

    /// <summary>The method's parts by name. A lambda has no formula to compare, so its answers to two fixed questions stand in.</summary>
    public static string Identify(Method method)
    {
        var identity = method.ToString();
        if (method.Rule.IsLambda)
        {
            Direction first = method.Rule.Direction(Products.Of([1, 2, 3], [3, -1, 2], [-4, 1, -1], 0.5));
            Direction second = method.Rule.Direction(Products.Of([2, -1, 1], [3, 1, 2], [-3, 1, -2], 2));
            identity += $", rule hash {Fingerprints.Of([first.G, first.D, first.Y, second.G, second.D, second.Y])}";
        }

        return method.Preconditioner?.InverseDiagonal is { } diagonal ? $"{identity}, diagonal hash {Fingerprints.Of(diagonal)}" : identity;
    }

    public static string Identify(Run run) =>
        Identify(run.Method)
        + (run.Objective.Box is { } box ? $", bounds hash {Fingerprints.Of(box.Lower)}{Fingerprints.Of(box.Upper)}" : "");

    /// <summary>
    /// Refuses another method, and an objective that does not return the saved value and gradient norm at the best point.
    /// </summary>
    public void RequireMatch(Run run)
    {
        var asked = Identify(run);

        // Before version 3, a memory that was not set was recorded as 11.
        if (asked != Method && !(Version < 3 && asked.Replace("memory auto", "memory 11", StringComparison.Ordinal) == Method))
            throw new InvalidDataException($"The checkpoint was made by another method: {Method}. This run uses: {asked}.");
        var (x, best) = State.At.Best;
        double value;
        double norm;
        try
        {
            // A gradient by differences depends on their steps, so it cannot be compared.
            (value, norm) =
                run.Objective is { IsDifferenced: true, Value: { } f } ? (f(Evaluated(run, x)), best.GradientMax)
                : run.Objective.Judge(x) is var judged ? (judged.Value, judged.Gradient.Max)
                : default;
        }
        catch (IndexOutOfRangeException e)
        {
            throw new InvalidDataException(
                Invariant($"The checkpoint is from another problem: this objective cannot take its {x.Length} variables."),
                e
            );
        }

        // The slack allows for another exp or sin. Near a minimum, cancellation can leave little else of f and its gradient.
        bool Matches((double Value, double Norm) slack) =>
            Near(value, best.Value, 1e-10, slack.Value) && Near(norm, best.GradientMax, 1e-3, slack.Norm);
        if (!Matches(default) && !Matches(Rounding(run.Objective, x, value)))
        {
            throw new InvalidDataException(
                Invariant(
                    $"The checkpoint is from another problem: at its best point it has f = {best.Value} and gradient norm {best.GradientMax:G6}, but this objective gives {value} and {norm:G6}."
                )
            );
        }
    }

    private double[] Evaluated(Run run, double[] x) =>
        State.At.Counts.HasMetSingularBound && new double[x.Length] is var inside && run.Objective.MoveOffBounds(x, inside) ? inside : x;

    private static bool Near(double a, double b, double relative, double slack) =>
        a.Equals(b) || Math.Abs(a - b) <= relative * Math.Abs(b) + slack;

    /// <summary>What rounding can do to f and to the gradient: 1e-14 and 1e-10 of their terms, whose size the curvature shows.</summary>
    private static (double Value, double Norm) Rounding(Objective objective, double[] x, double value)
    {
        (double Value, double Norm) At(double side) =>
            objective.Judge([.. x.Select((entry, i) => objective.Inside(i, entry + side * (1 + i % 3) * Math.Max(Math.Abs(entry), 1)))])
                is var judged
                ? (judged.Value, judged.Gradient.Max)
                : default;
        var above = At(1e-7);
        var below = At(-1e-7);
        return (Math.Abs(above.Value + below.Value - 2 * value), 1e-3 * Math.Min(above.Norm, below.Norm));
    }
}
