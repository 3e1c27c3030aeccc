using System.Collections.Immutable;

namespace CgFunctional.Lab.Functions;

/// <summary>
/// Functions of one or two variables with round numbers, simplest first. Shrinking tries them before it takes a function apart, since
/// a run can change so much with one term or digit that small changes alone get stuck far from a plain counterexample.
/// </summary>
internal static class PlainFunctions
{
    private static readonly double[] Stiffnesses = [2, 3, 5, 10, 20, 100, 1000];
    private static readonly double[] Distances = [1, 2, 3, 5, 10, 30, 100];
    private static readonly ImmutableArray<SmoothFunction> All = [new([1], [], [1]), .. Quadratics(1), .. Curved(), .. Quadratics(-1)];

    public static bool Contains(SmoothFunction f) => All.Contains(f);

    /// <summary>Those before f in the list, or all if it is not in it, that are of no wider a class than f.</summary>
    public static IEnumerable<SmoothFunction> SimplerThan(SmoothFunction f) =>
        All.TakeWhile(plain => plain != f).Where(plain => IsInClassOf(f, plain));

    private static bool IsInClassOf(SmoothFunction f, SmoothFunction plain) =>
        (plain.IsConvex || !f.IsConvex)
        && (plain.Ridges.IsEmpty || !f.Ridges.IsEmpty)
        && (plain.Curvatures.Min() > 0 || f.Curvatures.Min() < 0);

    private static IEnumerable<SmoothFunction> Quadratics(double soft) =>
        from stiff in Stiffnesses
        from far in Distances
        select new SmoothFunction([soft, stiff], [], [far, 1]);

    /// <summary>A bowl with one bend, which stands off its centre.</summary>
    private static IEnumerable<SmoothFunction> Curved() =>
        from n in Enumerable.Range(1, 2)
        from kind in new[] { RidgeKind.Hyperbola, RidgeKind.Logistic, RidgeKind.Dip }
        from weight in new[] { 1.0, 10, 100 }
        from far in Distances
        select n == 1
            ? new SmoothFunction(
                [1],
                [
                    new Ridge(
                        kind,
                        weight,
                        [
                            [1, 1],
                        ]
                    ),
                ],
                [far]
            )
            : new SmoothFunction(
                [1, 2],
                [
                    new Ridge(
                        kind,
                        weight,
                        [
                            [1, 1, 1],
                        ]
                    ),
                ],
                [far, 1]
            );
}
