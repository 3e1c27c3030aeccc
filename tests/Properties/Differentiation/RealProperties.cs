using System.Numerics;
using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Differentiation;

namespace CgFunctional.Tests.Properties.Differentiation;

public class RealProperties
{
    /// <summary>Each keeps its operands within a modest range, and within its domain.</summary>
    private static readonly (Func<Real, Real, Real> Taped, Func<Ball, Ball, Ball> Exact)[] Pieces =
    [
        ((a, b) => a + b, (a, b) => a + b),
        ((a, b) => a - 2 * b, (a, b) => a - Ball.From(2) * b),
        ((a, b) => a * b, (a, b) => a * b),
        ((a, b) => a / (2 + b * b), (a, b) => a / (Ball.From(2) + b * b)),
        ((a, b) => Real.Pow(1 + a * a, Real.Tanh(b)), (a, b) => Exactly.Apply(Op.Power, Ball.From(1) + a * a, Exactly.Apply(Op.Tanh, b))),
        ((a, b) => a < b ? a * a : -b, (a, b) => (a - b).Approximation < 0 ? a * a : Ball.From(-1) * b),
        (
            (a, b) => Real.Exp(-a * a) + Real.Sqrt(1 + b * b),
            (a, b) => Exactly.Apply(Op.Exp, Ball.From(-1) * a * a) + Exactly.Apply(Op.Hypot, Ball.From(1), b)
        ),
        ((a, _) => Real.Log(1 + a * a), (a, _) => Exactly.Apply(Op.LogP1, a * a)),
        .. new[] { Op.Min, Op.Max, Op.Hypot, Op.Abs }.Select(op => Piece(op, 0)),
        .. new[]
        {
            Op.Sin,
            Op.Cos,
            Op.Tan,
            Op.Atan,
            Op.Asin,
            Op.Acos,
            Op.Sinh,
            Op.Cosh,
            Op.Asinh,
            Op.Atanh,
            Op.ExpM1,
            Op.LogP1,
            Op.Erf,
            Op.Erfc,
        }.Select(op => Piece(op, 0)),
        .. new[] { Op.Acosh, Op.Log2, Op.Log10, Op.Cbrt }.Select(op => Piece(op, 2)),
    ];

    [Property(MaxTest = 60)]
    public void The_gradient_of_a_random_expression_is_that_of_differences_in_80_digits(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var (plan, x, direction, g) = (Plan(random), random.Vector(3), random.Vector(3), new double[3]);
        Objective.Differentiate(p => Run(plan, [.. p], k => Pieces[k].Taped)).Evaluate(x, g);
        var h = Ball.From(1e-30);
        Ball At(double side) =>
            Run(plan, [.. x.Select((v, i) => Exactly.Of(v) + Ball.From(side * direction[i]) * h)], k => Pieces[k].Exact);
        var exact = ((At(1) - At(-1)) / (h + h)).Approximation;
        Assert.Equal(exact, g.Zip(direction, (a, b) => a * b).Sum(), 1e-12 * (1 + Math.Abs(exact)));
    }

    [Property(MaxTest = 150)]
    public void A_sum_in_lanes_is_the_sum_of_a_loop(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var (plan, x, n, groups) = (Plan(random), random.Vector(4), random.Pick([0, 1, 7, 129, 5000]), random.Pick([1, 3, 40]));
        var (rows, column) = (Enumerable.Range(0, n).Select(_ => random.Vector(4)).ToArray(), random.Vector(n));
        Real Term(Real[] p, Real product, Real y) =>
            Run(plan, [p[(int)((y + 1) * groups / 2) % 4] * p[1], product, y], k => Pieces[k].Taped) * p[2];
        var (g, h) = (new double[4], new double[4]);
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
        var data = seed.ToRandom().Vector(300_000);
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
            double[] g = [0],
                h = [0];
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
        var (data, x, g, current) = (new Random(1).Vector(10_000), new double[] { 1, 2 }, new double[2], Array.Empty<Real>());
        Func<Real, Real> term = y => y < 0 ? Real.Exp(current[0] * y) : current[1] * y;
        var objective = Objective.Differentiate(p => (current = p)[0] * p[1] + Real.Sum(data, term));
        objective.Evaluate(x, g);
        var before = GC.GetAllocatedBytesForCurrentThread();
        objective.Evaluate(x, g);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>The operation on a/(1 + a²) + shift, and on b.</summary>
    private static (Func<Real, Real, Real>, Func<Ball, Ball, Ball>) Piece(Op op, double shift) =>
        (
            (a, b) => Real.Apply(op, a / (1 + a * a) + shift, op is Op.Min or Op.Max or Op.Hypot ? b : 0),
            (a, b) => Exactly.Apply(op, a / (Ball.From(1) + a * a) + Ball.From(shift), b)
        );

    /// <summary>Each step takes the last result, and any earlier one.</summary>
    private static (int Piece, int Other)[] Plan(Random random) =>
        [.. Enumerable.Range(2, 7).Select(k => (random.Next(random.Pick([8, Pieces.Length])), random.Next(k)))];

    private static T Run<T>((int Piece, int Other)[] plan, List<T> values, Func<int, Func<T, T, T>> piece)
    {
        foreach (var (which, other) in plan)
            values.Add(piece(which)(values[^1], values[other]));
        return values[^1];
    }
}
