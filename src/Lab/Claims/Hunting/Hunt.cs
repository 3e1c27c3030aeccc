using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Looks for a violation of a claim: first by sampling, then by minimizing the margin from the closest samples. It tries functions
/// first, since they are easier to read, and then tables.
/// </summary>
internal sealed class Hunt(FormulaClaim claim, VerifyOptions options, CancellationToken cancellation)
{
    private const int Descents = 24;
    private const int DescentEvaluationsPerRun = 14;
    private const int MostReplaysInADescent = 8;

    private readonly Random random = options.RandomFor(claim.Id);
    private readonly int runs = options.RunsFor(claim);
    private readonly ViolationFilter filter = new(claim, seeksConstant: claim.HasDescentConstant && !options.WantsOnlyTheVerdict);

    public Verification Run()
    {
        Pursue(2 * runs, OnFunction, FunctionLeaders);
        if (claim.Functions != FunctionClass.Quadratic && !filter.IsSettled)
            Pursue(2 * runs, OnTable, TableLeaders);
        return filter.Conclude();
    }

    /// <summary>Experiments of so many steps: those on plain functions, and those on tables or else on other functions.</summary>
    public IEnumerable<IEnumerable<Experiment>> Plainest(int steps) => [Experiments(first: 0, steps), Experiments(first: runs, steps)];

    private IEnumerable<Experiment> Experiments(int first, int steps) =>
        from run in Enumerable.Range(first, runs)
        let experiment = run < runs || claim.Functions == FunctionClass.Quadratic ? (Experiment)OnFunction(0, run) : OnTable(0, run)
        where experiment.Length >= steps
        select experiment.UpTo(steps);

    /// <summary>
    /// The closest sample of each shape, small shapes preferred: they descend fastest, and most lemmas break in two variables.
    /// </summary>
    private static IEnumerable<Experiment> FunctionLeaders(IEnumerable<Experiment> closestFirst)
    {
        var ranked = closestFirst.OfType<FunctionExperiment>().Where(e => e.Steps[0].Interval >= 0).ToList();
        var small = ranked
            .Where(e => e.Function.N is 2 or 3 && e.Steps.Length <= 3 && e.Function.Ridges.Length <= 2)
            .DistinctBy(e => (e.Function.N, e.Steps.Length, e.Function.Ridges.Length, e.Function.IsConvex))
            .Take(Descents * 2 / 3)
            .ToList();
        return small
            .Concat(ranked.Except(small).DistinctBy(e => (e.Function.N, Math.Min(e.Steps.Length, 5), e.Function.Ridges.IsEmpty)))
            .Take(Descents);
    }

    /// <summary>Of each shape the closest sample, which may sit on a harmless tie, and one a little further off.</summary>
    private static IEnumerable<Experiment> TableLeaders(IEnumerable<Experiment> closestFirst) =>
        closestFirst
            .OfType<TableExperiment>()
            .GroupBy(e => (Math.Min(e.N, 3), Math.Min(e.Length, 4)))
            .SelectMany(shape => new[] { shape.First(), shape.ElementAt(shape.Count() / 8) })
            .Take(Descents);

    private void Pursue(int samples, Func<int, int, Experiment> draw, Func<IEnumerable<Experiment>, IEnumerable<Experiment>> lead)
    {
        filter.RenewReplays();

        // Each condition is hunted alone: a harmless tie in one would otherwise draw the descent away from a violation of another.
        foreach (
            var ranked in Enumerable.Range(0, claim.Conditions).Select(condition => Sample(samples, run => draw(condition, run))).ToList()
        )
        {
            var budget = (long)runs * DescentEvaluationsPerRun / 2;
            var leaders = lead(ranked).Select(start => Descend(start, budget / Descents)).OrderBy(end => end.Margin).Take(3).ToList();
            foreach (var leader in leaders)
                Descend(leader.Experiment, budget / leaders.Count);
        }
    }

    private List<Experiment> Sample(int count, Func<int, Experiment> draw) =>
        [
            .. from run in Enumerable.Range(0, count)
            let experiment = draw(run)
            let finding = experiment.Run()
            let margin = Judge(experiment, finding)
            where double.IsFinite(margin)
            orderby margin
            select experiment.UpTo(finding.Steps),
        ];

    private FunctionExperiment OnFunction(int condition, int run)
    {
        // Plain runs cost little, and come first so that a counterexample is as simple as it can be.
        var isPlain = run < runs;
        var plain = run % 3 == 2 && claim.Families.Contains(Family.Indefinite) ? Family.PlainIndefinite : Family.Plain;
        var function = FunctionSampler.Draw(random, isPlain ? plain : random.Pick(claim.Families));
        if (run % 8 == 7 && function.Ridges.IsEmpty)
            function = FunctionSampler.InOtherUnits(random, function);
        var length = isPlain ? 1 + 3 * run / runs : random.Pick([1, 1, 2, 2, 3, 4, 6, 10, function.Ridges.IsEmpty ? 60 : 12]);
        var searched = random.Next(8) == 0;
        var setting = isPlain && random.Next(2) == 0 ? claim.Settings[0] : random.Pick(claim.Settings);
        StepChoice Choice(int _) => new(Math.Clamp(random.Between(-0.25, 1.25), 0, 1), searched ? -1 : random.NextDouble());
        return new FunctionExperiment(setting, condition, function, [.. Enumerable.Range(0, length).Select(Choice)]);
    }

    private TableExperiment OnTable(int condition, int run) =>
        TableExperiment.Draw(random, claim.Settings[run % claim.Settings.Length], condition, claim.Functions == FunctionClass.Convex);

    private (Experiment Experiment, double Margin) Descend(Experiment start, long evaluations)
    {
        // A descent whose violations keep failing their replays has found rounding, and is given up.
        var replaysAllowed = filter.Replays + MostReplaysInADescent;
        double Margin(double[] genes)
        {
            if (filter.IsSettled || filter.Replays >= replaysAllowed)
                return double.PositiveInfinity;
            var varied = start.Varied(genes);
            return Judge(varied, varied.Run());
        }

        var (best, margin) = EvolutionStrategy.Minimize(Margin, start.Freedom, filter.IsSettled ? 0 : evaluations, random);
        return (start.Varied(best), margin);
    }

    private double Judge(Experiment experiment, Finding finding)
    {
        cancellation.ThrowIfCancellationRequested();
        return filter.Judge(experiment, finding);
    }
}
