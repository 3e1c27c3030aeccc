using System.Collections.Immutable;
using CgFunctional.Pure.Linear;

namespace CgFunctional;

/// <summary>Settings for <c>Cg.Solve</c>. Immutable.</summary>
public sealed record SolveOptions
{
    /// <summary>
    /// The solve has converged when ‖b − A·x‖ is at most this times ‖b‖, and ten times this with the rows divided by their diagonal
    /// entries. Default 1e-8.
    /// </summary>
    public double Tolerance { get; init; } = LinearSystem.DefaultTolerance;

    /// <summary>The most steps, at one product with A each. Null selects 1,000 + 50n.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>
    /// One of <see cref="Preconditioners"/>, or your own. Null starts with Jacobi, and moves to a stronger one if that will pay; it is none
    /// for a matrix-free operator.
    /// </summary>
    public Preconditioner? Preconditioner { get; init; }

    /// <summary>Null selects <see cref="LinearMethod.ConjugateGradient"/>.</summary>
    public LinearMethod? Method { get; init; }

    /// <summary>A first guess, such as an earlier result's X. Empty starts from zero.</summary>
    public ImmutableArray<double> Start { get; init; } = [];

    /// <summary>Threads for large systems. The result's bits do not depend on it. Default: all cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called at the start and after each step. Return false to end the solve as <see cref="SolveStatus.Cancelled"/>.</summary>
    public Func<SolveReport, bool>? Progress { get; init; }

    /// <summary>For a singular matrix, what to project out of b, x and the residual.</summary>
    public NullSpace? NullSpace { get; init; }

    internal LinearSystem ToSystem(LinearOperator matrix)
    {
        Pure.Require.AtLeast(Threads, 1, nameof(Threads));
        return LinearSystem.Of(matrix, Method, Preconditioner, NullSpace, Tolerance, MaxIterations, Threads);
    }
}
