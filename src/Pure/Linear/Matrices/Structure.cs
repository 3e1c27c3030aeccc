namespace CgFunctional.Pure.Linear;

/// <summary>What a matrix's entries say about how to solve with it.</summary>
/// <param name="Diagonal">Its diagonal.</param>
/// <param name="Fixed">The rows that decide their own unknown, as a boundary row of the identity does, or that are empty.</param>
/// <param name="Sign">−1 if the diagonal of the other rows is negative, and otherwise 1.</param>
/// <param name="Flaw">An entry of the other rows and columns that is not finite, or differs from its mirror image.</param>
internal sealed record Structure(double[] Diagonal, int[] Fixed, int Sign, Asymmetry? Flaw)
{
    /// <summary>The diagonal of the positive definite matrix that CG works with.</summary>
    public double[] PositiveDiagonal { get; } = Fixed.Length == 0 && Sign > 0 ? Diagonal : Turn(Diagonal, Fixed, Sign);

    /// <summary>A matrix that <paramref name="isMirrored"/> from one triangle needs no search for each entry's image.</summary>
    public static Structure Of(SparseRows a, bool isMirrored = false)
    {
        var diagonal = a.Diagonal();
        var hasNeighbours = new bool[a.Order];
        var isNeighbour = new bool[a.Order];
        var above = false;
        var below = false;
        for (var row = 0; row < a.Order; row++)
        {
            for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
            {
                if (a.Columns[k] is var column && column != row && a.Values[k] != 0)
                {
                    hasNeighbours[row] = true;
                    isNeighbour[column] = true;
                    above = above || column > row;
                    below = below || column < row;
                }
            }
        }

        var rows = Enumerable.Range(0, a.Order);
        var telling = above || below ? rows.Where(row => hasNeighbours[row]) : rows.Where(row => diagonal[row] != 0);
        var sign = telling.Any() && telling.All(row => diagonal[row] < 0) ? -1 : 1;

        // A triangle is far more often half of a symmetric matrix than a system with boundary rows.
        bool IsFixed(int row) =>
            !hasNeighbours[row]
            && (isNeighbour[row] ? above && below && diagonal[row] != 0 : diagonal[row] == 0 || (sign < 0 && diagonal[row] > 0));
        var flaw = isMirrored && Array.TrueForAll(a.Values, double.IsFinite) ? null : FindFlaw(a, diagonal, IsFixed);
        return new Structure(diagonal, [.. rows.Where(IsFixed)], sign, flaw);
    }

    /// <summary>The matrix that CG works with: the signs turned if need be, and the identity in the fixed rows and columns.</summary>
    public SparseRows Positive(SparseRows a)
    {
        if (Fixed.Length == 0 && Sign > 0)
            return a;
        var isFixed = new bool[a.Order];
        Array.ForEach(Fixed, row => isFixed[row] = true);
        var starts = new int[a.Order + 1];
        var columns = new List<int>(a.Columns.Length);
        var values = new List<double>(a.Columns.Length);
        for (var row = 0; row < a.Order; starts[++row] = columns.Count)
        {
            for (var k = a.Starts[row]; k < a.Starts[row + 1] && !isFixed[row]; k++)
            {
                if (isFixed[a.Columns[k]])
                    continue;
                columns.Add(a.Columns[k]);
                values.Add(Sign * a.Values[k]);
            }

            if (!isFixed[row])
                continue;
            columns.Add(row);
            values.Add(1);
        }

        return new SparseRows(starts, [.. columns], [.. values]);
    }

    private static double[] Turn(double[] diagonal, int[] fixedRows, int sign)
    {
        var turned = Array.ConvertAll(diagonal, entry => sign * entry);
        Array.ForEach(fixedRows, row => turned[row] = 1);
        return turned;
    }

    private static Asymmetry? FindFlaw(SparseRows a, double[] diagonal, Func<int, bool> isFixed)
    {
        for (var row = 0; row < a.Order; row++)
        {
            for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
            {
                var column = a.Columns[k];
                var value = a.Values[k];
                if (
                    Asymmetry.Between(row, column, value, a.At(column, row), diagonal) is { } flaw
                    && !(isFixed(column) && double.IsFinite(value))
                )
                {
                    return flaw;
                }
            }
        }

        return null;
    }
}
