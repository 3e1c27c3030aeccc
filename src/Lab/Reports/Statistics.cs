namespace CgFunctional.Lab.Reports;

internal static class Statistics
{
    private const int Resamples = 2000;
    private const int FewestFamilies = 5;
    private const int FamilyLetters = 5;

    /// <summary>NaN for no values.</summary>
    public static double GeometricMean(IEnumerable<double> values) =>
        PortableMath.Exp(values.Select(value => PortableMath.Log(value)).DefaultIfEmpty(double.NaN).Average());

    /// <summary>
    /// A problem's family: the first letters of its name, without "ext_" or "gen_". DIXMAANA to DIXMAANP are one piece of evidence, not
    /// sixteen.
    /// </summary>
    public static string Family(string problem)
    {
        var name = problem.ToUpperInvariant();
        if (name.StartsWith("EXT_", StringComparison.Ordinal) || name.StartsWith("GEN_", StringComparison.Ordinal))
            name = name[4..];
        return string.Concat(name.TakeWhile(char.IsLetter).Take(FamilyLetters));
    }

    /// <summary>
    /// The 95% percentile bootstrap interval of the geometric mean, resampling whole families; null with too few of them.
    /// </summary>
    public static Interval? Bootstrap(IReadOnlyList<(string Problem, double Ratio)> ratios)
    {
        // Where names do not tell families apart, each problem is its own.
        Func<string, string> family =
            ratios.Select(each => Family(each.Problem)).Distinct().Count() >= FewestFamilies ? Family : name => name;
        var groups = ratios
            .GroupBy(each => family(each.Problem), each => PortableMath.Log(each.Ratio))
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(logs => (Sum: logs.Sum(), Count: logs.Count()))
            .ToArray();
        if (groups.Length < FewestFamilies)
            return null;
        var random = new Random(1);
        var means = new double[Math.Clamp(20_000_000 / groups.Length / 100, 200, Resamples)];
        for (var i = 0; i < means.Length; i++)
        {
            var sum = 0.0;
            var count = 0;
            for (var draw = 0; draw < groups.Length; draw++)
            {
                var drawn = groups[random.Next(groups.Length)];
                sum += drawn.Sum;
                count += drawn.Count;
            }

            means[i] = PortableMath.Exp(sum / count);
        }

        Array.Sort(means);
        return new Interval(means[means.Length / 40], means[^(1 + means.Length / 40)]);
    }
}
