using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional;

public static partial class Cg
{
    /// <summary>Solves A·x = b for a symmetric definite or semidefinite A. Neither is modified.</summary>
    public static SolveResult Solve(
        LinearOperator matrix,
        ReadOnlySpan<double> b,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new SolveOptions();
        return Run(options.ToSystem(matrix), b, options, cancellationToken);
    }

    /// <inheritdoc cref="Solve(LinearOperator, ReadOnlySpan{double}, SolveOptions?, CancellationToken)"/>
    public static SolveResult Solve(
        LinearOperator matrix,
        double[] b,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Solve(matrix, b.AsSpan(), options, cancellationToken);

    /// <summary>Solves A·x = b for each b in turn, with one preconditioner. Each result has the bits of its own single solve.</summary>
    public static ImmutableArray<SolveResult> SolveEach(
        LinearOperator matrix,
        IEnumerable<double[]> rightHandSides,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        double[][] columns = [.. rightHandSides ?? throw new ArgumentNullException(nameof(rightHandSides))];
        options ??= new SolveOptions();
        var system = options.ToSystem(matrix);
        foreach (var b in columns)
        {
            Require.FiniteVector(b);
            matrix.RequireLength(b.Length, nameof(b));
        }

        return [.. columns.Select(b => Run(system, b, options, cancellationToken))];
    }

    private static SolveResult Run(LinearSystem system, ReadOnlySpan<double> b, SolveOptions options, CancellationToken cancellation)
    {
        var run = LinearRun.Of(system, b, Workspace.Recycling(b.Length, options.Threads, cancellation));
        var next = run.Next(LinearStepper.Start(run, options.Start.AsSpan()));
        List<double> history = [];
        List<(double, double)> coefficients = [];
        while (next.Halt is null)
        {
            ref readonly var at = ref next.State;
            history.Add(run.Relative(at.RR));

            // A restart begins another Lanczos process, so only the first with the last preconditioner counts.
            if (at.Stronger?.From == at.Iteration - 1)
                coefficients.Clear();
            if (at is { Iteration: > 0, Refinement.Rounds: 0, Last.Beta: >= 0 } && system.Method is ConjugateGradient)
                coefficients.Add((Math.Abs(at.Last.Alpha), at.Last.Beta));
            var goOn = options.Progress?.Invoke(new SolveReport(at.Iteration, history[^1])) ?? true;
            next = goOn ? LinearStepper.Step(run, next) : new LinearHalt(at, SolveStatus.Cancelled);
        }

        var halt = (LinearHalt)next.Halt;
        return new SolveResult(LinearEnding.Conclude(run, halt), [.. history], [.. coefficients], run.At(halt.At).System.Preconditioner);
    }
}
