using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using CgFunctional.Lab.Lemmas;
using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using FsCheck;
using FsCheck.Fluent;

namespace CgFunctional.Lab;

/// <summary>The steps of one <see cref="Solver.Run"/>, of which a lemma can be asserted as an FsCheck property. Immutable.</summary>
/// <example><c>SolverSteps.Of(Rules.Dy, search, f).All(step => step.G.Dot(step.Dnew) &lt; 0)</c></example>
public sealed class SolverSteps
{
    /// <summary>A run that checked fewer steps is discarded, and FsCheck fails a property that discards nearly all its runs.</summary>
    private const int FewestChecked = 3;

    /// <summary>Below this part of the first gradient, a gradient is too much rounding to be the function's.</summary>
    private const double GradientFloor = 1e-6;

    private readonly SmoothFunction function;

    private SolverSteps(SmoothFunction function, ImmutableArray<SolverStep> taken)
    {
        this.function = function;
        Taken = taken;
    }

    /// <summary>The steps, in order.</summary>
    public ImmutableArray<SolverStep> Taken { get; }

    /// <summary>
    /// Runs a rule as published, with no restart and no memory, from the function's start. It ends before the gradient has fallen a
    /// millionfold, or when the solver can go no further, or after <paramref name="maxSteps"/> steps.
    /// </summary>
    /// <exception cref="ArgumentException">The search is the adaptive one.</exception>
    public static SolverSteps Of(Rule rule, LineSearch search, SmoothFunction function, int maxSteps = 30)
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.Between(maxSteps, FewestChecked, 10_000);
        Require.That(
            search is not AdaptiveSearch,
            $"The adaptive search estimates gradients, and a lemma speaks of true ones. Use approximate Wolfe, which has its conditions.",
            nameof(search)
        );
        var method = Method.Of(rule).WithLineSearch(search).WithRestart(Restart.None);
        var objective = function.Objective;
        var states = States(method, objective, function.Start, maxSteps + 1);
        ImmutableArray<SolverStep> steps = [];
        for (var k = 1; k <= maxSteps && k < states.Count; k++)
        {
            if (NewDirection.At(method, objective, states[k], states.ElementAtOrDefault(k + 1)) is not { } next)
                break;
            steps = steps.Add(new SolverStep(steps, states[k - 1], states[k], next));
        }

        return new SolverSteps(function, steps);
    }

    /// <summary>Only the steps that meet a lemma's further hypothesis beyond doubt.</summary>
    public SolverSteps Where(Func<SolverStep, Relation> hypothesis)
    {
        ArgumentNullException.ThrowIfNull(hypothesis);
        return new SolverSteps(function, [.. Taken.Where(step => hypothesis(step).Truth == Truth.Holds)]);
    }

    /// <summary>
    /// That a lemma holds at every step. A failure shows the step. A pass reports the kind of function and the steps checked, which are
    /// those where rounding did not hide the answer. A run with fewer than three of them does not count as a test.
    /// </summary>
    /// <param name="lemma">What it says of one step.</param>
    /// <param name="text">How a failure names it; by default, its source code.</param>
    public Property All(Func<SolverStep, Relation> lemma, [CallerArgumentExpression(nameof(lemma))] string text = "")
    {
        ArgumentNullException.ThrowIfNull(lemma);
        var checkedSteps = 0;
        foreach (var step in Taken)
        {
            var relation = lemma(step);
            if (relation.Truth == Truth.Fails)
                return false.Label($"{text}\nfails at step {step.K}, where it says {relation}\n{step}");
            if (relation.Truth == Truth.Holds)
                checkedSteps++;
        }

        return true
            .When(checkedSteps >= FewestChecked)
            .Classify(function.IsConvex, "convex")
            .Classify(!function.IsConvex, "with a nonconvex term")
            .Classify(checkedSteps < 10, "under 10 steps checked")
            .Classify(checkedSteps >= 10, "10 or more steps checked");
    }

    /// <summary>With a tolerance set, the solver inspects nothing. It restarts only to rescale f, and a lemma's run ends there.</summary>
    private static List<State> States(Method method, Objective objective, ImmutableArray<double> start, int maxSteps)
    {
        var stop = new StopRule { GradientTolerance = 0, MaxIterations = maxSteps };
        var first = Solver.Start(objective, start.AsSpan(), stop);
        var floor = GradientFloor * first.Report.GradientNorm;
        return
        [
            .. Solver
                .Run(method, objective, first, stop)
                .TakeWhile(state => state.Report.GradientNorm > floor && state.Report.Restart != RestartReason.Rescaled),
        ];
    }
}
