using System.Diagnostics;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Lab.Proofs.Smt;
using LanguageExt;
using LanguageExt.Common;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs;

/// <summary>One claim's way to a verdict: a certificate, or else a counterexample, or else a solver's word.</summary>
internal sealed class Attempt
{
    private static readonly TimeSpan LongestQuery = TimeSpan.FromSeconds(3);

    private readonly FormulaClaim claim;
    private readonly ProveOptions options;
    private readonly CancellationToken cancellation;
    private readonly Seq<SolverProcess> solvers;
    private readonly Seq<Theorem> theorems;
    private readonly Seq<string> given;
    private readonly Prover prover;

    /// <exception cref="InputException">An assumption or an invariant is not a condition, or a solver is missing.</exception>
    public Attempt(FormulaClaim claim, ProveOptions options, CancellationToken cancellation)
    {
        options = options.InPlainForm(new Dialect(new Parameters(), [], []));
        (this.claim, this.options, this.cancellation) = (claim, options, cancellation);
        var parameters = claim.Settings[0].Rule.Parameters.Concat(claim.Settings[0].Statement.Parameters).Concat(options.Values);
        foreach (
            var (text, role) in options
                .Assume.Select(text => (text, "assumption"))
                .Concat(options.Invariants.Select(text => (text, "invariant")))
        )
        {
            new StepCompiler(Parameters.Of(parameters.DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase))).Claim(text, role);
        }

        (solvers, theorems, prover) = (
            SolverProcess.Find(options.Solver),
            toSeq(Theorems.Of(claim, options)),
            new Prover(new Effort(options.TimeLimit, cancellation), cancellation)
        );
        given = options.Invariants.IsEmpty
            ? Empty
            : Seq1(
                string.Join(
                    " and ",
                    options.Invariants.Select(text =>
                        options.Invariants.Length > 1 ? $"({Theorems.Invariant(text)})" : Theorems.Invariant(text)
                    )
                )
            );
        given.Iter(invariant => Obligation.RequireAboutState(invariant, theorems.Head));
    }

    public Proof Prove()
    {
        var searched = Search();
        if (searched.Case is Either<Stuck, Plan> { Case: Plan plan })
            return Conclude(plan);
        if (Refute().Case is Counterexample counterexample)
        {
            string[] notes = theorems.Head.Steps == StepKind.Armijo ? [Hypothesis.MeaningOfArmijo] : [];
            return new Proof(claim, ProofVerdict.Refuted, Prose.Plain([$"{counterexample}", .. notes]))
            {
                Counterexample = counterexample,
                SmtLib = Script(searched),
            };
        }

        prover.Effort.Restart();
        prover.IsPatient = true;
        searched = Search();
        return (searched.Exists(result => result.IsLeft) && AskSolvers() ? Search() : searched).Match(
            Succ: result =>
                result.Match(Right: Conclude, Left: stuck => new Proof(
                    claim,
                    ProofVerdict.Open,
                    ProofText.Open(stuck, claim.Source, !solvers.IsEmpty)
                )
                {
                    SmtLib = Script(searched),
                }),
            Fail: error => Open(Seq(error.Message, "No counterexample was found."))
        );
    }

    /// <summary>The proof, if the search alone finds one, with no hunt and no solver.</summary>
    public Proof? Certify(bool isPatient = true)
    {
        prover.IsPatient = isPatient;
        return Search().ToOption().Bind(result => result.ToOption()).Map(Conclude).Case is Proof { Verdict: ProofVerdict.Proved } proof
            ? proof
            : null;
    }

    /// <summary>The best descent constant that it can prove, under the conditions of a proof that there is one.</summary>
    public Option<(string Constant, Proof Proof)> Sharpen(Plan plan) =>
        prover
            .Pass(() => ConstantSearch.Descent(prover, plan.Theorem, given))
            .Map(found => (found.Constant, Proof: Conclude(found.Plan)))
            .Filter(found => found.Proof.Verdict == ProofVerdict.Proved);

    /// <summary>No finite run refutes a limit, so the answer is proved or open.</summary>
    public Proof ProveConvergence(bool isPatient = true)
    {
        Either<Seq<string>, Plan> Converge() =>
            Readable(() => FirstSuccess(theorem => ConstantSearch.Convergence(prover, theorem, given)))
                .IfFail(error => Seq1(error.Message));
        prover.IsPatient = isPatient;
        return Converge().BindLeft(reasons => AskSolvers() ? Converge() : reasons).Match(Right: Conclude, Left: Open);
    }

    private static string Script(Theorem theorem, Seq<Discharged> steps) =>
        SmtScript.Join(
            steps.Map(step =>
                step.How.Match(
                    Right: outline =>
                        SmtScript.Of(theorem, step.Obligation, premise =>
                            premise is { Name: Premises.Running, IsImplied: false } || outline.Cites(premise)
                        ),
                    Left: _ => SmtScript.Of(theorem, step.Obligation, IsBasic)
                )
            )
        );

    private static string? Script(Fin<Either<Stuck, Plan>> searched) =>
        searched.Case is Either<Stuck, Plan> { Case: Stuck stuck }
            ? SmtScript.Join(
                Obligation.Of(stuck.Theorem, [.. stuck.Invariants]).Select(obligation => SmtScript.Of(stuck.Theorem, obligation, IsBasic))
            )
            : null;

    private static bool IsBasic(Premise premise) => !premise.IsImplied && premise.Name != Obligation.Shown;

    private Fin<Either<Stuck, Plan>> Search() => Readable(() => FirstSuccess(theorem => prover.Prove(theorem, given)));

    /// <summary>The first theorem's success, or else the last one's failure.</summary>
    private Either<TFailure, Plan> FirstSuccess<TFailure>(Func<Theorem, Either<TFailure, Plan>> prove) =>
        theorems.Tail.Fold(prover.Pass(() => prove(theorems.Head)), (result, theorem) =>
            result.BindLeft(_ => prover.Pass(() => prove(theorem)))
        );

    private Fin<T> Readable<T>(Func<T> search)
    {
        try
        {
            return
                claim.Settings[0].Rule.IsLambda
                && (claim.Id == Claim.ConvergenceId || Parser.Parse(claim.Statement).Mentions("beta", "dnew"))
                ? Error.New("A lambda cannot be read as algebra. Give the rule as a formula, with Formula.ParseRule.")
                : search();
        }
        catch (InputException e)
        {
            return Error.New($"The prover cannot read the claim: {e.Message}");
        }
    }

    private Proof Open(Seq<string> reasons) => new(claim, ProofVerdict.Open, Prose.Plain(reasons));

    private Option<Counterexample> Refute() =>
        (options.Assume.IsEmpty ? claim : Instances.Claim(theorems.Last, Instances.Allowed(theorems.Last))).Bind(hunted =>
            Optional(hunted.Verify(options.Verify with { WantsOnlyTheVerdict = true }, cancellation).Counterexample)
        );

    /// <summary>From now on, what the search leaves open goes to the solvers. False if there are none.</summary>
    private bool AskSolvers()
    {
        var (clock, answers) = (Stopwatch.StartNew(), new Dictionary<string, Option<string>>());
        prover.Solver = (theorem, obligation) =>
        {
            var script = SmtScript.Of(theorem, obligation, IsBasic);
            return answers.TryGetValue(script, out var known)
                ? known
                : answers[script] = solvers
                    .Map(solver =>
                        (
                            solver.Name,
                            Answer: clock.Elapsed < options.TimeLimit / 2
                                ? solver.Ask(script, LongestQuery < options.TimeLimit ? LongestQuery : options.TimeLimit, cancellation)
                                : null
                        )
                    )
                    .Find(asked => asked.Answer is "unsat" or "sat")
                    .Filter(asked => asked.Answer == "unsat")
                    .Map(asked => asked.Name);
        };
        prover.Effort.Restart();
        return !solvers.IsEmpty;
    }

    /// <summary>A plan is a proof once its hypotheses are shown to be possible, and the checker has accepted the whole of it.</summary>
    private Proof Conclude(Plan plan)
    {
        if (Instances.Example(plan.Theorem, cancellation).Case is not Example example)
        {
            return Open(
                Seq(
                    "No step was found that meets all the hypotheses, and hypotheses that contradict each other prove nothing.",
                    "Check the assumptions and the denominators."
                )
            );
        }

        var certificate = plan
            .Steps.Map(step => step.How.ToOption())
            .Sequence()
            .Map(outlines => new Certificate(
                Certificate.FormatName,
                Certificate.CurrentVersion,
                plan.Theorem,
                [.. plan.Invariants],
                [.. outlines.Map(outline => outline.ToArgument())],
                example
            ));
        return certificate
            .Bind(whole => Optional(Checker.Fault(whole, cancellation)))
            .Match(
                fault => Open(Seq1($"The checker did not accept what the search found: {fault}")),
                () =>
                    new Proof(claim, ProofVerdict.Proved, ProofText.Proved(plan, example, claim.Source))
                    {
                        By = plan.Steps.Bind(step => step.How.LeftToSeq()).HeadOrNone().IfNone("certificate"),
                        Stored = certificate.IfNoneUnsafe((Certificate?)null),
                        SmtLib = Script(plan.Theorem, plan.Steps),
                        Plan = plan,
                    }
            );
    }
}
