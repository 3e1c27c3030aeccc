using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.LineSearches;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Pure.Objectives;

/// <summary>Evaluations so far. A joint call adds one to all three.</summary>
internal readonly record struct Counts(long Values, long Gradients, long Calls);

/// <summary>
/// Calls the objective within a budget, counts the calls, and applies the run's power-of-two scale. Local to one transition.
/// </summary>
internal struct Evaluator(Objective objective, Workspace workspace, long maxCalls, double scale, Counts counts)
{
    /// <summary>A NaN that no arithmetic produces, left in a gradient to see whether the objective overwrites it.</summary>
    private const long UnwrittenBits = 0x7FF8_0000_DEAD_0001;

    private double[]? moved;

    public Counts Counts { get; private set; } = counts;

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

    /// <summary>The scaled value, or NaN for a gradient-only call.</summary>
    public double Evaluate(Need need, double[] x, double[] gradient)
    {
        need = Delivers(need);
        var calls = CallsFor(need, x.Length);
        Counts = new Counts(
            Counts.Values + (need == Need.Slope ? 0 : calls),
            Counts.Gradients + (need == Need.Value ? 0 : 1),
            Counts.Calls + calls
        );
        var value = double.NaN;
        if (need == Need.Value && objective.Value is { } valueAlone)
            return scale * valueAlone(x);
        if (need == Need.Slope && objective.Gradient is { } gradientAlone)
            gradientAlone(x, gradient);
        else
            value = objective is { IsDifferenced: true, Value: { } f } ? Difference(f, x, gradient) : objective.Joint(x, gradient);
        if (scale != 1)
            workspace.Vectors.Scale(scale, gradient, gradient);
        return scale * value;
    }

    /// <summary>f and the gradient at x.</summary>
    public Point At(double[] x) => At(x, workspace.New());

    public Point At(double[] x, double[] gradient) =>
        new(x, Evaluate(Need.Both, x, gradient), gradient, workspace.Vectors.Measure(gradient));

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

    private double Difference(ValueFunction f, double[] x, double[] gradient)
    {
        x.CopyTo(moved ??= workspace.New(), 0);
        return Differences.Evaluate(f, moved, gradient);
    }
}
