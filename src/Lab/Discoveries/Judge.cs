using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs;

namespace CgFunctional.Lab.Discoveries;

/// <summary>
/// Puts a candidate through tests of rising cost: random steps, a few small problems, all those to search on, and the prover.
/// </summary>
internal sealed class Judge
{
    private const int Finalists = 8;

    /// <summary>
    /// How much dearer than the best built-in rule a candidate may be on the small problems, and on all, and still go on.
    /// </summary>
    private const double SmallAllowance = 1.4;
    private const double Allowance = 1.3;

    private static readonly LineSearch Wolfe = LineSearch.Wolfe(1e-4, 0.9);

    /// <summary>The prover's count of its work decides when it gives up, so that the clock cannot change a result.</summary>
    private static readonly ProveOptions Unhurried = new() { Solver = SmtSolver.None, TimeLimit = TimeSpan.FromHours(1) };

    private readonly ScoringSet all;
    private readonly ScoringSet small;
    private readonly double best;
    private readonly double bestOnSmall;
    private readonly CancellationToken cancellation;

    public Judge(ScoringSet track, int threads, CancellationToken cancellation)
    {
        all = track;
        small = track.Small;
        this.cancellation = cancellation;
        var ranked = Workers
            .Map(Grammar.Published, threads, rule => (Rule: rule, Score: small.Score(rule, cancellation)))
            .OrderBy(each => each.Score)
            .ToList();
        Leaders = [.. ranked.Take(Finalists).Select(each => each.Rule).Union([Rules.DkHz, Rules.DkPlus, Rules.HzPlus])];
        bestOnSmall = ranked[0].Score;
        best = Workers.Map(Leaders, threads, rule => all.Score(rule, cancellation)).Min();
    }

    /// <summary>The built-in rules to beat.</summary>
    public List<Rule> Leaders { get; }

    public Trial Try(Candidate candidate)
    {
        var rule = candidate.ToRule();
        if (!RandomSteps.Descends(rule, 0.01, Wolfe))
            return new Trial(Fate.NoDescent, double.NaN);
        if (small.Score(rule, cancellation) > SmallAllowance * bestOnSmall)
            return new Trial(Fate.Costly, double.NaN);
        var cost = all.Score(rule, cancellation) / best;
        return new Trial(
            cost > Allowance ? Fate.Costly
                : Certify(Descent(rule)) is null ? Fate.Unproved
                : Fate.Proved,
            cost
        );
    }

    /// <summary>The proof of the best descent constant that can be found, and that constant rounded down.</summary>
    public (Proof Proof, double Constant)? Sharpest(Rule rule)
    {
        var attempt = Descent(rule);
        if (Certify(attempt) is not { Plan: { } plan } proof)
            return null;
        return attempt.Sharpen(plan).Case is ValueTuple<string, Proof>(var constant, var sharper)
            ? (sharper, Math.Floor(1e6 * Arithmetic.Value(Parser.Parse(constant), plan.Theorem.Constants)) / 1e6)
            : (proof, Files.Numbers.Parse(Study.LeastConstant, "the least constant"));
    }

    public Proof? Convergence(Rule rule) =>
        new Attempt(Claim.Convergence(rule, Hypothesis.Of(Wolfe)), Unhurried with { Pinned = ["c1", "c2"] }, cancellation).ProveConvergence(
            isPatient: false
        )
            is { Verdict: ProofVerdict.Proved, Plan.Theorem.Assumptions: [] } proof
            ? proof
            : null;

    /// <summary>A proof that must assume a denominator away does not count.</summary>
    private static Proof? Certify(Attempt attempt) =>
        attempt.Certify(isPatient: false) is { Plan.Theorem.Assumptions: [] } proof ? proof : null;

    private Attempt Descent(Rule rule) =>
        new(
            Claim.Custom(
                rule,
                Hypothesis.Of(Wolfe),
                $"dot(g,dnew) <= -{Study.LeastConstant}*dot(g,g)",
                FunctionClass.Smooth,
                id: Study.SufficientDescent
            ),
            Unhurried,
            cancellation
        );
}
