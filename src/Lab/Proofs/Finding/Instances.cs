using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Functions;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using LanguageExt;
using static LanguageExt.Prelude;
using Values = System.Collections.Immutable.ImmutableSortedDictionary<string, double>;

namespace CgFunctional.Lab.Proofs.Finding;

/// <summary>Gives a theorem's symbols values that its assumptions allow, so that it can be run.</summary>
internal static class Instances
{
    private const int MostValues = 10;
    private const int Draws = 4000;

    /// <summary>Allowed values: round ones first, and then ones at the edges of the range, where a claim is likeliest to fail.</summary>
    public static Seq<Values> Allowed(Theorem theorem)
    {
        if (theorem.Symbols.IsEmpty)
            return Seq1(Values.Empty);
        var range = Premises
            .OfConstants(theorem.Steps)
            .Concat(Premises.Named("", [.. theorem.Assumptions]))
            .Select(premise => premise.Fact)
            .Where(fact =>
                fact.AllNames().All(name => theorem.Symbols.Concat(theorem.Constants.Keys).Any(known => Names.Same(known, name)))
                && Reading.IsFixed(fact, theorem)
            )
            .ToList();
        bool Allows(Values values) => range.TrueForAll(fact => Arithmetic.Value(fact, theorem.Constants.SetItems(values)) == 1);
        double[] round =
        [
            .. range
                .SelectMany(fact => fact.SelfAndDescendants())
                .OfType<NumberSyntax>()
                .SelectMany(n => new[] { n.Value, n.Value + 1, -n.Value }),
            0.1,
            0.25,
            0.5,
            1,
            2,
            3,
        ];
        var random = new Random(1);
        double Any(int draw) =>
            draw < Draws / 4 || random.Next(3) == 0
                ? random.Pick(round)
                : Rounded(
                    random.Pick([
                        random.NextDouble(),
                        random.LogBetween(1e-5, 1e4),
                        -random.LogBetween(1e-3, 1e3),
                        random.Pick(round) * random.Between(0.8, 1.2),
                    ]),
                    1 + 4 * draw / Draws
                );
        var drawn = Enumerable
            .Range(0, Draws)
            .Select(draw => theorem.Symbols.ToImmutableSortedDictionary(name => name, _ => Any(draw)))
            .DistinctBy(values => string.Join(' ', values))
            .ToLookup(Allows);
        Values Edge(Values inside, Values outside) =>
            Enumerable
                .Range(0, 14)
                .Aggregate((Inside: inside, Outside: outside), (ends, _) =>
                    ends.Inside.ToImmutableSortedDictionary(p => p.Key, p => Rounded((p.Value + ends.Outside[p.Key]) / 2, 5)) is var middle
                    && Allows(middle)
                        ? (middle, ends.Outside)
                        : (ends.Inside, middle)
                )
                .Inside;
        List<Values> allowed = [.. drawn[true]];
        List<Values> refused = [.. drawn[false]];
        var edges = Enumerable
            .Range(0, allowed.Count > 0 && refused.Count > 0 ? MostValues : 0)
            .Select(_ => Edge(random.Pick(allowed), random.Pick(refused)));
        var spread = allowed.Where((_, i) => i < 2 || i % (allowed.Count / 4 + 1) == 0);
        return toSeq(spread.Concat(edges).DistinctBy(values => string.Join(' ', values))).Strict();
    }

    /// <summary>Values for the names that assumptions mention and nothing defines, so that formulas in them can be compiled.</summary>
    /// <exception cref="InputException">A value that is given breaks an assumption, or it finds none that they allow.</exception>
    public static Parameters Complete(
        Parameters given,
        IReadOnlyList<string> assumptions,
        IEnumerable<KeyValuePair<string, double>> constants
    )
    {
        var names = assumptions
            .SelectMany(text => Parser.Parse(text, "assumption").AllNames())
            .Where(name => (!Vocabulary.IsReserved(name) || given.Values.ContainsKey(name)) && !Names.Same(name, "pi"))
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        var open = new Theorem("", StepKind.Any, FunctionClass.Smooth, Values.Empty, [.. names], [.. assumptions], "0 < 1");
        var pinned = given
            .Values.Concat(constants)
            .Where(p => names.Contains(p.Key, StringComparer.OrdinalIgnoreCase))
            .DistinctBy(p => p.Key)
            .ToImmutableSortedDictionary();
        if (
            assumptions
                .SelectMany(text => Parser.Parse(text).Conjuncts())
                .FirstOrDefault(fact => Arithmetic.Value(fact, pinned) == 0 && fact.AllNames().Any()) is
            { } broken
        )
        {
            var values = pinned.Where(p => broken.Mentions(p.Key)).Select(p => $"{p.Key} = {Numbers.Write(p.Value)}");
            throw new InputException(
                $"The value {string.Join(", ", values)} contradicts the assumption {Names.Shorten(Notation.Plain.Write(broken))}."
            );
        }

        // A built-in rule's parameter is best left at the largest of the first few, which its own range is likeliest to allow.
        var chosen = Allowed(open with { Constants = pinned, Symbols = [.. names.Except(pinned.Keys, StringComparer.OrdinalIgnoreCase)] })
            .AsEnumerable()
            .MaxBy(each => each.Where(p => p.Value < 1e3).Sum(p => p.Value))
            ?? throw new InputException($"No values of {string.Join(", ", names)} were found that meet the assumptions.");
        return new Parameters([
            .. given.Values,
            .. chosen.Where(p => !given.Values.ContainsKey(p.Key) && !Names.Same(p.Key, "c1") && !Names.Same(p.Key, "c2")),
        ]);
    }

    /// <summary>The theorem as a claim to hunt, at these values. Values that a built-in rule refuses are left out.</summary>
    public static Option<FormulaClaim> Claim(Theorem theorem, Seq<Values> values) =>
        Some(values.Choose(each => Setting(theorem, each)).Strict())
            .Filter(settings => !settings.IsEmpty)
            .Map(settings => new FormulaClaim(theorem.Id, "", "", theorem.Functions, [.. settings]));

    /// <summary>A run that meets the hypotheses for long enough, as plain as it can find.</summary>
    public static Option<Example> Example(Theorem theorem, CancellationToken cancellation)
    {
        if (theorem.Steps == StepKind.Projection)
            return OnMaps(theorem).Find(example => Witness.Meets(theorem, example));
        var examples =
            from values in Allowed(theorem).Take(4).AsEnumerable()
            let steps = Witness.Steps(theorem, values)
            where steps <= CounterexampleFile.MostSteps
            from claim in Claim(theorem, Seq1(values)).AsEnumerable()
            from kind in new Hunt(claim, new VerifyOptions { Runs = 600 }, cancellation)
                .Plainest(steps)
                .Prepend(OnQuadratics(claim.Settings[0], steps, Witness.Nearness(theorem, values)))
            from run in kind.TakeWhile(_ => !cancellation.IsCancellationRequested)
                .Select(e => e.Record())
                .Where(run => run.Alphas.Count(alpha => alpha > 0) == steps)
                .Take(12)
            from tidy in Enumerable
                .Range(1, theorem.Steps is StepKind.Exact or StepKind.Backtracking ? 0 : 3)
                .Select(digits => run with { Alphas = [.. run.Alphas.Select(alpha => Rounded(alpha, digits))] })
                .Append(run)
            select new Example(values, tidy);
        return examples.Find(example => Witness.Meets(theorem, example));
    }

    private static IEnumerable<Example> OnMaps(Theorem theorem) =>
        from values in Allowed(theorem).Take(4).AsEnumerable()
        let steps = Witness.Steps(theorem, values)
        let size = Math.Min(1, Witness.Nearness(theorem, values) / 1000)
        where steps <= CounterexampleFile.MostSteps
        from setting in Setting(theorem, values).AsEnumerable()
        from run in Enumerable
            .Range(0, 400)
            .SelectMany(seed => ProjectionHunt.Sample(setting, new Random(seed), steps, size))
            .Select(each => each.Run)
            .Where(run => run.Alphas.Length == steps && run.Start.Length > 1)
            .Take(12)
        select new Example(values, run);

    /// <summary>Exact steps solve a quadratic in n, so it comes to have more variables than the run has steps.</summary>
    private static IEnumerable<Experiment> OnQuadratics(Setting setting, int steps, double nearness)
    {
        var random = new Random(1);
        var size = nearness < 1 ? Rounded(PortableMath.Pow(10, Math.Floor(PortableMath.Log10(nearness)) - 2), 1) : 1;
        var experiments =
            from run in Enumerable.Range(0, 400)
            let n = setting.Hypothesis.Kind == StepKind.Exact || run % 2 == 1 ? Math.Min(steps + 1, 32) : 2
            let unit = run < 8 ? 1 : random.Pick([1, 1, 0.1, 0.01, 10])
            let curvatures = Enumerable.Range(0, n).Select(i => Rounded(unit * (1 + i * (run < 2 ? 2 : random.Pick([0.1, 0.5, 1, 3]))), 3))
            let function = new SmoothFunction(
                [.. curvatures],
                [],
                [.. Enumerable.Range(0, n).Select(_ => Rounded(size * (run < 2 ? 1 : random.Next(1, 4)), 1))]
            )
            select new FunctionExperiment(
                setting,
                0,
                function,
                [.. Enumerable.Range(0, steps).Select(_ => new StepChoice(random.Between(0.1, 0.95), 0))]
            ) into experiment
            where experiment.Run().Checked >= 1
            select (Experiment)experiment;
        return experiments;
    }

    private static double Rounded(double value, int digits) =>
        double.IsFinite(value) ? Numbers.Parse(Numbers.Write(value, digits), "a value") : value;

    private static Option<Setting> Setting(Theorem theorem, Values symbols)
    {
        var file = Witness.FileOf(theorem, new Example(symbols, new StoredRun([], [])));
        try
        {
            var own = new Parameters(file.Rule.Parameters);
            var program = new RuleProgram(file.Rule.Beta, file.Rule.Direction, own);
            var rule = program.ToRule(theorem.Id, file.Rule.Beta, file.Rule.Direction, own.Used);
            var (steps, c1, c2, given) = file.Hypothesis;
            return new Setting(
                rule,
                new Hypothesis(steps, c1, c2),
                new CompiledClaim(theorem.Statement, new Parameters(file.Claim.Parameters), given)
            );
        }
        catch (Exception e) when (e is InputException or ArgumentException)
        {
            return None;
        }
    }
}
