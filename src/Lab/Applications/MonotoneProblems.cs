using CgFunctional.Lab.Problems;
using CgFunctional.Pure.Ground;
using static CgFunctional.PortableMath;

namespace CgFunctional.Lab.Applications;

/// <summary>The monotone equations that papers use, each from two constant starts and three uneven ones.</summary>
internal static class MonotoneProblems
{
    /// <summary>Entry i, from 1, given x there and the sum of its two neighbours.</summary>
    private delegate double Entry(double x, double neighbours, int i, int n);

    private static readonly (string Name, Entry F)[] All =
    [
        ("exponential", (x, _, _, _) => Exp(x) - 1),
        ("sine", (x, _, _, _) => 2 * x - Sin(Math.Abs(x))),
        ("logarithm", (x, _, _, n) => Log(x + 1) - x / n),
        ("exponential-linear", (x, _, _, _) => Exp(x) + x - 1),
        ("graded", (x, _, i, n) => (double)i / n * Exp(x) - 1),
        ("cosine", (x, sides, _, n) => x - Exp(Cos((x + sides) / (n + 1)))),
        ("shifted-sine", (x, _, _, _) => x - Sin(Math.Abs(x - 1))),
        ("laplacian", (x, sides, _, _) => 2 * x - sides + Exp(x) - 1),
        ("tridiagonal", (x, sides, _, _) => sides + 2.5 * x - 1),
        ("min-max", (x, _, _, _) => Math.Min(Math.Min(Math.Abs(x), x * x), Math.Max(Math.Abs(x), x * x * x))),
    ];

    private static readonly (string Name, Func<int, int, double> At)[] Starts =
    [
        ("0.1", (_, _) => 0.1),
        ("2", (_, _) => 2),
        ("1/i", (i, _) => 1.0 / i),
        ("i/n", (i, n) => (double)i / n),
        ("random", (i, _) => 2 * Math.Abs(Scatter.At(i)) - 1),
    ];

    public static IEnumerable<Problem> AtSize(int n) =>
        from problem in All
        from start in Starts
        select new Equations(Map(problem.F), problem.Name == "shifted-sine" ? OnCappedSum : NotNegative).ToProblem(
            $"{problem.Name} from {start.Name}",
            Enumerable.Range(1, n).Select(i => start.At(i, n))
        );

    public static void NotNegative(Span<double> x) => System.Numerics.Tensors.TensorPrimitives.Max(x, 0, x);

    private static LinearMap Map(Entry entry) =>
        (x, values) =>
        {
            for (var i = 0; i < x.Length; i++)
                values[i] = entry(x[i], (i > 0 ? x[i - 1] : 0) + (i + 1 < x.Length ? x[i + 1] : 0), i + 1, x.Length);
        };

    /// <summary>
    /// On x ≥ −1 with Σx ≤ n: the nearest point is max(x − λ, −1), and Newton's method finds λ in a few steps from below.
    /// </summary>
    private static void OnCappedSum(Span<double> x)
    {
        var shift = 0.0;
        var before = -1.0;
        while (shift > before)
        {
            var sum = 0.0;
            var free = 0;
            foreach (var value in x)
            {
                sum += Math.Max(value - shift, -1);
                free += value - shift > -1 ? 1 : 0;
            }

            before = shift;
            shift += Math.Max(sum - x.Length, 0) / Math.Max(free, 1);
        }

        foreach (ref var value in x)
            value = Math.Max(value - shift, -1);
    }
}
