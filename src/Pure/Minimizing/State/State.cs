using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Pure;

/// <summary>
/// A run between two steps. It is immutable and holds everything, so it can be stepped again, with any method, from any thread.
/// </summary>
public sealed class State : StepResult
{
    internal State(Arrived arrived, Norm norm)
    {
        Arrived = arrived;
        Report = arrived.Report(norm);
    }

    /// <summary>The iterate.</summary>
    public ImmutableArray<double> X => ImmutableCollectionsMarshal.AsImmutableArray(Arrived.At.Point.X);

    /// <summary>The gradient at <see cref="X"/>; an estimate if the report says <see cref="StepReport.Interpolated"/>.</summary>
    public ImmutableArray<double> Gradient =>
        Arrived.At.Scale == 1
            ? ImmutableCollectionsMarshal.AsImmutableArray(Arrived.At.Point.G)
            : [.. Arrived.At.Point.G.Select(entry => entry / Arrived.At.Scale)];

    /// <summary>The direction that led here; empty at the start.</summary>
    public ImmutableArray<double> Direction => ImmutableCollectionsMarshal.AsImmutableArray(Arrived.Continuation.Direction?.D ?? []);

    /// <summary>The inner products of the step that led here; all zero at the start.</summary>
    public Products Products => Arrived.At.LastStep;

    /// <summary>The value, the counters and the step that led here.</summary>
    public StepReport Report { get; }

    internal Arrived Arrived { get; }
}
