using System.Collections.Immutable;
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
        var tally = new Tally(Checked: 0, Undefined: 0, Replays: 0, WorstMargin: double.NaN);
        for (var run = 0; run < (options.Runs ?? UsualRuns); run++)
        {
            cancellation.ThrowIfCancellationRequested();
            var setting = claim.Settings[run % claim.Settings.Length];
            foreach (var (stored, walk) in Sample(setting, random, Steps, size: 1))
            {
                if (walk.IsUndefined)
                {
                    tally = tally with { Undefined = tally.Undefined + 1 };
                    break;
                }

                if (walk.Steps <= setting.Statement.Lookback)
                    continue;
                var margin = Enumerable.Range(0, claim.Conditions).Min(condition => setting.Margin(condition, walk));
                var isSuspect = IsWorthReplay(setting, walk, margin, run);
                tally = tally.After(margin, isSuspect);
                if (isSuspect && tally.Replays <= MostReplays && Counterexample.Confirm(claim.Id, setting, stored) is { } found)
                    return new Verification(claim, Verdict.Refuted, tally.Checked, Math.Min(margin, 0), found);
            }
        }

        return new Verification(claim, tally.IsClear ? Verdict.Held : Verdict.Inconclusive, tally.Checked, tally.WorstMargin);
    }

    /// <summary>A random run after each of its steps, for as long as they meet the hypothesis. Its numbers have few digits.</summary>
    public static IEnumerable<(StoredRun Run, Walk<Binary64> Walk)> Sample(Setting setting, Random random, int steps, double size)
    {
        var n = random.Next(1, 5);
        var (function, map) = DrawMap(random, n);
        var start = ShortNumbers(n, () => size * random.Pick([-1, 1]) * random.LogBetween(0.1, 10));
        var run = new StoredRun(start, [], function, Map: map);
        var walker = new ProjectionWalk<Binary64>(function, map, run.Start, setting.Hypothesis, setting.Statement, setting.Turn);
        while (run.Alphas.Length < steps)
        {
            var longest = LongestStep(walker.Walk, function, setting.Hypothesis.C1);
            var alpha = longest > 0 && double.IsFinite(longest) ? Short(longest * random.Between(0.02, 0.97)) : 0;
            if (alpha == 0 || !walker.Step(alpha))
                yield break;
            run = run with { Alphas = run.Alphas.Add(alpha) };
            yield return (run, walker.Walk);
        }
    }

    /// <summary>A failure that may be rounding is replayed only in the first few runs, or such failures would use up the replays.</summary>
    private static bool IsWorthReplay(Setting setting, Walk<Binary64> walk, double margin, int run)
    {
        var fails = setting.Statement.Conditions.Any(condition => walk.Results[condition.Truth].Approximation == 0);
        return fails && (margin < -Rounding || run < MostReplays / 20);
    }

    /// <summary>A positive diagonal matrix, and a skew one to add to it.</summary>
    private static (StoredFunction Diagonal, StoredMap Map) DrawMap(Random random, int n)
    {
        var unit = random.Pick([1, 1, 1, 0.01, 100]);
        var twist = random.Pick([0, 0.3, 3]);
        var diagonal = ShortNumbers(n, () => unit * random.LogBetween(0.03, 10));
        var skew = ShortNumbers(n * (n - 1) / 2, () => unit * twist * random.Between(0.01, 1));
        var relaxation = random.Pick([1, 1, 0.3, 1.5, 1.9]);
        return (new StoredFunction(diagonal, []), new StoredMap(skew, relaxation));
    }

    /// <summary>On a linear map the search's test holds up to a step that the diagonal alone gives.</summary>
    private static double LongestStep(Walk<Binary64> walk, StoredFunction diagonal, double c1)
    {
        var terms = walk[Basis.DNew].Select((entry, i) => (diagonal.Curvatures[i] + c1) * entry.Approximation * entry.Approximation);
        return -walk.Slope.Approximation / terms.Sum();
    }

    private static ImmutableArray<double> ShortNumbers(int count, Func<double> draw) =>
        [.. Enumerable.Range(0, count).Select(_ => Short(draw()))];

    private static double Short(double value) => Numbers.Parse(Numbers.Write(value, 2), "a value");

    /// <summary>The steps on which the claim was checked, was undefined, or seemed to fail.</summary>
    private readonly record struct Tally(long Checked, long Undefined, int Replays, double WorstMargin)
    {
        public bool IsClear => Checked >= Verification.LeastSteps && Replays <= MostReplays && Undefined <= Checked / 100;

        public Tally After(double margin, bool isSuspect) =>
            this with
            {
                Checked = Checked + 1,
                Replays = isSuspect ? Replays + 1 : Replays,
                WorstMargin = double.MinNumber(WorstMargin, Math.Max(margin, 0)),
            };
    }
}
