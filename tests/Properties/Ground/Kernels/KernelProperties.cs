using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Ground.Kernels;

public class KernelProperties
{
    /// <summary>Every tail of a lane, and both sides of a block, a chunk and the threshold for threads. None can shrink.</summary>
    private static IEnumerable<int> Lengths =>
        Enumerable
            .Range(1, 70)
            .Concat(
                new[] { Blocks.Size, 2 * Blocks.Size, Blocks.ChunkSize, Blocks.ThreadedFrom }.SelectMany(edge =>
                    new[] { edge - 1, edge, edge + 1, edge + 11 }
                )
            );

    [Property(MaxTest = 3)]
    public void Reductions_match_plain_loops_at_every_length(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        foreach (var n in Lengths)
        {
            double[] g = random.Noise(n);
            double[] g0 = random.Noise(n);
            double[] d = random.Noise(n);
            double[] y = [.. g.Zip(g0, (a, b) => a - b)];
            var (p, max) = ProductsKernel.Measure(g, g0, d, threads: 1);
            var (dot, norms) = Vectors.Serial.DotAndNorms(g, d);
            (double, double[], double[])[] cases =
            [
                (p.GG, g, g),
                (p.GG0, g, g0),
                (p.GD, g, d),
                (p.GY, g, y),
                (p.G0G0, g0, g0),
                (p.G0D, g0, d),
                (p.G0Y, g0, y),
                (p.DD, d, d),
                (p.DY, d, y),
                (p.YY, y, y),
                (dot, g, d),
                (norms.Squared, g, g),
                (Vectors.Serial.Dot(g0, d), g0, d),
            ];
            foreach (var (actual, a, b) in cases)
                Assert.Equal(Bowl.Dot(a, b), actual, 1e-13 * n);
            Assert.Equal(g.Max(Math.Abs), max);
            Assert.Equal(max, norms.Max);
        }
    }

    [Property(MaxTest = 3)]
    public void Updates_match_plain_loops_at_every_length(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        foreach (var n in Lengths)
        {
            double[] g = random.Noise(n);
            double[] g0 = random.Noise(n);
            double[] d = random.Noise(n);
            double[] result = new double[n];
            Vectors.Serial.AddScaled(g, 0.3, d, result);
            Assert.True(g.Zip(d, (a, b) => Math.FusedMultiplyAdd(b, 0.3, a)).SequenceEqual(result));
            Vectors.Serial.Combine(new Direction(-2, 3, 5), g, d, g0, g, result);
            Assert.True(Enumerable.Range(0, n).All(i => Math.Abs(-2 * g[i] + 3 * d[i] + 5 * (g[i] - g0[i]) - result[i]) < 1e-14));
        }
    }

    [Property]
    public void A_NaN_anywhere_reaches_the_maximum(PositiveInt length, NonNegativeInt place)
    {
        var values = new double[length.Get];
        values[place.Get % length.Get] = double.NaN;
        Assert.Equal(double.NaN, Vectors.Serial.Measure(values).Max);
    }

    [Property(MaxTest = 4)]
    public void Threads_do_not_change_a_run(ThreadedRun run)
    {
        var problem = TestProblem.Named("tridia").Create(run.N);
        string Run(int memory, int threads) =>
            Cg.Minimize(
                problem.Objective,
                problem.Start.AsSpan(),
                new MinimizeOptions
                {
                    Memory = memory,
                    Threads = threads,
                    MaxIterations = 8,
                }
            ).Fingerprint;
        Assert.Equal(Run(0, 1), Run(0, run.Threads));
        Assert.Equal(Run(3, 1), Run(3, run.Threads));
    }

    public sealed class ThreadedRun(Choices draw) : Drawn(draw)
    {
        public int N { get; } = draw.Whole(Blocks.ThreadedFrom, Blocks.ThreadedFrom + 100_000);

        public int Threads { get; } = draw.Whole(2, 8);
    }
}
