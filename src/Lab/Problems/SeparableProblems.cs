using static CgFunctional.Lab.Problems.Shapes;
using static CgFunctional.PortableMath;

namespace CgFunctional.Lab.Problems;

/// <summary>Test problems that are sums over single variables, or over disjoint pairs or fours.</summary>
internal static class SeparableProblems
{
    public static Summand Wood { get; } =
        Fours(
            (a, b, c, d) =>
            {
                double r = a * a - b;
                double s = c * c - d;
                var f =
                    100 * r * r
                    + Square(a - 1)
                    + 90 * s * s
                    + Square(1 - c)
                    + 10.1 * (Square(b - 1) + Square(d - 1))
                    + 19.8 * (b - 1) * (d - 1);
                return (
                    f,
                    400 * a * r + 2 * (a - 1),
                    -200 * r + 20.2 * (b - 1) + 19.8 * (d - 1),
                    360 * c * s - 2 * (1 - c),
                    -180 * s + 20.2 * (d - 1) + 19.8 * (b - 1)
                );
            }
        );

    public static IEnumerable<TestProblem> All =>
        [
            new("diagonal1", Dimensions.From(1), (_, n) => 1.0 / n, Each((i, x) => ExpMinus(i, x))),
            new("diagonal2", Dimensions.From(1), (i, _) => 1.0 / i, Each((i, x) => ExpMinus(1 / i, x))),
            Single("diagonal3", 1, (i, x) =>
            {
                var e = Exp(x);
                return (e - i * Sin(x), e - i * Cos(x));
            }),
            Single("diagonal5", 1.1, (_, x) => (Math.Abs(x) + Log(1 + Exp(-2 * Math.Abs(x))), Tanh(x))),
            Single("diagonal7", 1, (_, x) =>
            {
                var (f, a) = ExpMinus(2, x);
                return (f - x * x, a - 2 * x);
            }),
            Single("hager", 1, (i, x) => ExpMinus(Math.Sqrt(i), x)),
            Single("power", 1, (i, x) => (Square(i * x), 2 * i * i * x)),
            Single("quartc", 2, (_, x) => (Fourth(x - 1), 4 * Cube(x - 1))),
            Single("raydan1", 1, (i, x) =>
            {
                var (f, a) = ExpMinus(1, x);
                return (i / 10 * f, i / 10 * a);
            }),
            Single("raydan2", 1, (_, x) => ExpMinus(1, x)),
            new("qf1", Dimensions.From(1), Repeating(1), Each((i, x) => (i * x * x / 2, i * x)).Plus(MinusLast)),
            new(
                "qf2",
                Dimensions.From(1),
                Repeating(0.5),
                Each((i, x) => (i * Square(x * x - 1) / 2, 2 * i * x * (x * x - 1))).Plus(MinusLast)
            ),
            Paired("diagonal4", [1], (a, b) => ((a * a + 100 * b * b) / 2, a, 100 * b)),
            Paired("ext_bd1", [0.1], (a, b) =>
            {
                double r = a * a + b * b - 2;
                double e = Exp(a - 1);
                double s = e - b;
                return (r * r + s * s, 4 * a * r + 2 * s * e, 4 * b * r - 2 * s);
            }),
            Paired("ext_beale", [1, 0.8], (a, b) =>
            {
                double u = 1 - b;
                double v = 1 - b * b;
                double w = 1 - Cube(b);
                double r = 1.5 - a * u;
                double s = 2.25 - a * v;
                double t = 2.625 - a * w;
                return (r * r + s * s + t * t, -2 * (r * u + s * v + t * w), 2 * a * (r + 2 * s * b + 3 * t * b * b));
            }),
            Paired("ext_cliff", [0, -1], (a, b) =>
            {
                var e = Exp(20 * (a - b));
                return (Square((a - 3) / 100) - (a - b) + e, (a - 3) / 5000 - 1 + 20 * e, 1 - 20 * e);
            }),
            Paired("ext_freudenstein_roth", [0.5, -2], (a, b) =>
            {
                double r = -13 + a + ((5 - b) * b - 2) * b;
                double s = -29 + a + ((b + 1) * b - 14) * b;
                return (r * r + s * s, 2 * (r + s), 2 * (r * (10 * b - 3 * b * b - 2) + s * (3 * b * b + 2 * b - 14)));
            }),
            Paired("ext_hiebert", [0], (a, b) =>
            {
                var r = a * b - 50000;
                return (Square(a - 10) + r * r, 2 * (a - 10) + 2 * r * b, 2 * r * a);
            }),
            Paired("ext_himmelblau", [1], (a, b) =>
            {
                double r = a * a + b - 11;
                double s = a + b * b - 7;
                return (r * r + s * s, 4 * a * r + 2 * s, 2 * r + 4 * b * s);
            }),
            Paired("ext_maratos", [1.1, 0.1], (a, b) =>
            {
                var r = a * a + b * b - 1;
                return (a + 100 * r * r, 1 + 400 * a * r, 400 * b * r);
            }),
            Paired("ext_psc1", [3, 0.1], (a, b) =>
            {
                var r = a * a + b * b + a * b;
                return (r * r + Square(Sin(a)) + Square(Cos(b)), 2 * r * (2 * a + b) + Sin(2 * a), 2 * r * (2 * b + a) - Sin(2 * b));
            }),
            Paired("ext_rosenbrock", [-1.2, 1], (a, b) => Rosenbrock(a, b)),
            Paired("ext_tet", [0.1], (a, b) =>
            {
                double u = Exp(a + 3 * b - 0.1);
                double v = Exp(a - 3 * b - 0.1);
                double w = Exp(-a - 0.1);
                return (u + v + w, u + v - w, 3 * (u - v));
            }),
            Paired("ext_tridiagonal1", [2], (a, b) => Tridiagonal(a, b)),
            Paired("ext_white_holst", [-1.2, 1], (a, b) =>
            {
                var r = b - Cube(a);
                return (100 * r * r + Square(1 - a), -600 * a * a * r - 2 * (1 - a), 200 * r);
            }),
            Paired("himmelbg", [1.5], (a, b) =>
            {
                double q = 2 * a * a + 3 * b * b;
                double e = Exp(-a - b);
                return (q * e, (4 * a - q) * e, (6 * b - q) * e);
            }),
            new(
                "ext_miele_cantrell",
                Dimensions.MultiplesOf(4),
                Repeating(1, 2, 2, 2),
                Fours(
                    (a, b, c, d) =>
                    {
                        double e = Exp(a);
                        double r = e - b;
                        double s = b - c;
                        double t = Tan(c - d);
                        double fifth = 600 * Fourth(s) * s;
                        double turn = 4 * Cube(t) * (1 + t * t);
                        return (
                            r * r + 100 * Square(Cube(s)) + Fourth(t) + Square(Fourth(a)),
                            2 * r * e + 8 * Fourth(a) * Cube(a),
                            fifth - 2 * r,
                            turn - fifth,
                            -turn
                        );
                    }
                )
            ),
            new(
                "ext_powell",
                Dimensions.MultiplesOf(4),
                Repeating(3, -1, 0, 1),
                Fours(
                    (a, b, c, d) =>
                    {
                        double r = a + 10 * b;
                        double s = c - d;
                        double t = b - 2 * c;
                        double u = a - d;
                        return (
                            r * r + 5 * s * s + Fourth(t) + 10 * Fourth(u),
                            2 * r + 40 * Cube(u),
                            20 * r + 4 * Cube(t),
                            10 * s - 8 * Cube(t),
                            -10 * s - 40 * Cube(u)
                        );
                    }
                )
            ),
            new("ext_wood", Dimensions.MultiplesOf(4), Repeating(-3, -1), Wood),
        ];

    private static Summand MinusLast => At(^1, ^1, (a, _) => (-a, -1, 0));

    public static (double, double, double) Rosenbrock(double a, double b)
    {
        var r = b - a * a;
        return (100 * r * r + Square(1 - a), -400 * a * r - 2 * (1 - a), 200 * r);
    }

    public static (double, double, double) Tridiagonal(double a, double b)
    {
        double r = a + b - 3;
        double s = a - b + 1;
        return (r * r + Fourth(s), 2 * r + 4 * Cube(s), 2 * r - 4 * Cube(s));
    }

    private static (double, double) ExpMinus(double slope, double x)
    {
        var e = Exp(x);
        return (e - slope * x, e - slope);
    }

    private static TestProblem Single(string name, double start, Func<double, double, (double, double)> term) =>
        new(name, Dimensions.From(1), Repeating(start), Each(term));

    private static TestProblem Paired(string name, double[] start, Func<double, double, (double, double, double)> term) =>
        new(name, Dimensions.MultiplesOf(2), Repeating(start), Pairs(term));
}
