namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>Chooses among the sizes that a file lists.</summary>
internal static class ListedSizes
{
    /// <summary>
    /// The listed values that give the number of variables nearest to <paramref name="n"/>. Lists of equal length are read side by side,
    /// as files write a mesh's two sides or the N and M that go together.
    /// </summary>
    public static Dictionary<string, double> Nearest(IEnumerable<ListedParameter> free, int n, Func<Dictionary<string, double>, int> count)
    {
        var best = new Dictionary<string, double>();
        var usual = count([]);
        var distance = Math.Abs(usual - n);
        foreach (var together in free.Where(parameter => parameter.IsInteger).GroupBy(parameter => parameter.Values.Length))
        {
            var rows = Enumerable
                .Range(0, together.Key)
                .Select(row => together.ToDictionary(parameter => parameter.Name, parameter => parameter.Values[row]));

            // From the smallest up, since counting a needlessly large one takes time.
            foreach (var row in rows.OrderBy(row => row.Values.Sum()).Take(100))
            {
                var size = Count(row);
                if (Math.Abs(size - n) < distance)
                {
                    best = row;
                    distance = Math.Abs(size - n);
                }

                if (size >= n)
                    break;
            }
        }

        return best;

        int Count(Dictionary<string, double> row)
        {
            try
            {
                return count(row);
            }
            catch (InputException)
            {
                // A listed size past the limits is no candidate.
                return int.MaxValue;
            }
        }
    }
}
