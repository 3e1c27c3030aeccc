namespace CgFunctional.Tests.Properties.Roots;

public class ProjectionProperties
{
    /// <summary>Fejér monotonicity: it holds for any rule, since only the hyperplane moves x.</summary>
    [Property(MaxTest = 60)]
    public void The_distance_to_a_root_never_grows(Projections run)
    {
        var (map, start, root) = run.Equations;
        var options = new RootOptions
        {
            Rule = run.Rule,
            Relaxation = run.Relaxation,
            Bounds = run.IsBounded ? Bounds.Between(-1, 1) : null,
        };
        var distances = Enumerable
            .Range(0, 15)
            .Select(steps => Distance([.. Cg.FindRoot(map, start, options with { MaxIterations = steps }).X], root))
            .ToList();
        Assert.All(distances.Zip(distances.Skip(1)), pair => Assert.True(pair.Item2 <= pair.Item1 + 1e-12));
        Assert.True(distances[^1] < distances[0] || start.SequenceEqual(root));
    }

    [Property(MaxTest = 60)]
    public void A_root_is_found_and_is_one(MonotoneEquations equations)
    {
        var (map, start, _) = equations;
        var n = start.Length;
        var result = Cg.FindRoot(map, start, new RootOptions { Projection = Clamp });
        var value = new double[n];
        map([.. result.X], value);
        Assert.True(result.Succeeded && Distance(value, new double[n]) <= 1e-6 && result.X.All(x => Math.Abs(x) <= 1), result.Message);
    }

    [Property(MaxTest = 20)]
    public void Equations_with_no_feasible_root_never_converge(RootOutside drawn)
    {
        var (map, start, _) = drawn.Equations;
        Assert.False(Cg.FindRoot(map, start, new RootOptions { Projection = Clamp, MaxIterations = 500 }).Succeeded);
    }

    private static void Clamp(Span<double> x)
    {
        foreach (ref var entry in x)
            entry = Math.Clamp(entry, -1, 1);
    }

    private static double Distance(double[] a, double[] b) => Math.Sqrt(a.Select((entry, i) => (entry - b[i]) * (entry - b[i])).Sum());

    /// <summary>A skew matrix, and an increasing function of each entry with a kink at the root.</summary>
    public sealed class MonotoneEquations : Drawn
    {
        public MonotoneEquations(Choices draw)
            : this(draw, draw.Vector(draw.Whole(1, 29))) { }

        public MonotoneEquations(Choices draw, double[] root)
            : base(draw)
        {
            Root = root;
            Start = draw.Vector(root.Length);
            Slopes = draw.Vector(root.Length, 0.5, 3);
            Rows = draw.Repeat(root.Length, row => row.Vector(root.Length));
        }

        public double[] Root { get; }

        public double[] Start { get; }

        public double[] Slopes { get; }

        /// <summary>The skew matrix is this less its transpose.</summary>
        public double[][] Rows { get; }

        public void Deconstruct(out LinearMap map, out double[] start, out double[] root) => (map, start, root) = (Map, Start, Root);

        private void Map(ReadOnlySpan<double> x, Span<double> value)
        {
            for (var i = 0; i < Root.Length; i++)
            {
                var own = x[i] - Root[i];
                value[i] = Slopes[i] * own + Math.Max(own, 0) + own * own * own;
                for (var j = 0; j < Root.Length; j++)
                    value[i] += (Rows[i][j] - Rows[j][i]) * (x[j] - Root[j]);
            }
        }
    }

    public sealed class Projections(Choices draw) : Drawn(draw)
    {
        public MonotoneEquations Equations { get; } = new(draw, draw.Vector(draw.Whole(1, 8)));

        public Rule? Rule { get; } = draw.Pick([null, Rules.Fr, Rules.Hz]);

        public double Relaxation { get; } = draw.Number(0.1, 1.9);

        public bool IsBounded { get; } = draw.OneIn(2);
    }

    public sealed class RootOutside(Choices draw) : Drawn(draw)
    {
        public MonotoneEquations Equations { get; } = new(draw, [2, .. draw.Vector(draw.Whole(0, 3))]);
    }
}
