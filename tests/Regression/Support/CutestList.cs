using System.Globalization;

namespace CgFunctional.Tests.Regression.Support;

/// <summary>The rows of a folder's problems.csv, each with the problem that it names. The benchmarks share this file.</summary>
internal static class CutestList
{
    public static IEnumerable<(string[] Row, Problem Problem)> Read(string folder) =>
        from line in File.ReadLines(Path.Combine(folder, "problems.csv")).Skip(1)
        let row = line.Split(',')
        let parameters = row[2]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => double.Parse(pair[1], CultureInfo.InvariantCulture))
        select (row, Sif.Read(Path.Combine(folder, "sif", $"{row[0]}.SIF"), parameters));
}
