using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Finding;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Lab.Proofs.Smt;
using CgFunctional.Lab.Proofs.Writing;
using LanguageExt;
using LanguageExt.Common;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs;

/// <summary>One claim's way to a verdict: a certificate, or else a counterexample, or else a solver's word.</summary>
internal sealed class Attempt
{
    /// <summary>
    /// The shares of the time by which the brief search, the patient one and the solvers must end. The rest is for the checker.
    /// </summary>
    private const double BriefShare = 0.4;
    private const double PatientShare = 0.7;
    private const double LastShare = 0.95;

    private static readonly TimeSpan LongestQuery = TimeSpan.FromSeconds(3);

    private readonly FormulaClaim claim;
    private readonly ProveOptions options;
    private readonly CancellationToken cancellation;
    private readonly Seq<SolverProcess> solvers;
    private readonly Seq<Theorem> theorems;
    private readonly Seq<string> given;
    private readonly Prover prover;
    private readonly SortedSet<string> failures = [];

    /// <summary>The verdict on a claim or on convergence, within the time limit whatever the input.</summary>
    public static Proof Run(FormulaClaim claim, ProveOptions options, CancellationToken cancellation) =>
        Deadline.Run(
            options.TimeLimit,
            token =>
                new Attempt(claim, options, token) is var attempt && claim.Id == Claim.ConvergenceId
                    ? attempt.ProveConvergence()
                    : attempt.Prove(),
            cancellation
        ) ?? new Proof(claim, ProofVerdict.Open, Prose.Of([OutOfTime(options)]));

    /// <exception cref="InputException">An assumption or an invariant is not a condition, or a solver is missing.</exception>
    public Attempt(FormulaClaim claim, ProveOptions options, CancellationToken cancellation)
    {
        options = options.InPlainForm(new Dialect(new Parameters(), [], []));
        this.claim = claim;
        this.options = options;
        this.cancellation = cancellation;
        var parameters = claim.Settings[0].Rule.Parameters.Concat(claim.Settings[0].Statement.Parameters).Concat(options.Values);
        foreach (
            var (text, role) in options
                .Assume.Select(text => (text, "assumption"))
                .Concat(options.Invariants.Select(text => (text, "invariant")))
        )
        {
            new StepCompiler(Parameters.Of(parameters.DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase))).Claim(text, role);
        }

        solvers = SolverProcess.Find(options.Solver);
        theorems = toSeq(Theorems.Of(claim, options));
        prover = new Prover(new Effort(options.TimeLimit, cancellation), cancellation);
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

    private Proof Prove()
    {
        prover.Effort.Share = BriefShare;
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

        BePatient();
        searched = Search();
        return (searched.Exists(result => result.IsLeft) && AskSolvers() ? Search() : searched).Match(
            Succ: result =>
                result.Match(Right: Conclude, Left: stuck => new Proof(
                    claim,
                    ProofVerdict.Open,
                    ProofText.Open(stuck, claim.Source, Reasons(ProofText.Impasse(stuck, !solvers.IsEmpty)))
                )
                {
                    SmtLib = Script(searched),
                }),
            Fail: error => Open($"{error.Message}", $"No counterexample was found.")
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

    /// <summary>The best descent constant that it can prove, under the conditions of any proof that there is one.</summary>
    public Option<(string Constant, Proof Proof)> Sharpen(Plan? plan = null) =>
        prover
            .Pass(() => ConstantSearch.Descent(prover, plan?.Theorem ?? theorems.Head, given))
            .Map(found => (found.Constant, Proof: Conclude(found.Plan)))
            .Filter(found => found.Proof.Verdict == ProofVerdict.Proved);

    /// <summary>No finite run refutes a limit, so the answer is proved or open.</summary>
    public Proof ProveConvergence(bool isPatient = true)
    {
        Either<Seq<FormattableString>, Plan> Converge() =>
            Readable(() => FirstSuccess(theorem => ConvergenceSearch.Run(prover, theorem, given), passes: 4))
                .IfFail(error => Seq1<FormattableString>($"{error.Message}"));
        Either<Seq<FormattableString>, Plan> Patiently()
        {
            BePatient();
            return Converge().BindLeft(reasons => AskSolvers() ? Converge() : reasons);
        }

        return Converge()
            .BindLeft(reasons => isPatient ? Patiently() : reasons)
            .Match(Right: Conclude, Left: reasons => Open([.. Reasons(reasons)]));
    }

    private static FormattableString OutOfTime(ProveOptions options) =>
        $"Time ran out: the limit is {options.TimeLimit.TotalSeconds} s. That says nothing against the claim. Raise --time-limit.";

    private void BePatient() =>
        (prover.IsPatient, prover.Effort.RanOutOfTime, prover.Effort.Share) = (true, false, solvers.IsEmpty ? LastShare : PatientShare);

    /// <summary>Where a search stopped says nothing if the clock stopped it.</summary>
    private Seq<FormattableString> Reasons(Seq<FormattableString> impasse) =>
        toSeq(failures.Select(failure => (FormattableString)$"{failure}"))
        + (prover.Effort.RanOutOfTime ? Seq1(OutOfTime(options)) : impasse);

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
    private Either<TFailure, Plan> FirstSuccess<TFailure>(Func<Theorem, Either<TFailure, Plan>> prove, int passes = 1) =>
        theorems.Tail.Fold(prover.Pass(() => prove(theorems.Head), passes), (result, theorem) =>
            result.BindLeft(_ => prover.Pass(() => prove(theorem), passes))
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
        catch (Algebra.LimitException e)
        {
            return Error.New($"The prover stopped because {e.Message}.");
        }
    }

    private Proof Open(params FormattableString[] reasons) => new(claim, ProofVerdict.Open, Prose.Of(reasons));

    private Option<Counterexample> Refute() =>
        (options.Assume.IsEmpty ? claim : Instances.Claim(theorems.Last, Instances.Allowed(theorems.Last))).Bind(hunted =>
            Optional(hunted.Verify(options.Verify with { WantsOnlyTheVerdict = true }, cancellation).Counterexample)
        );

    /// <summary>From now on, what the search leaves open goes to the solvers. False if there are none.</summary>
    private bool AskSolvers()
    {
        var answers = new Dictionary<string, Option<string>>();
        (string Name, string Answer) Ask(SolverProcess solver, string script)
        {
            var left = prover.Effort.Left - (1 - LastShare) * options.TimeLimit;
            var (answer, failure) =
                left > TimeSpan.Zero ? solver.Ask(script, LongestQuery < left ? LongestQuery : left, cancellation) : ("", null);
            failures.UnionWith(failure is null ? [] : [failure]);
            return (solver.Name, answer);
        }

        prover.Solver = (theorem, obligation) =>
        {
            var script = SmtScript.Of(theorem, obligation, IsBasic);
            return answers.TryGetValue(script, out var known)
                ? known
                : answers[script] = solvers
                    .AsEnumerable()
                    .Select(solver => Ask(solver, script))
                    .Find(asked => asked.Answer is "unsat" or "sat")
                    .Filter(asked => asked.Answer == "unsat")
                    .Map(asked => asked.Name);
        };
        prover.Effort.Share = LastShare;
        return !solvers.IsEmpty;
    }

    /// <summary>The search's conditions include descent, so a claim which is no more than that would be assumed, not proved.</summary>
    private static bool RestatesDescent(Plan plan) =>
        plan.Theorem.Convergence is null
        && !Parser.Parse(plan.Theorem.Statement).Mentions("beta", "dnew", "g", "y", "f")
        && plan
            .Steps.Bind(step => step.How.RightToSeq())
            .Bind(outline => outline.Uses)
            .Choose(fact => fact.Premise)
            .Map(premise => premise.Name)
            is var cited
        && cited.Contains("descent")
        && cited.ForAll(name => name is "descent" or "positive step" or Premises.Running or Premises.Parameters);

    /// <summary>A plan is a proof once its hypotheses are shown to be possible, and the checker has accepted the whole of it.</summary>
    private Proof Conclude(Plan plan)
    {
        if (RestatesDescent(plan))
        {
            return Open(
                $"The claim is one of its own premises: a search is defined only along a descent direction, so {Parser.Parse("dot(g0,d) < 0")} is assumed of every step.",
                $"To ask whether the rule gives descent, claim dot(g,dnew) < 0."
            );
        }

        if (Instances.Example(plan.Theorem, cancellation).Case is not Example example)
        {
            var steps = Witness.Steps(plan.Theorem, Instances.Allowed(plan.Theorem).HeadOrNone().IfNone(plan.Theorem.Constants));
            return Open(
                $"No run was found that meets all the hypotheses for {(steps > CounterexampleFile.MostSteps ? "the steps that they single out" : $"{steps} steps")}{(double.IsFinite(Witness.Nearness(plan.Theorem, plan.Theorem.Constants)) ? ", near a minimum" : "")}. Hypotheses that contradict each other, or that end every run, prove nothing.",
                $"Check the assumptions and the denominators{(ProofText.OnSteps(plan.Theorem) is [_, ..] assumed ? (FormattableString)$": the proof needs {Formulas.Printing.Words.List(assumed)}" : "")}."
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
                example,
                plan.Estimates.IsEmpty ? null : [.. plan.Estimates]
            ));
        return certificate
            .Bind(whole => Optional(Checker.Fault(whole, cancellation)))
            .Match(
                fault => Open($"The checker did not accept what the search found: {fault}"),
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
