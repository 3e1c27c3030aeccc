namespace CgFunctional.Pure.Linear;

/// <summary>Groups of four rows with much the same columns, as the unknowns of one finite element node have.</summary>
internal static class RowGroups
{
    public const int Size = 4;

    /// <summary>Neighbours tried for each place in a group, which keeps the work linear in the entries.</summary>
    private const int Tried = 16;

    /// <summary>Each row not yet taken gathers the neighbours that add least to its columns. Only the last group can be short.</summary>
    public static List<(int[] Rows, int Width)> Of(SparseRows a, int[] order)
    {
        var groups = new List<(int[], int)>();
        var isTaken = new bool[a.Order];
        var seenIn = new int[a.Order];
        var columns = new List<int>();
        for (var (next, left) = (0, a.Order); left > 0; left -= Size)
        {
            var rows = new int[Math.Min(Size, left)];
            var stamp = groups.Count + 1;
            columns.Clear();
            for (var member = 0; member < rows.Length; member++)
            {
                while (isTaken[order[next]])
                    next++;
                var best = order[next];
                var least = int.MaxValue;
                var tried = 0;
                for (var k = 0; k < columns.Count && tried < Tried; k++)
                {
                    if (isTaken[columns[k]])
                        continue;
                    var cost = 0;
                    foreach (var column in a.ColumnsOf(columns[k]))
                        cost += seenIn[column] == stamp ? -1 : 2;
                    best = cost < least ? columns[k] : best;
                    least = Math.Min(cost, least);
                    tried += 1;
                }

                rows[member] = best;
                isTaken[best] = true;
                foreach (var column in a.ColumnsOf(best))
                {
                    if (seenIn[column] != stamp)
                        columns.Add(column);
                    seenIn[column] = stamp;
                }
            }

            groups.Add((rows, columns.Count));
        }

        return groups;
    }
}
