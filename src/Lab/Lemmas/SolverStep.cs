using System.Collections.Immutable;
using CgFunctional.Lab.Lemmas;
using CgFunctional.Pure;

namespace CgFunctional.Lab;

/// <summary>One step of a run and the direction that follows it, under the names that claims use. Immutable.</summary>
public sealed class SolverStep
{
    private readonly ImmutableArray<SolverStep> earlier;

    internal SolverStep(ImmutableArray<SolverStep> earlier, State before, State after, NewDirection next)
    {
        this.earlier = earlier;
        Alpha = Rounded.Measured(after.Report.Alpha);
        F0 = Rounded.Measured(before.Report.Value);
        F = Rounded.Measured(after.Report.Value);
        G0 = new RoundedVector(before.Gradient);
        G = new RoundedVector(after.Gradient);
        D = new RoundedVector(after.Direction);
        Y = new RoundedVector([.. after.Gradient.Select((g, i) => g - before.Gradient[i])]);
        Beta = next.Beta;
        Dnew = next.Vector;
    }

    /// <summary>The number of the step, from 1.</summary>
    public int K => earlier.Length + 1;

    /// <summary>The step length α.</summary>
    public Rounded Alpha { get; }

    /// <summary>f before the step.</summary>
    public Rounded F0 { get; }

    /// <summary>f after the step.</summary>
    public Rounded F { get; }

    /// <summary>The gradient before the step.</summary>
    public RoundedVector G0 { get; }

    /// <summary>The gradient after the step.</summary>
    public RoundedVector G { get; }

    /// <summary>The direction that the step followed.</summary>
    public RoundedVector D { get; }

    /// <summary>g − g0.</summary>
    public RoundedVector Y { get; }

    /// <summary>The β of the new direction.</summary>
    public Rounded Beta { get; }

    /// <summary>The new direction, even if it points uphill and so ended the run.</summary>
    public RoundedVector Dnew { get; }

    /// <summary>The steps from the first to this one.</summary>
    public ImmutableArray<SolverStep> SoFar => earlier.Add(this);

    /// <summary>The sum of a term over the steps from the first to this one.</summary>
    public Rounded Sum(Func<SolverStep, Rounded> term) => SoFar.Select(term).Aggregate((sum, next) => sum + next);

    /// <summary>The step's numbers and vectors, on three lines.</summary>
    public override string ToString() =>
        $"""
            alpha = {Alpha}, beta = {Beta}
            g0 = {G0}, d = {D}
            g = {G}, dnew = {Dnew}
            """;
}
