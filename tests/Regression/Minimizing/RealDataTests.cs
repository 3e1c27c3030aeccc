namespace CgFunctional.Tests.Regression.Minimizing;

public class RealDataTests
{
    [PublicDataTheory]
    [InlineData("brca.csv", 1, 1, 53.794611230483)]
    [InlineData("banknote_authentication.csv", 0, 0, 24.945329501503)]
    public void Logistic_regression_on_raw_features_reaches_the_minimum(string file, int headings, double penalty, double minimum)
    {
        var rows = File.ReadLines(Paths.PublicData($"classification/{file}"))
            .Skip(headings)
            .Select(line => line.Split(',')[headings..])
            .Select(cells => (Features: cells[..^1].Select(Paths.Number).Prepend(1).ToArray(), Label: cells[^1] is "M" or "1" ? 1.0 : 0))
            .ToList();
        var result = Cg.Minimize(
            (w, gradient) =>
            {
                var loss = gradient[0] = 0;
                for (var j = 1; j < w.Length; j++)
                {
                    loss += penalty * w[j] * w[j] / 2;
                    gradient[j] = penalty * w[j];
                }

                foreach (var (features, label) in rows)
                {
                    var z = 0.0;
                    for (var j = 0; j < w.Length; j++)
                        z += w[j] * features[j];
                    loss += Math.Max(z, 0) + Math.Log(1 + Math.Exp(-Math.Abs(z))) - label * z;
                    var residual = 1 / (1 + Math.Exp(-z)) - label;
                    for (var j = 0; j < w.Length; j++)
                        gradient[j] += residual * features[j];
                }

                return loss;
            },
            new double[rows[0].Features.Length]
        );
        Assert.Equal(MinimizeStatus.Converged, result.Status);
        Assert.Equal(minimum, result.Value, 1e-9 * minimum);
    }

    [PublicDataTheory]
    [InlineData(false, 54)]
    [InlineData(true, 48)]
    public void Every_NIST_fit_gets_a_true_status(bool byValues, int leastAccurate)
    {
        var accurate = 0;
        foreach (var (set, start) in NistSet.ReadAll(Paths.PublicData("nist")).SelectMany(set => set.Starts.Select(start => (set, start))))
        {
            var objective = byValues ? set.Objective.ByValues() : set.Objective;
            var result = Cg.Minimize(objective, start, new MinimizeOptions { MaxEvaluations = 20_000 });
            var digits = set.CorrectDigits(result);
            Assert.True(result.Succeeded || digits < 6, $"{set.Name}: {result}");
            if (result.Succeeded && digits < 4)
            {
                // Another local minimum, then: a run from nearby does no better.
                var again = Cg.Minimize(set.Objective, [.. result.X.Select((b, i) => b * (1 + 1e-4 * Math.Sin(i + 1)))]);
                Assert.True(again.Value >= result.Value * (1 - 1e-6), $"{set.Name}: {result}, but {again}");
            }

            accurate += digits >= 4 ? 1 : 0;
        }

        Assert.InRange(accurate, leastAccurate, 54);
    }
}
