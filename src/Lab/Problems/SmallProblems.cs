using static CgFunctional.Lab.Problems.Shapes;
using static CgFunctional.PortableMath;

namespace CgFunctional.Lab.Problems;

/// <summary>The problems of fixed size, from Moré, Garbow and Hillstrom, "Testing unconstrained optimization software".</summary>
internal static class SmallProblems
{
    private static readonly double[] BardY = [.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39];
    private static readonly double[] KowalikY = [.1957, .1947, .1735, .16, .0844, .0627, .0456, .0342, .0323, .0235, .0246];
    private static readonly double[] KowalikU = [4, 2, 1, .5, .25, .167, .125, .1, .0833, .0714, .0625];

    /// <summary>Returns residual i, from 1, and writes its derivatives.</summary>
    private delegate double Residual(int i, ReadOnlySpan<double> x, Span<double> row);

    public static IEnumerable<TestProblem> All => [LeastSquares("bard", [1, 1, 1], 15, (i, x, row) =>
            {
                double v = 16 - i;
                double w = Math.Min(i, v);
                double below = v * x[1] + w * x[2];
                return Put(row, BardY[i - 1] - x[0] - i / below, -1, i * v / Square(below), i * w / Square(below));
            }), LeastSquares("biggs_exp6", [1, 2, 1, 1, 1, 1], 13, (i, x, row) =>
            {
                double t = i / 10.0;
                double a = Exp(-t * x[0]);
                double b = Exp(-t * x[1]);
                double c = Exp(-t * x[4]);
                return Put(
                    row,
                    x[2] * a - x[3] * b + x[5] * c - Exp(-t) + 5 * Exp(-10 * t) - 3 * Exp(-4 * t),
                    -t * x[2] * a,
                    t * x[3] * b,
                    a,
                    -b,
                    -t * x[5] * c,
                    c
                );
            }), LeastSquares("box3d", [0, 10, 20], 10, (i, x, row) =>
            {
                double t = i / 10.0;
                double a = Exp(-t * x[0]);
                double b = Exp(-t * x[1]);
                double c = Exp(-t) - Exp(-10 * t);
                return Put(row, a - b - x[2] * c, -t * a, t * b, -c);
            }), LeastSquares("brown_badly_scaled", [1, 1], 3, (i, x, row) => i switch
                {
                    1 => Put(row, x[0] - 1e6, 1, 0),
                    2 => Put(row, x[1] - 2e-6, 0, 1),
                    _ => Put(row, x[0] * x[1] - 2, x[1], x[0]),
                }), LeastSquares("brown_dennis", [25, 5, -5, -1], 20, (i, x, row) =>
            {
                double t = i / 5.0;
                double a = x[0] + t * x[1] - Exp(t);
                double b = x[2] + x[3] * Sin(t) - Cos(t);
                return Put(row, a * a + b * b, 2 * a, 2 * a * t, 2 * b, 2 * b * Sin(t));
            }), LeastSquares("helical_valley", [-1, 0, 0], 3, (i, x, row) =>
            {
                double squared = Square(x[0]) + Square(x[1]);
                double radius = Math.Sqrt(squared);
                double turn = Atan(x[1] / x[0]) / Math.Tau + (x[0] < 0 ? 0.5 : 0);
                return i switch
                {
                    1 => Put(row, 10 * (x[2] - 10 * turn), 100 * x[1] / (Math.Tau * squared), -100 * x[0] / (Math.Tau * squared), 10),
                    2 => Put(row, 10 * (radius - 1), 10 * x[0] / radius, 10 * x[1] / radius, 0),
                    _ => Put(row, x[2], 0, 0, 1),
                };
            }), LeastSquares("jennrich_sampson", [0.3, 0.4], 10, (i, x, row) =>
            {
                double a = Exp(i * x[0]);
                double b = Exp(i * x[1]);
                return Put(row, 2 + 2 * i - a - b, -i * a, -i * b);
            }), LeastSquares("kowalik_osborne", [0.25, 0.39, 0.415, 0.39], 11, (i, x, row) =>
            {
                double u = KowalikU[i - 1];
                double below = u * u + u * x[2] + x[3];
                double ratio = (u * u + u * x[1]) / below;
                return Put(row, KowalikY[i - 1] - x[0] * ratio, -ratio, -x[0] * u / below, x[0] * ratio * u / below, x[0] * ratio / below);
            }), LeastSquares("powell_badly_scaled", [0, 1], 2, (i, x, row) => i == 1 ? Put(row, 1e4 * x[0] * x[1] - 1, 1e4 * x[1], 1e4 * x[0]) : Put(row, Exp(-x[0]) + Exp(-x[1]) - 1.0001, -Exp(-x[0]), -Exp(-x[1]))), new("wood", Dimensions.Exactly(4), Repeating(-3, -1), SeparableProblems.Wood)];

    private static double Put(Span<double> row, double residual, params ReadOnlySpan<double> derivatives)
    {
        derivatives.CopyTo(row);
        return residual;
    }

    private static TestProblem LeastSquares(string name, double[] start, int residuals, Residual residual) =>
        new(name, Dimensions.Exactly(start.Length), Repeating(start), (x, g) =>
        {
            Span<double> row = stackalloc double[x.Length];
            var sum = 0.0;
            for (var i = 1; i <= residuals; i++)
            {
                var r = residual(i, x, row);
                sum += r * r;
                for (var j = 0; j < row.Length; j++)
                    g.Add(j, 2 * r * row[j]);
            }

            return sum;
        });
}
