using System.Runtime.InteropServices;
using static System.FormattableString;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Turns a halted run into its outcome. This is a last transition, so a driver saves the state before it.</summary>
internal static class Ending
{
    public static Outcome Conclude(Run run, Stopped stopped)
    {
        var status = stopped.Status;
        var last = stopped.State.At;
        var isHere = status is MinimizeStatus.Converged or MinimizeStatus.ConvergedToPrecision or MinimizeStatus.NotFinite;
        var at = run.Next(last with { Best = isHere ? last.Here : stopped.Best, Counts = stopped.Counts })
            .Then(Interpolating.EvaluateLast, run)
            .State;
        var (x, merit) = isHere ? at.Best : at.Retrace.Better(at.Best);
        var norm = merit.GradientNorm(run.Stop.Norm);
        var tolerance = run.Stop.GradientTolerance;
        var message = stopped.Finding;
        if (
            status is MinimizeStatus.IterationLimit or MinimizeStatus.EvaluationLimit or MinimizeStatus.Stalled
            && norm <= tolerance
            && run.Stop.HasTolerance
            && !run.Objective.IsDifferenced
        )
        {
            status = MinimizeStatus.Converged;
        }

        if (
            status is MinimizeStatus.Converged or MinimizeStatus.Stalled
            && run.Stop.HasTolerance
            && at.Stencil.Resolution is var floor
            && floor > tolerance
        )
        {
            status = MinimizeStatus.Stalled;
            message = Invariant(
                $"Differences of f = {merit.Value:G3} cannot show a gradient below {floor:G3}. Supply the gradient, or raise the tolerance."
            );
        }
        else if (status == MinimizeStatus.Stalled && message is null && !run.Objective.IsDifferenced && !at.Interpolation.IsEstimate)
        {
            (at, message) = Audit(run, at);
            status = message is null ? status : MinimizeStatus.GradientMismatch;
        }

        if (at.Counts.HasMetSingularBound)
            (at, x) = WhereDefined(run, at, x, merit.Value);
        return new Outcome(
            status,
            message ?? Advice(run, at, status, norm),
            ImmutableCollectionsMarshal.AsImmutableArray(x),
            merit.Value,
            norm,
            at.Progress.Iteration,
            at.Counts.Values,
            at.Counts.Gradients
        )
        {
            Check = stopped.Check,
        };
    }

    /// <summary>
    /// A run that met a singular bound evaluated f just inside. x stays on its bounds only if f has the same value there.
    /// </summary>
    private static (Iterate, double[]) WhereDefined(Run run, in Iterate at, double[] x, double value)
    {
        var evaluator = run.EvaluatorAt(at with { Counts = at.Counts with { HasMetSingularBound = false }, Scale = 1 });
        var inside = run.Workspace.New();
        var isDefined =
            !run.Objective.MoveOffBounds(x, inside)
            || (evaluator.Refusal(Need.Value, x.Length) is null && evaluator.Call(Need.Value, x, run.Workspace.New()) == value);
        return (at with { Counts = evaluator.Counts }, isDefined ? x : inside);
    }

    private static (Iterate, string?) Audit(Run run, in Iterate at)
    {
        var audit = new GradientAudit(run.EvaluatorAt(at), at.Point, run.Workspace);
        var complaint = audit.Find() is { } e
            ? Invariant(
                $"The gradient disagrees with f at {run.Objective.NameOf(e.Index)}: it is {e.Given / at.Scale:G6}, but differences give {e.Estimated / at.Scale:G6}. Check its formula."
            )
            : null;
        return (at with { Counts = audit.Counts }, complaint);
    }

    private static string Advice(Run run, in Iterate at, MinimizeStatus status, double norm) =>
        status switch
        {
            MinimizeStatus.Converged => Invariant(
                $"The gradient norm {norm:G3}{(run.Objective.IsDifferenced ? ", by differences," : "")} meets the tolerance {run.Stop.GradientTolerance:G3}."
            ),
            MinimizeStatus.TargetReached => Invariant(
                $"f has reached the target {run.Stop.TargetValue}, with gradient norm {norm:G3}. This need not be a minimum."
            ),
            MinimizeStatus.SmallValueChange => Invariant(
                $"The last step changed f by at most {run.Stop.ValueTolerance:G3} of itself, with gradient norm {norm:G3}. This need not be a minimum."
            ),
            MinimizeStatus.SmallStep => Invariant(
                $"The last step changed x by at most {run.Stop.StepTolerance:G3} of itself, with gradient norm {norm:G3}. This need not be a minimum."
            ),
            MinimizeStatus.IterationLimit => Invariant(
                $"Stopped after {at.Progress.Iteration} iterations with gradient norm {norm:G3}. Allow more iterations, or rescale the variables."
            ),
            MinimizeStatus.EvaluationLimit => Invariant(
                $"Stopped within {run.Stop.MaxEvaluations} evaluations with gradient norm {norm:G3}. Allow more evaluations, or rescale the variables."
            ),
            MinimizeStatus.Cancelled => Invariant(
                $"Stopped on request after {at.Progress.Iteration} iterations. This is the best point so far; start from it to go on."
            ),
            MinimizeStatus.Stalled => Invariant(
                $"No step makes progress at gradient norm {norm:G3}: rounding, noise, a kink or the edge of the domain is in the way. "
            )
                + (
                    !run.Stop.HasTolerance ? "This is not known to be a minimum. Check that f is smooth here, or rescale the variables."
                    : run.Method.LineSearch is ApproximateWolfeSearch
                        ? "Raise the tolerance, or leave it unset to learn whether this is a minimum."
                    : "Try the approximate Wolfe search, or raise the tolerance."
                ),
            MinimizeStatus.NotDescent => Invariant(
                $"The rule's direction at iteration {at.Progress.Iteration} is uphill or not finite. Allow restarts, or use a stricter line search."
            ),
            MinimizeStatus.Unbounded => "f appears to fall without limit. Check its sign and its formula, or start nearer a local minimum.",
            MinimizeStatus.NotFinite when double.IsFinite(at.Point.Value) => Invariant(
                $"Coordinate {Array.FindIndex(at.Point.G, entry => !double.IsFinite(entry))} (counting from 0) of the gradient is not finite at the start. Start where f is smooth."
            ),
            MinimizeStatus.NotFinite => Invariant($"f is {at.Point.Value} at the start. Start inside its domain."),
            MinimizeStatus.GradientMismatch => Invariant(
                $"The objective left coordinate {Evaluator.Unwritten(at.Point.G)} (counting from 0) of the gradient unwritten. Assign every entry; the buffer is not cleared."
            ),
            _ => "The preconditioner is not positive definite: it turns the gradient uphill. Check its signs.",
        };
}
