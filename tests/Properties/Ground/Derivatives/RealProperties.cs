using System.Numerics;
using CgFunctional.Lab.Precision;

namespace CgFunctional.Tests.Properties.Ground.Derivatives;

public class RealProperties
{
    [Property(MaxTest = 60)]
    public void The_gradient_of_a_random_expression_is_that_of_differences_in_80_digits(ExpressionOnLine drawn)
    {
        var direction = drawn.Direction;
        var g = new double[3];
        Objective.Differentiate(p => drawn.Expression.Taped(p)).Evaluate(drawn.X, g);
        var h = Ball.From(1e-30);
        Ball At(double side) => drawn.Expression.Exact([.. drawn.X.Select((v, i) => Exactly.Of(v) + Ball.From(side * direction[i]) * h)]);
        var exact = ((At(1) - At(-1)) / (h + h)).Approximation;
        Assert.Equal(exact, g.Zip(direction, (a, b) => a * b).Sum(), 1e-12 * (1 + Math.Abs(exact)));
    }

    [Property(MaxTest = 150)]
    public void A_sum_in_lanes_is_the_sum_of_a_loop(SumOverRows sum)
    {
        var x = sum.X;
        var rows = sum.Rows;
        var column = sum.Column;
        var n = column.Length;
        Real Term(Real[] p, Real product, Real y) =>
            sum.Expression.Taped([p[(int)((y + 1) * sum.Groups / 2) % 4] * p[1], product, y]) * p[2];
        var g = new double[4];
        var h = new double[4];
        var f = Objective.Differentiate(p => Real.Sum(rows, column, (row, y) => Term(p, Real.Dot(row, p), y))).Evaluate(x, g);
        var looped = Objective.Differentiate(p =>
            rows.Index().Sum(row => Term(p, p.Select((v, j) => v * row.Item[j]).Sum(), column[row.Index]))
        );
        Assert.Equal(looped.Evaluate(x, h), f, 1e-11 * (n + Math.Abs(f)));
        Assert.All(g.Zip(h), pair => Assert.Equal(pair.First, pair.Second, 1e-11 * (n + Math.Abs(pair.First))));
    }

    [Property(MaxTest = 2)]
    public void Threads_change_no_bit(DoNotSize<int> seed)
    {
        var data = new Random(seed.Item).Noise(300_000);
        data[280_000] = 5;
        var objective = Objective.Differentiate(p => Real.Sum(data, y => y > 2 ? p[1] * p[1] : Real.Exp(p[0] * y) + Real.Pow(p[1] - y, 2)));
        string Solved(int threads) =>
            Cg.Minimize(objective, [1, 1], new MinimizeOptions { Threads = threads, MaxIterations = 4 }).Fingerprint;
        Assert.Single(Enumerable.Range(1, 3).AsParallel().Select(Solved).Distinct());
    }

    [Fact]
    public void Edges_give_what_a_user_would_expect()
    {
        static double Slope(Func<Real, Real> f, double x)
        {
            double[] g = [0];
            double[] h = [0];
            Objective.Differentiate(p => f(p[0])).Evaluate([x], g);
            Objective.Differentiate(p => Real.Sum([0.0, 0], y => f(p[0] + y))).Evaluate([x], h);
            Assert.Equal(2 * g[0], h[0], 1e-12);
            return g[0];
        }

        Assert.All([2, 2.5, 3, 0], (double power) => Assert.Equal(0, Slope(x => Real.Pow(x, power), 0)));
        Assert.Equal(1, Slope(x => Real.Pow(x, 1), 0));
        Assert.Equal(0, Slope(x => Real.Pow(0, x) + Real.Abs(x - 1) + x * Real.Sqrt(x - 1) * 0, 1));
        Assert.Equal(1, Slope(x => Real.Min(x, x), 1));
        Assert.Equal(2, Slope(x => Real.Sqrt(x) * x is var root && x > 0 ? root : 2 * x, -1));
        Assert.Equal(-0.5772156649015329, Slope(Real.LogGamma, 1), 1e-14);
    }

    [Fact]
    public void A_generic_model_has_one_value_on_doubles_and_on_reals()
    {
        static T Model<T>(T[] p)
            where T : IFloatingPointIeee754<T> => T.Sqrt(T.CreateChecked(2) + p[0] * p[0]) + T.Max(p[1], T.One) / T.Pi;
        Assert.Equal(Model([0.3, 2.0]), Objective.Differentiate(Model).Evaluate([0.3, 2], new double[2]));
    }

    [Fact]
    public void A_number_kept_from_another_call_is_an_error()
    {
        Real? kept = null;
        var objective = Objective.Differentiate(p => p[1] * (kept ??= p[0]));
        objective.Evaluate([1, 2], new double[2]);
        Assert.Contains(
            "another call",
            Assert.Throws<InvalidOperationException>(() => objective.Evaluate([1, 2], new double[2])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_steady_call_allocates_nothing()
    {
        var data = new Random(1).Noise(10_000);
        var x = new double[] { 1, 2 };
        var g = new double[2];
        var current = Array.Empty<Real>();
        Func<Real, Real> term = y => y < 0 ? Real.Exp(current[0] * y) : current[1] * y;
        var objective = Objective.Differentiate(p => (current = p)[0] * p[1] + Real.Sum(data, term));
        objective.Evaluate(x, g);
        var before = GC.GetAllocatedBytesForCurrentThread();
        objective.Evaluate(x, g);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    public sealed class ExpressionOnLine(Choices draw) : Drawn(draw)
    {
        public Expression Expression { get; } = new(draw);

        /// <summary>Its entries differ, so that it does not shrink onto the kink of a min or a max.</summary>
        public double[] X { get; } = [.. draw.Vector(3).Select((x, i) => x + (i + 1) / 1000.0)];

        public double[] Direction { get; } = draw.Vector(3);
    }

    public sealed class SumOverRows : Drawn
    {
        public SumOverRows(Choices draw)
            : base(draw)
        {
            Expression = new Expression(draw);
            X = draw.Vector(4);
            Groups = draw.Pick([1, 3, 40]);
            Column = draw.Noise(draw.Pick([0, 1, 7, 129, 5000]));
            Rows = [.. draw.Noise(4 * Column.Length).Chunk(4)];
        }

        public Expression Expression { get; }

        public double[] X { get; }

        /// <summary>The column sorts the rows into so many groups, which read different parameters.</summary>
        public int Groups { get; }

        public double[] Column { get; }

        public double[][] Rows { get; }
    }
}
