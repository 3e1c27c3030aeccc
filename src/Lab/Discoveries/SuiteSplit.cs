using CgFunctional.Lab.Reports;

namespace CgFunctional.Lab.Discoveries;

/// <summary>A suite split by family, so that no rule is reported on a relative of a problem that shaped or chose it.</summary>
internal sealed record SuiteSplit(List<Problem> Search, List<Problem> Choice, List<Problem> Report)
{
    /// <summary>Half of the families to search on, from two starts each, and a quarter for each other part, from four.</summary>
    /// <exception cref="InputException">There are too few problems.</exception>
    public static SuiteSplit Of(Suite suite, int seed)
    {
        List<Problem> free = [.. suite.Problems.Where(problem => problem.Bounds is null)];
        var families = free.GroupBy(problem => Statistics.Family(problem.Name)).ToList();
        families = families.Count >= 4 ? families : [.. free.GroupBy(problem => problem.Name)];
        if (families.Count < 3)
        {
            throw new InputException(
                $"A search needs at least 3 problems without bounds, to search, choose and report on; the suite has {families.Count}."
            );
        }

        var dealt = families
            .OrderBy(family => Fingerprints.OfText(FormattableString.Invariant($"{seed} {family.Key}")), StringComparer.Ordinal)
            .Index()
            .ToLookup(each => each.Index % 4 % 3, each => each.Item);
        List<Problem> Part(int number, int starts) =>
            [
                .. dealt[number]
                    .SelectMany(family => family)
                    .SelectMany(problem => Enumerable.Range(0, starts).Select(start => Moved(problem, start))),
            ];
        return new SuiteSplit(Part(0, starts: 2), Part(1, starts: 4), Part(2, starts: 4));
    }

    /// <summary>From its own start, or with each entry moved by up to 2%.</summary>
    private static Problem Moved(Problem problem, int start)
    {
        var random = new Random(start);
        return start == 0
            ? problem
            : problem with
            {
                Name = $"{problem.Name}#{start + 1}",
                Start = [.. problem.Start.Select(x => x + 0.04 * (random.NextDouble() - 0.5) * (x == 0 ? 0.1 : x))],
            };
    }
}
