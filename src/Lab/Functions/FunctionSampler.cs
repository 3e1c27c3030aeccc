using System.Collections.Immutable;

namespace CgFunctional.Lab.Functions;

internal enum Family
{
    /// <summary>Quadratics in one or two variables with small whole numbers, which make the plainest counterexamples.</summary>
    Plain,
    PlainIndefinite,
    Quadratic,
    Convex,
    Nonconvex,
    Indefinite,
}

/// <summary>Draws functions over a wide range of dimension, scale and conditioning.</summary>
internal static class FunctionSampler
{
    public static double Between(this Random random, double least, double most) => least + (most - least) * random.NextDouble();

    public static double LogBetween(this Random random, double least, double most) =>
        PortableMath.Exp(random.Between(PortableMath.Log(least), PortableMath.Log(most)));

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * PortableMath.Log(1 - random.NextDouble())) * PortableMath.Cos(Math.Tau * random.NextDouble());

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>The same draw, for a list written in place, which then costs no allocation.</summary>
    public static T Pick<T>(this Random random, ReadOnlySpan<T> items) => items[random.Next(items.Length)];

    public static SmoothFunction Draw(Random random, Family family)
    {
        if (family is Family.Plain or Family.PlainIndefinite)
        {
            // The soft variable starts further out, by up to the power that gives both the same share of the first line's curvature.
            double soft = family == Family.Plain ? 1 : -1;
            double stiff = random.Pick([2.0, 3, 4, 5, 10, 100]);
            var far = Math.Ceiling(random.Pick([0.5, 1, 1, 1.1, 2, 5]) * PortableMath.Pow(stiff, random.Pick([0, 0.5, 1, 1.5])));
            return random.Next(4) == 0
                ? new SmoothFunction([soft], [], [random.Pick([1.0, 1, 10])])
                : new SmoothFunction([soft, stiff], [], [far, random.Pick([1.0, 1, 1, 3])]);
        }

        var n = random.Pick([1, 2, 2, 2, 2, 3, 3, 4, 5, 8]);
        double scale = random.LogBetween(1e-3, 1e3);
        double condition = random.LogBetween(1, random.Next(2) == 0 ? 1e2 : 1e6);
        double width = random.LogBetween(1e-2, 1e2);
        var curvatures = Repeat(n, () => scale * random.LogBetween(1, condition));
        var start = StartFor(random, curvatures, width);
        if (family == Family.Indefinite)
            curvatures = curvatures.SetItem(0, -curvatures[0]);
        var ridges = family switch
        {
            Family.Quadratic => 0,
            Family.Indefinite => random.Next(3),
            _ => random.Next(1, 4),
        };
        return new SmoothFunction(
            curvatures,
            [
                .. Enumerable
                    .Range(0, ridges)
                    .Select(i => DrawRidge(random, start, scale, width, family == Family.Convex || (i > 0 && random.Next(2) == 0))),
            ],
            start
        );
    }

    /// <summary>A quadratic with f and x each multiplied by a power of ten.</summary>
    public static SmoothFunction InOtherUnits(Random random, SmoothFunction quadratic)
    {
        var unit = double.Exp10(random.Next(-12, 13));
        return new SmoothFunction(quadratic.Curvatures, [], [.. quadratic.Start.Select(x => x * unit)]).Scaled(
            double.Exp10(random.Next(-12, 13))
        );
    }

    /// <summary>
    /// Between equal entries, equal energies and equal gradients. The last lets the gradient grow in a step, which strains most lemmas.
    /// </summary>
    public static ImmutableArray<double> StartFor(Random random, ImmutableArray<double> curvatures, double width)
    {
        double tilt = random.Between(0, 1.5);
        double least = curvatures.Min();
        return
        [
            .. curvatures.Select(c => width * (random.Next(2) * 2 - 1) * random.LogBetween(0.1, 3) * PortableMath.Pow(least / c, tilt)),
        ];
    }

    private static ImmutableArray<double> Repeat(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    /// <summary>A term that bends between the start and the origin, with a pull comparable to the quadratic's.</summary>
    private static Ridge DrawRidge(Random random, ImmutableArray<double> start, double scale, double width, bool convex)
    {
        var kind = convex
            ? random.Pick([RidgeKind.Logistic, RidgeKind.Hyperbola, RidgeKind.LogSumExp])
            : random.Pick([RidgeKind.Dip, RidgeKind.Dip, RidgeKind.Hyperbola]);
        var sharpness = random.LogBetween(0.3, 100);
        var sign =
            convex ? 1
            : kind == RidgeKind.Hyperbola || random.Next(2) == 0 ? -1
            : 1;

        // A wall is flat at the start and very steep beyond, so a step can end on a gradient far larger than it began with.
        var isWall = kind is RidgeKind.Logistic or RidgeKind.LogSumExp && random.Next(2) == 0;
        ImmutableArray<double> Form()
        {
            var normal = Repeat(start.Length, () => random.Normal() * sharpness / width);
            var atStart = normal.Select((a, i) => a * start[i]).Sum();
            var offset = -atStart * random.Between(-0.2, 1.2);
            return isWall
                ? [.. normal.Select(a => -Math.Sign(atStart) * a * 30), 30 * Math.Abs(atStart) * random.NextDouble() - 10]
                : [.. normal, offset + random.Normal()];
        }

        var weight = sign * scale * width * width / sharpness * random.LogBetween(0.05, 200);
        return new Ridge(kind, weight, [.. Enumerable.Range(0, Ridge.FormCount(kind)).Select(_ => Form())]);
    }
}
