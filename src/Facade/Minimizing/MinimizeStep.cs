using System.Collections.Immutable;

namespace CgFunctional;

/// <summary>One iterate of <c>Cg.Steps</c>. Later steps do not change it.</summary>
public sealed class MinimizeStep
{
    internal MinimizeStep(ImmutableArray<double> x, StepReport report, MinimizeResult? result)
    {
        X = x;
        Report = report;
        Result = result;
    }

    /// <summary>The iterate.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The value, the counters and the step that led here.</summary>
    public StepReport Report { get; }

    /// <summary>The run's result on the last item, which repeats the last iterate; null before it.</summary>
    public MinimizeResult? Result { get; }
}
