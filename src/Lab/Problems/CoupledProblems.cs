using static CgFunctional.Lab.Problems.IrregularSums;
using static CgFunctional.Lab.Problems.Shapes;
using static CgFunctional.PortableMath;

namespace CgFunctional.Lab.Problems;

/// <summary>Test problems of any size whose variables are all linked.</summary>
internal static class CoupledProblems
{
    public static IEnumerable<TestProblem> All =>
        [
            Scalable(
                "almost_perturbed_quadratic",
                2,
                [0.5],
                Weighted(1).Plus(At(0, ^1, (a, b) => (Square(a + b) / 100, (a + b) / 50, (a + b) / 50)))
            ),
            Scalable("arwhead", 2, [1], WithHub(^1, 1, Engvall)),
            Scalable(
                "bdexp",
                3,
                [1],
                Triples(
                    (a, b, c) =>
                    {
                        double s = a + b;
                        double e = Exp(-c * s);
                        double along = e * (1 - c * s);
                        return (s * e, along, along, -s * s * e);
                    }
                )
            ),
            Scalable("bdqrtic", 5, [1], Bdqrtic),
            Scalable("broyden_tridiagonal", 2, [-1], Broyden),
            Scalable(
                "cosine",
                2,
                [1],
                Chain(
                    (a, b) =>
                    {
                        double t = a * a - b / 2;
                        double sine = Sin(t);
                        return (Cos(t), -2 * a * sine, sine / 2);
                    }
                )
            ),
            new("dixmaane", Dimensions.MultiplesOf(3), Repeating(2), Dixmaan),
            new(
                "dixmaang",
                Dimensions.MultiplesOf(3),
                Repeating(2),
                Chain(
                        (a, b) =>
                        {
                            var t = b + b * b;
                            return (0.125 * a * a * t * t, 0.25 * a * t * t, 0.25 * a * a * t * (1 + 2 * b));
                        }
                    )
                    .Plus(Dixmaan)
            ),
            Scalable("dqdrtic", 3, [3], Triples((a, b, c) => (a * a + 100 * b * b + 100 * c * c, 2 * a, 200 * b, 200 * c))),
            Scalable(
                "edensch",
                2,
                [0],
                Chain(
                        (a, b) =>
                        {
                            double u = a - 2;
                            double r = a * b - 2 * b;
                            return (Fourth(u) + r * r + Square(b + 1), 4 * Cube(u) + 2 * r * b, 2 * r * u + 2 * (b + 1));
                        }
                    )
                    .Plus((_, _) => 16)
            ),
            Scalable("engval1", 2, [2], Chain(Engvall)),
            new(
                "ext_penalty",
                Dimensions.From(2),
                (i, _) => i,
                Each((_, x) => (Square(x - 1), 2 * (x - 1))).ExceptLast().Plus(Sphere(0.25))
            ),
            Scalable("ext_qp1", 2, [1], Each((_, x) => (Square(x * x - 2), 4 * x * (x * x - 2))).ExceptLast().Plus(Sphere(0.5))),
            Scalable(
                "ext_qp2",
                2,
                [1],
                Each(
                        (_, x) =>
                        {
                            var r = x * x - Sin(x);
                            return (r * r, 2 * r * (2 * x - Cos(x)));
                        }
                    )
                    .ExceptLast()
                    .Plus(Sphere(100))
            ),
            Scalable(
                "ext_tridiagonal2",
                2,
                [1],
                Chain(
                    (a, b) =>
                    {
                        var r = a * b - 1;
                        return (r * r + 0.1 * (a + 1) * (b + 1), 2 * r * b + 0.1 * (b + 1), 2 * r * a + 0.1 * (a + 1));
                    }
                )
            ),
            Scalable("ext_trigonometric", 1, [0.2], Trigonometric),
            Scalable(
                "fletchcr",
                2,
                [0],
                Chain(
                    (a, b) =>
                    {
                        var r = b - a + 1 - a * a;
                        return (100 * r * r, -200 * r * (1 + 2 * a), 200 * r);
                    }
                )
            ),
            Scalable("gen_rosenbrock", 2, [-1.2, 1], Chain((a, b) => SeparableProblems.Rosenbrock(a, b))),
            Scalable("gen_tridiagonal1", 2, [2], Chain((a, b) => SeparableProblems.Tridiagonal(a, b))),
            Scalable("liarwhd", 1, [4], WithHub(0, 0, (a, first) =>
                {
                    var r = a * a - first;
                    return (4 * r * r + Square(a - 1), 16 * a * r + 2 * (a - 1), -8 * r);
                })),
            Scalable("nondia", 2, [-1], FirstNearOne.Plus(WithHub(0, 1, (a, first) =>
                    {
                        var r = first - a * a;
                        return (100 * r * r, -400 * a * r, 200 * r);
                    }))),
            Scalable("nondquar", 3, [1, -1], At(0, 1, Gap).Plus(Nondquar).Plus(At(^2, ^1, Gap))),
            Scalable("perturbed_quadratic", 1, [0.5], Weighted(1).Plus(SquaredSum(0.01))),
            Scalable("perturbed_quadratic_diagonal", 1, [0.5], SquaredSum(1).Plus(Weighted(0.01))),
            Scalable("staircase1", 1, [1], Staircase),
            Scalable("tridia", 2, [1], FirstNearOne.Plus(Tridia)),
        ];

    private static Summand FirstNearOne => At(0, 0, (a, _) => (Square(a - 1), 2 * (a - 1), 0));

    private static TestProblem Scalable(string name, int least, double[] start, Summand function) =>
        new(name, Dimensions.From(least), Repeating(start), function);

    private static (double, double, double) Gap(double a, double b) => (Square(a - b), 2 * (a - b), 2 * (b - a));

    private static (double, double, double) Engvall(double a, double b)
    {
        var r = a * a + b * b;
        return (3 - 4 * a + r * r, 4 * a * r - 4, 4 * b * r);
    }

    private static Summand Weighted(double weight) => Each((i, x) => (weight * i * x * x, 2 * weight * i * x));

    private static Summand SquaredSum(double weight) =>
        (x, g) =>
        {
            var sum = 0.0;
            foreach (var entry in x)
                sum += entry;
            for (var i = 0; g.IsWanted && i < x.Length; i++)
                g.Add(i, 2 * weight * sum);
            return weight * sum * sum;
        };

    private static Summand Sphere(double squaredRadius) =>
        (x, g) =>
        {
            var sum = 0.0;
            foreach (var entry in x)
                sum += entry * entry;
            for (var i = 0; g.IsWanted && i < x.Length; i++)
                g.Add(i, 4 * (sum - squaredRadius) * x[i]);
            return Square(sum - squaredRadius);
        };
}
