using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Samples projection steps on small linear monotone maps, for a violation of a claim or for an example of its hypotheses.
/// </summary>
internal static class ProjectionHunt
{
    private const int Steps = 6;
    private const int UsualRuns = 6000;
    private const int MostReplays = 200;

    /// <summary>A margin above minus this may be rounding.</summary>
    private const double Rounding = 1e-9;

    public static Verification Run(FormulaClaim claim, VerifyOptions options, CancellationToken cancellation)
    {
        var random = options.RandomFor(claim.Id);
        var count = 0L;
        var undefined = 0L;
        var worst = double.NaN;
        var replays = 0;
        for (var run = 0; run < (options.Runs ?? UsualRuns); run++)
        {
            cancellation.ThrowIfCancellationRequested();
            var setting = claim.Settings[run % claim.Settings.Length];
            foreach (var (stored, walk) in Sample(setting, random, Steps, size: 1))
            {
                if (walk.IsUndefined)
                {
                    undefined++;
                    break;
                }

                if (walk.Steps <= setting.Statement.Lookback)
                    continue;
                var margin = Enumerable.Range(0, claim.Conditions).Min(condition => setting.Margin(condition, walk));
                var fails = setting.Statement.Conditions.Any(condition => walk.Results[condition.Truth].Approximation == 0);
                var isWorthReplay = fails && (margin < -Rounding || run < MostReplays / 20);
                replays += isWorthReplay ? 1 : 0;
                if (isWorthReplay && replays <= MostReplays && Counterexample.Confirm(claim.Id, setting, stored) is { } found)
                    return new Verification(claim, Verdict.Refuted, count + 1, Math.Min(margin, 0), found);
                count++;
                worst = double.MinNumber(worst, Math.Max(margin, 0));
            }
        }

        var isClear = count >= Verification.LeastSteps && replays <= MostReplays && undefined <= count / 100;
        return new Verification(claim, isClear ? Verdict.Held : Verdict.Inconclusive, count, worst);
    }

    /// <summary>A random run after each of its steps, for as long as they meet the hypothesis. Its numbers have few digits.</summary>
    public static IEnumerable<(StoredRun Run, Walk<Binary64> Walk)> Sample(Setting setting, Random random, int steps, double size)
    {
        static double Short(double value) => Numbers.Parse(Numbers.Write(value, 2), "a value");
        var n = random.Next(1, 5);
        var unit = random.Pick([1, 1, 1, 0.01, 100]);
        var twist = random.Pick([0, 0.3, 3]);
        var function = new StoredFunction([.. Enumerable.Range(0, n).Select(_ => Short(unit * random.LogBetween(0.03, 10)))], []);
        var map = new StoredMap(
            [.. Enumerable.Range(0, n * (n - 1) / 2).Select(_ => Short(unit * twist * random.Between(0.01, 1)))],
            random.Pick([1, 1, 0.3, 1.5, 1.9])
        );
        var run = new StoredRun(
            [.. Enumerable.Range(0, n).Select(_ => Short(size * random.Pick([-1, 1]) * random.LogBetween(0.1, 10)))],
            [],
            function,
            Map: map
        );
        var walker = new ProjectionWalk<Binary64>(function, map, run.Start, setting.Hypothesis, setting.Statement, setting.Turn);
        while (run.Alphas.Length < steps)
        {
            // On a linear map the test holds up to a step that the diagonal alone gives.
            var d = walker.Walk[Basis.DNew];
            var longest =
                -walker.Walk.Slope.Approximation
                / d.Select((entry, i) => (function.Curvatures[i] + setting.Hypothesis.C1) * entry.Approximation * entry.Approximation)
                    .Sum();
            var alpha = longest > 0 && double.IsFinite(longest) ? Short(longest * random.Between(0.02, 0.97)) : 0;
            if (alpha == 0 || !walker.Step(alpha))
                yield break;
            run = run with { Alphas = run.Alphas.Add(alpha) };
            yield return (run, walker.Walk);
        }
    }
}
