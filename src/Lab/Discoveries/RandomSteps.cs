using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Discoveries;

/// <summary>The cheapest tests of a rule: its values on fixed steps, and whether random Wolfe steps can spoil its descent.</summary>
internal static class RandomSteps
{
    private const int Runs = 1500;
    private const int StepsInARun = 4;

    private static readonly Products[] Typical = Draw(200);

    /// <summary>Equal for two ways of writing one rule.</summary>
    public static string Signature(Rule rule) =>
        Fingerprints.OfText(
            string.Concat(
                Typical
                    .Select(rule.Direction)
                    .Select(mix => FormattableString.Invariant($"{Shown(mix.G + mix.Y)} {Shown(mix.D)} {Shown(mix.Y)};"))
            )
        );

    /// <summary>
    /// The built-in rule whose directions are nearest, by the mean of the gap between them as a fraction of their lengths.
    /// </summary>
    public static Rule Nearest(Rule rule) =>
        Rules
            .All.OrderBy(known =>
                Typical.Average(p =>
                {
                    var a = rule.Direction(p);
                    var b = known.Direction(p);
                    var gap = new Direction(a.G - b.G, a.D - b.D, a.Y - b.Y).SquaredLength(p) / (a.SquaredLength(p) + b.SquaredLength(p));
                    return double.IsFinite(gap) ? Math.Sqrt(Math.Abs(gap)) : 1;
                })
            )
            .First();

    /// <summary>
    /// Whether g·dnew ≤ −c‖g‖² after every step of some short runs, in which each gradient is any that Wolfe's conditions allow.
    /// </summary>
    public static bool Descends(Rule rule, double c, LineSearch wolfe)
    {
        var random = new Random(1);
        for (var run = 0; run < Runs; run++)
        {
            double[] g0 = [1, 0, 0];
            double[] d = [-1, 0, 0];
            for (var step = 0; step < StepsInARun; step++)
            {
                var (g, p) = Step(random, g0, d, wolfe, spread: run % 2 == 0 ? 3 : 1e3);
                var mix = rule.Direction(p);
                if (!(mix.G * p.GG + mix.D * p.GD + mix.Y * p.GY <= -c * p.GG + 1e-9 * (Math.Abs(mix.D * p.GD) + Math.Abs(mix.Y * p.GY))))
                    return false;
                d = [.. g.Select((entry, i) => mix.G * entry + mix.D * d[i] + mix.Y * (entry - g0[i]))];
                g0 = g;
                if (!(Dot(g0, d) < -1e-6 * Math.Sqrt(Dot(g0, g0) * Dot(d, d))))
                    break;
            }
        }

        return true;
    }

    private static (double[] G, Products Products) Step(Random random, double[] g0, double[] d, LineSearch wolfe, double spread)
    {
        var slope0 = Dot(g0, d);
        var dd = Dot(d, d);
        var size = Math.Sqrt(Dot(g0, g0)) * random.LogBetween(1 / spread, spread);
        var slope =
            random.Next(2) == 0 ? slope0 * wolfe.C2 * random.Between(-1, 1) : slope0 * (wolfe.C2 - random.LogBetween(1 / spread, spread));
        var along = random.Next(3) == 0 ? random.Normal() * size / Math.Sqrt(Dot(g0, g0)) : 0;
        double[] free = [.. g0.Select(entry => along * entry + size * random.Normal() * (along == 0 ? 1 : 0.05))];
        var shift = (slope - Dot(free, d)) / dd;
        double[] g = [.. free.Select((entry, i) => entry + shift * d[i])];
        return (g, Products.Of(g, g0, d) with { F = slope0 * Math.Max(wolfe.C1, random.LogBetween(0.5 / spread, 0.5 * spread)), N = 3 });
    }

    private static Products[] Draw(int count)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    Step(
                        random,
                        [1, 0, 0],
                        [-random.LogBetween(0.5, 2), random.LogBetween(0.1, 10), 0],
                        LineSearch.Wolfe(1e-4, 0.9),
                        i % 4 == 0 ? 30 : 3
                    ).Products
                ),
        ];
    }

    private static string Shown(double value) => Math.Abs(value) < 1e-12 ? "0" : Files.Numbers.Write(value, 7);

    private static double Dot(double[] a, double[] b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
