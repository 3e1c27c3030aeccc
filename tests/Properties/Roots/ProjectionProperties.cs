namespace CgFunctional.Tests.Properties.Roots;

public class ProjectionProperties
{
    /// <summary>Fejér monotonicity: it holds for any rule, since only the hyperplane moves x.</summary>
    [Property(MaxTest = 60)]
    public void The_distance_to_a_root_never_grows(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var n = random.Next(1, 9);
        var (root, start) = (random.Vector(n), random.Vector(n));
        var map = MonotoneMap(random, root);
        var options = new RootOptions
        {
            Rule = random.Pick([null, Rules.Fr, Rules.Hz]),
            Relaxation = random.Between(0.1, 1.9),
            Bounds = random.Pick([null, Bounds.Between(-1, 1)]),
        };
        var distances = Enumerable
            .Range(0, 15)
            .Select(steps => Distance([.. Cg.FindRoot(map, start, options with { MaxIterations = steps }).X], root))
            .ToList();
        Assert.All(distances.Zip(distances.Skip(1)), pair => Assert.True(pair.Item2 <= pair.Item1 + 1e-12));
        Assert.True(distances[^1] < distances[0]);
    }

    [Property(MaxTest = 60)]
    public void A_root_is_found_and_is_one(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var n = random.Next(1, 30);
        var map = MonotoneMap(random, random.Vector(n));
        var result = Cg.FindRoot(map, random.Vector(n), new RootOptions { Projection = Clamp });
        var value = new double[n];
        map([.. result.X], value);
        Assert.True(result.Succeeded && Distance(value, new double[n]) <= 1e-6 && result.X.All(x => Math.Abs(x) <= 1), result.Message);
    }

    [Property(MaxTest = 20)]
    public void Equations_with_no_feasible_root_never_converge(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var map = MonotoneMap(random, [2, .. random.Vector(3)]);
        Assert.False(Cg.FindRoot(map, random.Vector(4), new RootOptions { Projection = Clamp, MaxIterations = 500 }).Succeeded);
    }

    private static void Clamp(Span<double> x)
    {
        foreach (ref var entry in x)
            entry = Math.Clamp(entry, -1, 1);
    }

    private static double Distance(double[] a, double[] b) => Math.Sqrt(a.Select((entry, i) => (entry - b[i]) * (entry - b[i])).Sum());

    /// <summary>A skew matrix, and an increasing function of each entry with a kink at the root.</summary>
    private static LinearMap MonotoneMap(Random random, double[] root)
    {
        var rows = Array.ConvertAll(root, _ => random.Vector(root.Length));
        var slopes = Array.ConvertAll(root, _ => random.Between(0.5, 3));
        return (x, value) =>
        {
            for (var i = 0; i < root.Length; i++)
            {
                var own = x[i] - root[i];
                value[i] = slopes[i] * own + Math.Max(own, 0) + own * own * own;
                for (var j = 0; j < root.Length; j++)
                    value[i] += (rows[i][j] - rows[j][i]) * (x[j] - root[j]);
            }
        };
    }
}
