using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using static System.FormattableString;

namespace CgFunctional.Checkpoints;

/// <summary>A saved run: its problem, if it was named, the method that made it, and its iterate.</summary>
internal sealed record Checkpoint(string Problem, string Method, Arrived State)
{
    /// <summary>
    /// How far the same objective may differ on another platform, with another exp or sin: in f, and in the gradient's norm.
    /// </summary>
    private const double ValueTolerance = 1e-10;

    /// <inheritdoc cref="ValueTolerance"/>
    private const double NormTolerance = 1e-3;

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
        RequireMethod(Identify(run));
        var (x, best) = State.At.Best;
        var found = AtBestPoint(run.Objective);
        bool Matches(Reading slack) =>
            Near(found.Value, best.Value, ValueTolerance, slack.Value) && Near(found.Norm, best.GradientMax, NormTolerance, slack.Norm);
        if (Matches(slack: default) || Matches(Rounding(run.Objective, x, found.Value)))
            return;
        throw new InvalidDataException(
            Invariant(
                $"The checkpoint is from another problem: at its best point it has f = {best.Value} and gradient norm {best.GradientMax:G6}, but this objective gives {found.Value} and {found.Norm:G6}."
            )
        );
    }

    private void RequireMethod(string asked)
    {
        // Before version 3, a memory that was not set was recorded as 11.
        var asRecorded = Version < 3 ? asked.Replace("memory auto", "memory 11", StringComparison.Ordinal) : asked;
        if (asked != Method && asRecorded != Method)
            throw new InvalidDataException($"The checkpoint was made by another method: {Method}. This run uses: {asked}.");
    }

    private Reading AtBestPoint(Objective objective)
    {
        var (x, best) = State.At.Best;
        try
        {
            // A gradient by differences depends on their steps, so it cannot be compared.
            return objective is { IsDifferenced: true, Value: { } f }
                ? new Reading(f(AsEvaluated(objective, x)), best.GradientMax)
                : Reading.Of(objective, x);
        }
        catch (IndexOutOfRangeException e)
        {
            throw new InvalidDataException(
                Invariant($"The checkpoint is from another problem: this objective cannot take its {x.Length} variables."),
                e
            );
        }
    }

    private double[] AsEvaluated(Objective objective, double[] x)
    {
        if (!State.At.Counts.HasMetSingularBound)
            return x;
        var inside = new double[x.Length];
        return objective.MoveOffBounds(x, inside) ? inside : x;
    }

    private static bool Near(double a, double b, double relative, double slack) =>
        a.Equals(b) || Math.Abs(a - b) <= relative * Math.Abs(b) + slack;

    /// <summary>
    /// What rounding can do to f and to the gradient: 1e-14 and 1e-10 of their terms, whose size the curvature shows. Near a minimum,
    /// cancellation can leave little else of either.
    /// </summary>
    private static Reading Rounding(Objective objective, double[] x, double value)
    {
        Reading At(double side) =>
            Reading.Of(
                objective,
                [.. x.Select((entry, i) => objective.Inside(i, entry + side * (1 + i % 3) * Math.Max(Math.Abs(entry), 1)))]
            );
        var above = At(1e-7);
        var below = At(-1e-7);
        return new Reading(Math.Abs(above.Value + below.Value - 2 * value), 1e-3 * Math.Min(above.Norm, below.Norm));
    }

    /// <summary>f and ‖g‖∞.</summary>
    private readonly record struct Reading(double Value, double Norm)
    {
        public static Reading Of(Objective objective, double[] x)
        {
            var (value, gradient) = objective.Judge(x);
            return new Reading(value, gradient.Max);
        }
    }
}
