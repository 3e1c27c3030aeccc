using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Proofs;
using CgFunctional.Lab.Proofs.Writing;

namespace CgFunctional.Lab;

public abstract partial class Claim
{
    /// <summary>Looks for a proof and, failing that, for a counterexample.</summary>
    /// <exception cref="InputException">An assumption or an invariant is wrong, or the solver asked for is not installed.</exception>
    public Proof Prove(ProveOptions? options = null, CancellationToken cancellationToken = default) =>
        this is FormulaClaim formula
            ? Attempt.Run(formula, options ?? new ProveOptions(), cancellationToken)
            : new Proof(
                this,
                ProofVerdict.Open,
                Prose.Plain(["It speaks of whole runs on a matrix, not of one step's inner products. 'cgf verify' tries it."])
            );

    /// <summary>
    /// Looks for a proof that liminf ‖g‖ = 0 for a rule, at all steps that meet the conditions of <paramref name="search"/>.
    /// </summary>
    /// <exception cref="InputException">An assumption or an invariant is wrong, or the solver asked for is not installed.</exception>
    public static Proof ProveConvergence(
        Rule rule,
        LineSearch search,
        ProveOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(search);
        return Convergence(rule, Hypothesis.Of(search)).Prove(options, cancellationToken);
    }
}
