namespace CgFunctional.Tests.Properties.Linear;

public class MultigridProperties
{
    [Property(MaxTest = 25)]
    public void A_cycle_is_symmetric_and_positive_on_any_number_of_threads(Graph graph)
    {
        var a = graph.Laplacian;
        var one = Preconditioners.Multigrid(a);
        var two = Preconditioners.Multigrid(a, threads: 2);
        var u = graph.U;
        var v = graph.V;
        var uu = Dot(u, Cycle(one, u));
        var vv = Dot(v, Cycle(one, v));
        Assert.True(uu > 0 && vv > 0 && one.Levels.Length > 1);
        Assert.Equal(Dot(u, Cycle(one, v)), Dot(v, Cycle(one, u)), 1e-6 * Math.Sqrt(uu * vv));
        Assert.Equal(Cycle(one, u), Cycle(two, u));
    }

    [Property(MaxTest = 25)]
    public void Few_steps_solve_a_graph_whatever_its_weights(Graph graph)
    {
        var a = graph.Laplacian;
        var result = Cg.Solve(a, graph.U, new SolveOptions { Preconditioner = Preconditioners.Multigrid(a) });
        Assert.True(result is { Succeeded: true, Iterations: < 60 }, result.Message);
    }

    private static double[] Cycle(Preconditioner preconditioner, double[] r)
    {
        var z = new double[r.Length];
        preconditioner.Solve(r, z);
        return z;
    }

    private static double Dot(double[] a, double[] b) => a.Select((entry, i) => entry * b[i]).Sum();

    /// <summary>The Laplacian of a grid with edges missing and weights over up to four decades, with a leak at each node.</summary>
    public sealed class Graph : Drawn
    {
        public Graph(Choices draw)
            : base(draw)
        {
            Side = draw.Whole(40, 69);
            Decades = draw.Whole(0, 40) / 10.0;
            PercentMissing = draw.Whole(0, 15);
            var n = Side * Side;
            var luck = draw.Noise(2 * n);
            var exponents = draw.Noise(2 * n);
            List<(int, int, double)> entries = [.. Enumerable.Range(0, n).Select(i => (i, i, 1e-3))];
            foreach (var (edge, (i, j)) in Edges().Index())
            {
                var weight = Math.Pow(10, Decades / 2 * exponents[edge]);
                if (100 * Math.Abs(luck[edge]) >= PercentMissing)
                    entries.AddRange([(i, i, weight), (j, j, weight), (i, j, -weight), (j, i, -weight)]);
            }

            Laplacian = SparseMatrix.FromEntries(n, entries);
            U = draw.Noise(n);
            V = draw.Noise(n);
        }

        public int Side { get; }

        public double Decades { get; }

        public int PercentMissing { get; }

        internal SparseMatrix Laplacian { get; }

        internal double[] U { get; }

        internal double[] V { get; }

        private IEnumerable<(int I, int J)> Edges() =>
            from i in Enumerable.Range(0, Side * Side)
            from j in new[] { i % Side > 0 ? i - 1 : -1, i - Side }
            where j >= 0
            select (i, j);
    }
}
