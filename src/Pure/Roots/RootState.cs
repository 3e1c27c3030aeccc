using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Pure.Roots;

/// <summary>x, F(x) and its 2-norm.</summary>
internal readonly record struct RootPoint(double[] X, double[] F, double Norm);

/// <summary>The point z = x + α·d that a search accepted, and F(z)·d.</summary>
internal readonly record struct RootTrial(RootPoint Z, double Alpha, double Slope);

/// <summary>The search for a root, between two steps.</summary>
/// <param name="Here">A feasible point.</param>
/// <param name="D">The direction to take from it.</param>
/// <param name="FirstStep">The α to try first.</param>
/// <param name="Iteration">Steps taken.</param>
/// <param name="Calls">Calls of F.</param>
internal sealed record RootState(RootPoint Here, double[] D, double FirstStep, int Iteration, long Calls)
{
    /// <summary>Why it has ended; null while it goes on.</summary>
    public MinimizeStatus? Status { get; init; }

    /// <summary>The last step's α, its β, and why it restarted.</summary>
    public (double Alpha, double Beta, RestartReason Restart) LastStep { get; init; }

    /// <summary>The last step was moved by the projection on the feasible set.</summary>
    public bool WasProjected { get; init; }

    /// <summary>Earlier steps, newest first, for a rule that reads them.</summary>
    public PastStep[] Past { get; init; } = [];

    public RootState Ended(MinimizeStatus status, long? calls = null) => this with { Status = status, Calls = calls ?? Calls };

    /// <summary>At a trial point that is itself a root.</summary>
    public RootState MovedTo(in RootTrial root, long calls) =>
        new(root.Z, D, root.Alpha, Iteration + 1, calls) { LastStep = (root.Alpha, 0, RestartReason.None) };

    public StepReport Report() =>
        new()
        {
            Iteration = Iteration,
            Value = double.NaN,
            GradientNorm = Here.Norm,
            Alpha = LastStep.Alpha,
            Beta = LastStep.Beta,
            Restart = LastStep.Restart,
            FunctionEvaluations = Calls,
        };

    /// <summary>Lets a driver that keeps only this state take back every other vector.</summary>
    public void HoldIn(Workspace workspace)
    {
        workspace.ReleaseAll();
        foreach (var step in Past)
            step.HoldIn(workspace);
        workspace.Hold(Here.X);
        workspace.Hold(Here.F);
        workspace.Hold(D);
    }
}
