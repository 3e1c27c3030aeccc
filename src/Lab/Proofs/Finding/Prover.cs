using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Chooses invariants for a theorem, and meets its obligations. It knows nothing of any particular rule.</summary>
internal sealed class Prover(Effort effort, CancellationToken cancellation)
{
    private const int MostConditions = 4;
    private const long BriefWork = 120_000;
    private const long FullWork = 900_000;

    private readonly Dictionary<string, (Either<Impasse, Outline> Result, bool WasPatient)> searched = [];

    public Effort Effort => effort;

    /// <summary>Most true lemmas yield to a brief search, so a long one can wait until the claim has survived a hunt.</summary>
    public bool IsPatient { get; set; }

    /// <summary>Asked about what the search leaves open, and answers with its name if it proves it.</summary>
    public Func<Theorem, Obligation, Option<string>> Solver { get; set; } = (_, _) => None;

    /// <summary>The coordinates to try first: y, if the goal has its length or leans on L, and does not set g against g0.</summary>
    public static Coordinates Preferred(Theorem theorem, Syntax goal)
    {
        Syntax Expanded(Syntax syntax) =>
            syntax.Rewrite(node =>
                node.IsCall("prev") ? node
                : node is NameSyntax name && !node.IsName("y") && new Reading(theorem).Definition(name) is { } meaning ? Expanded(meaning)
                : null
            );
        var text = Notation.Plain.Write(Expanded(goal));
        bool Has(params string[] pieces) => pieces.Any(piece => text.Contains(piece, StringComparison.OrdinalIgnoreCase));
        return (Has("norm(y)", "dot(y,y)") || (Has("dot(g,y)") && goal.Mentions("L"))) && !Has("dot(g,g0)")
            ? Coordinates.Y
            : Coordinates.G0;
    }

    /// <summary>Runs one pass of a search within its allowance.</summary>
    public T Pass<T>(Func<T> search, int passes = 1) => effort.Within(passes * (IsPatient ? 4 * FullWork : 12 * BriefWork), search);

    /// <summary>Proves it as it stands or else on condition that the denominators which may vanish do not.</summary>
    public Either<Stuck, Plan> Prove(Theorem theorem, Seq<string> given, int conditions = 0)
    {
        var own = Parser
            .Parse(theorem.Statement)
            .Conjuncts()
            .Where(part => Obligation.IsAboutState(part, theorem) && !Reading.IsFixed(part, theorem));
        var itself = string.Join(
            " and ",
            own.Select(part => part is BinarySyntax { Op: Op.Or } ? $"({Notation.Plain.Write(part)})" : Notation.Plain.Write(part))
        );
        List<Stuck> failures = [];
        foreach (var helpers in new Invariants(this, theorem, given).Candidates())
        {
            foreach (var invariants in itself.Length == 0 || helpers.Contains(itself) ? [helpers] : new[] { helpers, helpers.Add(itself) })
            {
                var attempt = Attempt(theorem, invariants);
                if (attempt.IsRight || (!IsPatient && attempt.LeftToSeq().Head.Impasse.IsPlausible))
                    return attempt;
                failures.AddRange(attempt.LeftToSeq());
            }
        }

        var reported = failures.Find(stuck => stuck.Impasse.IsPlausible) ?? failures[0];
        return
            failures.Select(stuck => stuck.Impasse.Obstacle).OfType<MayVanish>().FirstOrDefault() is { IsAlways: false } open
            && conditions < MostConditions
            && $"{Notation.Plain.Write(open.Denominator)} != 0" is var condition
            && !theorem.Assumptions.Contains(condition)
            ? Prove(theorem with { Assumptions = theorem.Assumptions.Add(condition) }, given, conditions + 1)
            : reported;
    }

    /// <summary>The statement's own obligations are tried first, since they fail soonest under the wrong invariants.</summary>
    public Either<Stuck, Plan> Attempt(Theorem theorem, Seq<string> invariants)
    {
        var all = Obligation.Of(theorem, [.. invariants]);
        return Meet(theorem, invariants, all.Reverse()).Map(steps => new Plan(theorem, invariants, steps.Rev()));
    }

    public Either<Stuck, Seq<Discharged>> Meet(Theorem theorem, Seq<string> invariants, IEnumerable<Obligation> obligations) =>
        obligations.Aggregate(Right<Stuck, Seq<Discharged>>(Empty), (done, obligation) =>
            from before in done
            from how in Search(theorem, obligation)
                .Match(
                    Right: outline => Right<Stuck, Either<string, Outline>>(outline),
                    Left: impasse =>
                        new Stuck(theorem, invariants, obligation, impasse) is var stuck && impasse.IsPlausible
                            ? Solver(theorem, obligation).Map(Left<string, Outline>).ToEither(stuck)
                            : stuck
                )
            select before.Add(new Discharged(obligation, how))
        );

    private Either<Impasse, Outline> Search(Theorem theorem, Obligation obligation)
    {
        var key = string.Join(
            '\n',
            [
                theorem.Beta,
                theorem.Direction,
                .. theorem.Constants.Select(c => $"{c}"),
                .. obligation.Premises.Select(p => p.Fact).Append(obligation.Goal).Select(Notation.Plain.Write),
            ]
        );
        if (
            searched.TryGetValue(key, out var known)
            && (known.WasPatient || !IsPatient || !known.Result.IsLeft || !known.Result.LeftToSeq().Head.IsPlausible)
        )
        {
            return known.Result;
        }

        // What a class of functions adds is long, and most goals that do not speak of it are true without.
        if (
            theorem.Functions != FunctionClass.Smooth
            && !obligation.Goal.Mentions("L", "m", "fmin")
            && obligation.Premises.RemoveAll(premise => premise.Name != Premises.Parameters && premise.Fact.Mentions("L", "m")) is var fewer
            && fewer.Length < obligation.Premises.Length
            && Search(theorem, obligation with { Premises = fewer }) is { IsRight: true } general
        )
        {
            return general;
        }

        var first = obligation.Stage == Stage.Start ? Coordinates.G0 : Preferred(theorem, obligation.Goal);
        var result = Search(theorem, obligation, first)
            .BindLeft(impasse =>
                impasse.IsPlausible && obligation.Stage != Stage.Start
                    ? Search(theorem, obligation, first == Coordinates.Y ? Coordinates.G0 : Coordinates.Y)
                        .MapLeft(other => other.IsPlausible ? impasse : other)
                    : impasse
            );
        if (result.IsRight || !effort.RanOutOfTime)
            searched[key] = (result, IsPatient);
        return result;
    }

    private Either<Impasse, Outline> Search(Theorem theorem, Obligation obligation, Coordinates coordinates)
    {
        try
        {
            return effort.Within(IsPatient ? FullWork : BriefWork, () =>
            {
                var deduction = new Deduction(theorem, obligation, coordinates, effort);
                return deduction
                    .Prove()
                    .Map(derivation => Outline.Of(derivation, deduction.Root.Unknowns))
                    .Do(outline => new Checker(theorem, cancellation).Check(obligation, outline.ToArgument()));
            });
        }
        catch (LimitException e)
        {
            return new Impasse(Empty, new TooHard(e.Message));
        }
        catch (InputException e)
        {
            return new Impasse(Empty, new TooHard($"the checker did not accept what the search found: {e.Message.TrimEnd('.')}"));
        }
    }
}
