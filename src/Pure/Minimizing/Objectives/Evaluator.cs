using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Evaluations so far. A joint call adds one to all three.</summary>
internal readonly record struct Counts(long Values, long Gradients, long Calls)
{
    /// <summary>One of them was undefined on a bound, as 0·ln 0 is, and defined just inside. The rest are made just inside.</summary>
    public bool HasMetSingularBound { get; init; }
}

/// <summary>
/// Calls the objective within a budget, counts the calls, and applies the run's power-of-two scale. Local to one transition.
/// </summary>
internal struct Evaluator(Objective objective, Workspace workspace, long maxCalls, double scale, Counts counts, Stencil? stencil = null)
{
    /// <summary>A NaN that no arithmetic produces, left in a gradient to see whether the objective overwrites it.</summary>
    private const long UnwrittenBits = 0x7FF8_0000_DEAD_0001;

    private double[]? scratch;
    private double[]? inside;
    private long values = counts.Values;
    private long gradients = counts.Gradients;
    private long calls = counts.Calls;
    private bool hasMetSingularBound = counts.HasMetSingularBound;

    public readonly Counts Counts => new(values, gradients, calls) { HasMetSingularBound = hasMetSingularBound };
    public readonly Objective Objective => objective;

    /// <summary>A cancellation may have cut the last gradient short.</summary>
    public readonly bool WasInterrupted => objective.IsDifferenced && workspace.Cancellation.IsCancellationRequested;

    public readonly long CallsLeft => maxCalls - calls;

    /// <summary>A vector that the next call may overwrite.</summary>
    public double[] Scratch => scratch ??= workspace.New();

    /// <summary>Why the next call may not be made, if it may not, keeping <paramref name="reserve"/> calls in hand.</summary>
    public readonly MinimizeStatus? Refusal(Need need, int length, int reserve = 0)
    {
        if (workspace.Cancellation.IsCancellationRequested)
            return MinimizeStatus.Cancelled;
        return CallsFor(need, length) + reserve > CallsLeft ? MinimizeStatus.EvaluationLimit : null;
    }

    /// <summary>What a call for <paramref name="need"/> delivers: both, where the objective has nothing cheaper.</summary>
    public readonly Need Delivers(Need need) =>
        need switch
        {
            Need.Value when objective.Value is not null => Need.Value,
            Need.Slope when objective.Gradient is not null => Need.Slope,
            _ => Need.Both,
        };

    /// <summary>The scaled value, or NaN for a gradient-only call. The gradient is reduced by any bounds.</summary>
    public double Evaluate(Need need, double[] x, double[] gradient)
    {
        if (objective.IsDifferenced && need != Need.Value)
        {
            var alone = Evaluate(Need.Value, x, gradient);
            Differentiate(x, alone, gradient);
            return alone;
        }

        need = Delivers(need);
        return scale * (objective.Box is null ? Scaled(need, x, x, gradient) : WithinBounds(need, x, gradient));
    }

    /// <summary>One counted call, with nothing done to its results.</summary>
    public double Call(Need need, double[] x, double[] gradient)
    {
        if (need == Need.Value && objective.Value is { } valueAlone)
        {
            Count(values: 1, gradients: 0, calls: 1);
            return valueAlone(x);
        }

        Count(values: need == Need.Slope ? 0 : 1, gradients: 1, calls: 1);
        if (need != Need.Slope || objective.Gradient is not { } gradientAlone)
            return objective.Joint(x, gradient);
        gradientAlone(x, gradient);
        return double.NaN;
    }

    /// <summary>The gradient by differences, where the scaled value is known.</summary>
    public void Differentiate(double[] x, double value, double[] gradient)
    {
        if (!hasMetSingularBound || !objective.MoveOffBounds(x, Scratch))
            x.CopyTo(Scratch, 0);
        var differences = new DifferenceGradient(
            objective,
            stencil ?? Stencil.Uncalibrated,
            Scratch,
            value / scale,
            workspace.Cancellation
        );
        var made = differences.Fill(gradient);
        Count(values: made, gradients: 1, calls: made);
        ScaleAndReduce(x, gradient);
    }

    /// <summary>f and the gradient at x.</summary>
    public Point At(double[] x) => At(x, workspace.New());

    public Point At(double[] x, double[] gradient) => Measured(x, Evaluate(Need.Both, x, gradient), gradient);

    public Point Measured(double[] x, double value, double[] gradient) =>
        new(x, value, gradient, workspace.Vectors.Measure(gradient)) { Projected = Projected(x, gradient) };

    /// <summary>The size of P(x − g) − x, if there are bounds.</summary>
    public Norms? Projected(double[] x, double[] gradient)
    {
        if (objective.Box is not { } box)
            return null;
        box.ProjectedGradient(x, gradient, scale, Scratch);
        return workspace.Vectors.Measure(Scratch);
    }

    /// <summary>The same, in a way that lets <see cref="Unwritten"/> tell.</summary>
    public Point WatchedAt(double[] x)
    {
        var gradient = workspace.New();
        Array.Fill(gradient, BitConverter.Int64BitsToDouble(UnwrittenBits));
        return At(x, gradient);
    }

    /// <summary>The first entry of a watched gradient that the objective left unwritten, or −1.</summary>
    public static int Unwritten(double[] gradient) =>
        Array.FindIndex(gradient, entry => (BitConverter.DoubleToInt64Bits(entry) & long.MaxValue) == UnwrittenBits);

    /// <summary>What is undefined on a bound is taken as its limit from inside. An infinite value is a barrier, and stays one.</summary>
    private double WithinBounds(Need need, double[] x, double[] gradient)
    {
        if (hasMetSingularBound)
            return Scaled(need, JustInside(x) ?? x, x, gradient);
        var value = Scaled(need, x, x, gradient);
        var mayBeSingular = !double.IsInfinity(value) && !IsDefined(need, value, gradient);
        if (!mayBeSingular || Refusal(need, x.Length) is not null || JustInside(x) is not { } moved)
            return value;
        value = Scaled(need, moved, x, gradient);
        hasMetSingularBound = IsDefined(need, value, gradient);
        return value;
    }

    /// <summary>x moved off its bounds; null if it is on none.</summary>
    private double[]? JustInside(double[] x)
    {
        inside ??= workspace.New();
        return objective.MoveOffBounds(x, inside) ? inside : null;
    }

    private readonly bool IsDefined(Need need, double value, double[] gradient) =>
        (need == Need.Slope || double.IsFinite(value)) && (need == Need.Value || double.IsFinite(workspace.Vectors.Measure(gradient).Max));

    /// <summary>A call at a point that stands for x.</summary>
    private double Scaled(Need need, double[] point, double[] x, double[] gradient)
    {
        var value = Call(need, point, gradient);
        if (need != Need.Value)
            ScaleAndReduce(x, gradient);
        return value;
    }

    private readonly long CallsFor(Need need, int length) =>
        objective.IsDifferenced && need != Need.Value ? DifferenceGradient.MostCalls(length) : 1;

    private void Count(long values, long gradients, long calls)
    {
        this.values += values;
        this.gradients += gradients;
        this.calls += calls;
    }

    private readonly void ScaleAndReduce(double[] x, double[] gradient)
    {
        if (scale != 1)
            workspace.Vectors.Scale(scale, gradient, gradient);
        objective.Box?.Reduce(x, gradient);
    }
}
