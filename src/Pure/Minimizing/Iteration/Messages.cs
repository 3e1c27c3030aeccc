using System.Diagnostics;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Puts the end of a run into words: what happened, and what to try next. Nothing is decided here. The numbers are formatted only if
/// someone reads the message, since that takes as long as a step of a small problem.
/// </summary>
internal static class Messages
{
    public static FormattableString Of(Run run, in Iterate at, Stopped ended, in Merit best)
    {
        var norm = best.GradientNorm(run.Stop.Norm);
        return ended.Diagnosis switch
        {
            Diagnosis.Minimum minimum => OfMinimum(run, ended, minimum, norm),
            Diagnosis.ZeroAtInfinity zero =>
                $"f has fallen to 0, and stays there as {Runaways(run, at, zero.Plateau)}. So x is poorly determined, and may lie at infinity.",
            Diagnosis.LevelMinimum level =>
                $"The gradient is 0, but f stays level as {Runaways(run, at, level.Plateau)}. So x is poorly determined, and may lie at infinity.",
            Diagnosis.Obstructed obstructed => OfObstacle(run, at, obstructed.Obstacle),
            _ when ended.Status == MinimizeStatus.Stalled && Ending.IsBeyondResolution(run, at) =>
                $"Differences of f = {best.Value:G3} cannot show a gradient below {at.Stencil.Resolution:G3}. Supply the gradient, or raise the tolerance.",
            _ => OfStatus(run, at, ended.Status, norm),
        };
    }

    private static FormattableString OfMinimum(Run run, Stopped ended, Diagnosis.Minimum minimum, double norm)
    {
        var cause = minimum.IsNoisy ? "noise" : "rounding";
        FormattableString gradient =
            ended.Status == MinimizeStatus.Converged
                ? SmallGradient(run, norm)
                : $"The gradient norm is {norm:G3}, but {cause} of about {minimum.Noise:G2} in f hides any further decrease";
        if (ended.Check == MinimumCheck.Complete)
            return $"{gradient}, and the point is a local minimum.";
        return $"{gradient}. A partial check found no lower point, but did not examine every direction.";
    }

    private static FormattableString OfObstacle(Run run, in Iterate at, Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Kink kink =>
                $"f looks to have a kink {Where(run, kink.Axis)}: its slope jumps. This may not be a minimum. Smooth f, or use a method for nonsmooth functions.",
            Obstacle.Wall wall =>
                $"The run is cut off by a wall {Where(run, wall.Axis)}: f is not finite, or jumps, just beyond. This may not be a minimum. Give the limit as a bound.",
            Obstacle.Plateau plateau =>
                $"f levels off as {Runaways(run, at, plateau)}: this is a plateau, not a minimum. Add a bound or a penalty, or start elsewhere.",
            Obstacle.WrongGradient { Error: { } error } =>
                $"The gradient disagrees with f {Where(run, error.Index)}: it is {error.Given / at.Scale:G6}, but differences give {error.Estimated / at.Scale:G6}. Check its formula.",
            Obstacle.WrongGradient wrong =>
                $"The gradient disagrees with f {Where(run, wrong.Axis)}: it does not change as the values of f say that it must. Check its formula.",
            _ => throw new UnreachableException(),
        };

    private static FormattableString OfStatus(Run run, in Iterate at, MinimizeStatus status, double norm) =>
        status switch
        {
            MinimizeStatus.Converged => $"{SmallGradient(run, norm)}.",
            MinimizeStatus.TargetReached =>
                $"f has reached the target {run.Stop.TargetValue}, with gradient norm {norm:G3}. This need not be a minimum.",
            MinimizeStatus.SmallValueChange =>
                $"The last step changed f by at most {run.Stop.ValueTolerance:G3} of itself, with gradient norm {norm:G3}. This need not be a minimum.",
            MinimizeStatus.SmallStep =>
                $"The last step changed x by at most {run.Stop.StepTolerance:G3} of itself, with gradient norm {norm:G3}. This need not be a minimum.",
            MinimizeStatus.IterationLimit =>
                $"Stopped after {at.Progress.Iteration} iterations with gradient norm {norm:G3}. Allow more iterations, or rescale the variables.",
            MinimizeStatus.EvaluationLimit =>
                $"Stopped within {run.Stop.MaxEvaluations} evaluations with gradient norm {norm:G3}. Allow more evaluations, or rescale the variables.",
            MinimizeStatus.Cancelled =>
                $"Stopped on request after {at.Progress.Iteration} iterations. This is the best point so far; start from it to go on.",
            MinimizeStatus.Stalled =>
                $"No step makes progress at gradient norm {norm:G3}: rounding, noise, a kink or the edge of the domain is in the way. {AfterStall(run)}",
            MinimizeStatus.NotDescent =>
                $"The rule's direction at iteration {at.Progress.Iteration} is uphill or not finite. Allow restarts, or use a stricter line search.",
            MinimizeStatus.Unbounded =>
                $"f appears to fall without limit. Check its sign and its formula, or start nearer a local minimum.",
            MinimizeStatus.NotFinite when double.IsFinite(at.Point.Value) =>
                $"Coordinate {Array.FindIndex(at.Point.G, entry => !double.IsFinite(entry))} (counting from 0) of the gradient is not finite at the start. Start where f is smooth.",
            MinimizeStatus.NotFinite => $"f is {at.Point.Value} at the start. Start inside its domain.",
            MinimizeStatus.GradientMismatch =>
                $"The objective left coordinate {Evaluator.Unwritten(at.Point.G)} (counting from 0) of the gradient unwritten. Assign every entry; the buffer is not cleared.",
            _ => $"The preconditioner is not positive definite: it turns the gradient uphill. Check its signs.",
        };

    private static FormattableString SmallGradient(Run run, double norm)
    {
        var how = run.Objective.IsDifferenced ? ", by differences," : "";
        return $"The gradient norm {norm:G3}{how} meets the tolerance {run.Stop.GradientTolerance:G3}";
    }

    private static string AfterStall(Run run)
    {
        if (!run.Stop.HasTolerance)
            return "This is not known to be a minimum. Check that f is smooth here, or rescale the variables.";
        return run.Method.LineSearch is ApproximateWolfeSearch
            ? "Raise the tolerance, or leave it unset to learn whether this is a minimum."
            : "Try the approximate Wolfe search, or raise the tolerance.";
    }

    private static string Where(Run run, int? axis) => axis is { } index ? $"at {run.Objective.NameOf(index)}" : "here";

    /// <summary>
    /// Names the first three variables that move along a plateau at a tenth of the fastest rate or more, for their sizes.
    /// </summary>
    private static string Runaways(Run run, in Iterate at, Obstacle.Plateau plateau)
    {
        const int MostNamed = 3;
        var direction = plateau.Direction;
        double Rate(double x, int i) => Math.Abs(direction[i]) / Math.Max(run.Objective.SizeOf(i, x), 1e-3 * Math.Abs(direction[i]));
        double[] rates = [.. at.Point.X.Select(Rate)];
        var least = 0.1 * rates.Max();
        int[] moving = [.. Enumerable.Range(0, rates.Length).Where(i => rates[i] >= least)];
        var named = moving.Take(MostNamed).Select(i => $"{run.Objective.NameOf(i)} runs to {(direction[i] < 0 ? "minus " : "")}infinity");
        return string.Join(" and ", named)
            + (moving.Length > MostNamed ? FormattableString.Invariant($", with {moving.Length - MostNamed} more") : "");
    }
}
