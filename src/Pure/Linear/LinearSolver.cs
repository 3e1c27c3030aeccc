using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure;

/// <summary>Linear CG as pure functions: the same arguments give the same bits.</summary>
public static class LinearSolver
{
    /// <summary>
    /// The first state of a solve of A·x = b, from <paramref name="start"/> or else zero. The defaults are those of <c>Cg.Solve</c>.
    /// </summary>
    public static LinearState Start(
        LinearOperator matrix,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> start = default,
        LinearMethod? method = null,
        Preconditioner? preconditioner = null,
        double tolerance = LinearSystem.DefaultTolerance,
        int? maxIterations = null
    )
    {
        var run = LinearRun.Of(
            LinearSystem.Of(matrix, method, preconditioner, null, tolerance, maxIterations),
            b,
            Workspace.Fresh(b.Length)
        );
        return new LinearState(run, LinearStepper.Start(run, start));
    }

    /// <summary>The same from arrays, which F# can write as literals.</summary>
    public static LinearState Start(
        LinearOperator matrix,
        double[] b,
        double[]? start = null,
        LinearMethod? method = null,
        Preconditioner? preconditioner = null,
        double tolerance = LinearSystem.DefaultTolerance,
        int? maxIterations = null
    ) => Start(matrix, b.AsSpan(), start.AsSpan(), method, preconditioner, tolerance, maxIterations);

    /// <summary>One iteration: the next state, or the outcome if the solve ends at this one.</summary>
    public static LinearStepResult Step(LinearState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        var next = LinearStepper.Step(state.Run, state.Run.Next(state.Iterate));
        return next.Halt is LinearHalt halt ? LinearEnding.Conclude(state.Run, halt) : new LinearState(state.Run, next.State);
    }

    /// <summary>The lazy unfold of <see cref="Step"/>: <paramref name="state"/> and every state after it.</summary>
    public static IEnumerable<LinearState> Run(LinearState state)
    {
        for (LinearStepResult next = state; next is LinearState current; next = Step(current))
            yield return current;
    }
}
