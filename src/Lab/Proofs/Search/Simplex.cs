namespace CgFunctional.Lab.Proofs.Search;

/// <summary>The simplex method with Bland's rule, on a small dense table. Nothing that is proved rests on it.</summary>
internal static class Simplex
{
    private const double Tiny = 1e-9;
    private const double Penalty = 1e5;

    /// <summary>The cheapest weights, none negative, at which the columns add up to the target; null if there are none.</summary>
    public static double[]? Cheapest(IReadOnlyList<double[]> columns, IReadOnlyList<double> costs, double[] target)
    {
        var m = target.Length;
        var n = columns.Count;
        double[][] rows =
        [
            .. target.Select(
                (goal, i) => columns.Select(column => column[i]).Append(goal).Select(entry => goal < 0 ? -entry : entry).ToArray()
            ),
        ];

        // Each row starts with an artificial weight, at a high cost, and that never returns once it has left.
        int[] basis = [.. Enumerable.Range(n, m)];
        double[] reduced = [.. costs.Append(0).Select((cost, j) => cost - Penalty * rows.Sum(row => row[j]))];
        for (var pivots = 0; pivots < 1000 && Array.FindIndex(reduced, 0, n, cost => cost < -1e-6) is var entering and >= 0; pivots++)
        {
            var candidates = Enumerable.Range(0, m).Where(i => rows[i][entering] > Tiny);
            if (
                candidates.OrderBy(i => Math.Round(rows[i][n] / rows[i][entering], 9)).ThenBy(i => basis[i]).FirstOrDefault(-1)
                is not (var leaving and >= 0)
            )
            {
                return null;
            }

            var pivot = rows[leaving] = [.. rows[leaving].Select(entry => entry / rows[leaving][entering])];
            foreach (var row in rows.Append(reduced).Where(row => row != pivot && row[entering] != 0))
            {
                var factor = row[entering];
                for (var j = 0; j <= n; j++)
                    row[j] -= factor * pivot[j];
            }

            basis[leaving] = entering;
        }

        return Enumerable.Range(0, m).Any(i => basis[i] >= n && rows[i][n] > Tiny)
            ? null
            : [.. Enumerable.Range(0, n).Select(j => Array.IndexOf(basis, j) is var i and >= 0 && rows[i][n] > Tiny ? rows[i][n] : 0)];
    }
}
