namespace CgFunctional.Tests.Properties.Fitting;

public class FitProperties
{
    /// <summary>2,000 trials have a standard error of half a point.</summary>
    [Theory]
    [InlineData(6, false)]
    [InlineData(60, true)]
    public void Intervals_of_95_percent_cover_the_truth_that_often(int rows, bool isRobust)
    {
        var random = new Random(rows);
        var times = Enumerable.Range(0, rows).Select(i => 5.0 * i / rows).ToArray();
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        var options = new FitOptions { Loss = isRobust ? Loss.Huber(0.27) : Loss.Squared };
        var covered = Enumerable
            .Range(0, 2000)
            .Count(_ =>
                Cg.Fit(Decay, times, [.. times.Select(t => 10 * Math.Exp(-0.7 * t) + 0.2 * Normal())], [5, 1], options)
                    .Uncertainty.ConfidenceInterval(1)
                    is (Low: < 0.7, High: > 0.7)
            );
        Assert.InRange(covered / 2000.0, 0.933, 0.965);
    }

    [Property(MaxTest = 30)]
    public void Units_in_powers_of_two_change_no_step(NoisyDecay data)
    {
        double[] times = [.. data.Noise.Select((_, i) => i / 4.0)];
        double[] y = [.. times.Select((t, i) => 10 * Math.Exp(-0.7 * t) + data.Noise[i])];
        var unit = Math.ScaleB(1, data.ExponentOfUnit);
        var fit = Cg.Fit(Decay, times, y, [1, 2]);
        var scaled = Cg.Fit(Decay, [.. times.Select(t => t * unit)], [.. y.Select(v => v * unit)], [unit, 2 / unit]);
        Assert.Equal((fit.Iterations, fit.X[0], fit.X[1]), (scaled.Iterations, scaled.X[0] / unit, scaled.X[1] * unit));
    }

    [Property(MaxTest = 2)]
    public void Threads_change_no_bit(DoNotSize<int> seed)
    {
        var times = new Random(seed.Item).Noise(70_000);
        var noise = new Random(1).Noise(70_000);
        double[] y = [.. times.Select((t, i) => Math.Exp(-t) + noise[i])];
        Assert.Single(
            Enumerable
                .Range(1, 3)
                .Select(threads => Cg.Fit(Decay, times, y, [2, 2], new FitOptions { Threads = threads }).Fingerprint)
                .Distinct()
        );
    }

    private static Real Decay(Real[] p, Real t) => p[0] * Real.Exp(-p[1] * t);

    public sealed class NoisyDecay(Choices draw) : Drawn(draw)
    {
        public double[] Noise { get; } = draw.Vector(draw.Whole(4, 30));

        public int ExponentOfUnit { get; } = draw.Pick([1, -1]) * draw.Whole(0, 60);
    }
}
