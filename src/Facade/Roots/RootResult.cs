using System.Collections.Immutable;
using CgFunctional.Pure.Roots;
using static System.FormattableString;

namespace CgFunctional;

/// <summary>The end of a search for a root.</summary>
public sealed class RootResult
{
    internal RootResult(RootState last, MinimizeStatus status)
    {
        Status = status;
        X = [.. last.Here.X];
        ResidualNorm = last.Here.Norm;
        Iterations = last.Iteration;
        FunctionEvaluations = last.Calls;
        EndedByProjection = Succeeded && last.WasProjected && ResidualNorm == 0;
    }

    /// <summary>
    /// Why the search ended. <see cref="MinimizeStatus.Converged"/> means that F, evaluated at <see cref="X"/>, meets the tolerance.
    /// </summary>
    public MinimizeStatus Status { get; }

    /// <summary>Whether a root was found.</summary>
    public bool Succeeded => Status == MinimizeStatus.Converged;

    /// <summary>The last point, which is feasible and, if F is monotone, the nearest so far to every root.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The 2-norm of F there.</summary>
    public double ResidualNorm { get; }

    /// <summary>Steps taken.</summary>
    public int Iterations { get; }

    /// <summary>Calls of F.</summary>
    public long FunctionEvaluations { get; }

    /// <summary>What happened, and what to try next.</summary>
    public string Message =>
        Status switch
        {
            MinimizeStatus.Converged => Invariant($"The norm of F is {ResidualNorm:G3}, which meets the tolerance."),
            MinimizeStatus.NotFinite => "F is not finite at the start.",
            MinimizeStatus.Stalled => Invariant(
                $"No step makes progress, with the norm of F at {ResidualNorm:G3}. F may not be monotone, or have no feasible root; try Cg.LeastSquares."
            ),
            _ => Invariant(
                $"Stopped after {Iterations} steps, with the norm of F at {ResidualNorm:G3}. If F is not monotone, try Cg.LeastSquares."
            ),
        };

    /// <summary>A hash of the bits of <see cref="X"/>, for comparing runs across machines.</summary>
    public string Fingerprint => Fingerprints.Of(X.AsSpan());

    /// <summary>The projection landed exactly on a root at a corner of the set, which says little about the rule.</summary>
    internal bool EndedByProjection { get; }

    /// <summary>The status and the message.</summary>
    public override string ToString() => $"{Status}. {Message}";
}
