namespace CgFunctional.Tests.Properties.Linear;

public class MultigridProperties
{
    [Property(MaxTest = 25)]
    public void A_cycle_is_symmetric_and_positive_on_any_number_of_threads(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var a = Graph(random);
        var (one, two) = (Preconditioners.Multigrid(a), Preconditioners.Multigrid(a, threads: 2));
        var (u, v) = (random.Vector(a.Order), random.Vector(a.Order));
        var (uu, vv) = (Dot(u, Cycle(one, u)), Dot(v, Cycle(one, v)));
        Assert.True(uu > 0 && vv > 0 && one.Levels.Length > 1);
        Assert.Equal(Dot(u, Cycle(one, v)), Dot(v, Cycle(one, u)), 1e-6 * Math.Sqrt(uu * vv));
        Assert.Equal(Cycle(one, u), Cycle(two, u));
    }

    [Property(MaxTest = 25)]
    public void Few_steps_solve_a_graph_whatever_its_weights(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var a = Graph(random);
        var result = Cg.Solve(a, random.Vector(a.Order), new SolveOptions { Preconditioner = Preconditioners.Multigrid(a) });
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
    private static SparseMatrix Graph(Random random)
    {
        var (side, decades) = (random.Next(40, 70), random.Between(0, 2));
        List<(int, int, double)> entries = [];
        for (var i = 0; i < side * side; i++)
        {
            entries.Add((i, i, 1e-3));
            foreach (var j in new[] { i % side > 0 ? i - 1 : -1, i - side }.Where(j => j >= 0 && random.Next(10) > 0))
            {
                var weight = Math.Pow(10, random.Between(-decades, decades));
                entries.AddRange([(i, i, weight), (j, j, weight), (i, j, -weight), (j, i, -weight)]);
            }
        }

        return SparseMatrix.FromEntries(side * side, entries);
    }
}
