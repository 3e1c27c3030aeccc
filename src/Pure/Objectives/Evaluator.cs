using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;
using CgFunctional.Pure.LineSearches;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Objectives;

/// <summary>Evaluations so far. A joint call adds one to all three.</summary>
internal readonly record struct Counts(long Values, long Gradients, long Calls);

/// <summary>
/// Calls the objective within a budget, counts the calls, and applies the run's power-of-two scale. Local to one transition.
/// </summary>
internal struct Evaluator(Objective objective, Workspace workspace, long maxCalls, double scale, Counts counts, Stencil? stencil = null)
{
    /// <summary>A NaN that no arithmetic produces, left in a gradient to see whether the objective overwrites it.</summary>
    private const long UnwrittenBits = 0x7FF8_0000_DEAD_0001;

    private double[]? scratch;

    public Counts Counts { get; private set; } = counts;

    public readonly Objective Objective => objective;

    /// <summary>A cancellation may have cut the last gradient short.</summary>
    public readonly bool WasInterrupted => objective.IsDifferenced && workspace.Cancellation.IsCancellationRequested;

    public readonly long CallsLeft => maxCalls - Counts.Calls;

    /// <summary>A vector that the next call may overwrite.</summary>
    public double[] Scratch => scratch ??= workspace.New();

    /// <summary>Why the next call may not be made, if it may not, keeping <paramref name="reserve"/> calls in hand.</summary>
    public readonly MinimizeStatus? Refusal(Need need, int length, int reserve = 0) =>
        workspace.Cancellation.IsCancellationRequested ? MinimizeStatus.Cancelled
        : CallsFor(need, length) + reserve > maxCalls - Counts.Calls ? MinimizeStatus.EvaluationLimit
        : null;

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
        need = Delivers(need);
        var value = double.NaN;
        if ((need == Need.Value || objective.IsDifferenced) && objective.Value is { } valueAlone)
        {
            Count(values: 1, gradients: 0, calls: 1);
            value = scale * valueAlone(x);
            if (need != Need.Value)
                Differentiate(x, value, gradient);
            return value;
        }

        Count(values: need == Need.Slope ? 0 : 1, gradients: 1, calls: 1);
        if (need == Need.Slope && objective.Gradient is { } gradientAlone)
            gradientAlone(x, gradient);
        else
            value = objective.Joint(x, gradient);
        ScaleAndReduce(x, gradient);
        return scale * value;
    }

    /// <summary>The gradient by differences, where the scaled value is known.</summary>
    public void Differentiate(double[] x, double value, double[] gradient)
    {
        x.CopyTo(Scratch, 0);
        var calls = Differences.Fill(objective, stencil ?? Stencil.Uncalibrated, Scratch, value / scale, gradient, workspace.Cancellation);
        Count(calls, gradients: 1, calls);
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

    private readonly long CallsFor(Need need, int length) => objective.IsDifferenced && need != Need.Value ? 2L * length + 1 : 1;

    private void Count(long values, long gradients, long calls) =>
        Counts = new Counts(Counts.Values + values, Counts.Gradients + gradients, Counts.Calls + calls);

    private readonly void ScaleAndReduce(double[] x, double[] gradient)
    {
        if (scale != 1)
            workspace.Vectors.Scale(scale, gradient, gradient);
        objective.Box?.Reduce(x, gradient);
    }
}
