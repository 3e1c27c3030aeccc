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
        var pattern = OffDiagonal.Of(a);
        var rows = Enumerable.Range(0, a.Order);
        var telling = pattern.IsAbove || pattern.IsBelow ? rows.Where(row => pattern.InRow[row]) : rows.Where(row => diagonal[row] != 0);
        var sign = telling.Any() && telling.All(row => diagonal[row] < 0) ? -1 : 1;
        var flaw = isMirrored && Array.TrueForAll(a.Values, double.IsFinite) ? null : FindFlaw(a, diagonal, IsFixed);
        return new Structure(diagonal, [.. rows.Where(IsFixed)], sign, flaw);

        bool IsFixed(int row)
        {
            if (pattern.InRow[row])
                return false;

            // A triangle is far more often half of a symmetric matrix than a system with boundary rows.
            if (pattern.InColumn[row])
                return pattern.IsAbove && pattern.IsBelow && diagonal[row] != 0;
            return diagonal[row] == 0 || (sign < 0 && diagonal[row] > 0);
        }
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
        for (var row = 0; row < a.Order; row++)
        {
            if (isFixed[row])
                Add(row, 1);
            for (var k = a.Starts[row]; k < a.Starts[row + 1] && !isFixed[row]; k++)
            {
                if (!isFixed[a.Columns[k]])
                    Add(a.Columns[k], Sign * a.Values[k]);
            }

            starts[row + 1] = columns.Count;
        }

        return new SparseRows(starts, [.. columns], [.. values]);

        void Add(int column, double value)
        {
            columns.Add(column);
            values.Add(value);
        }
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

    /// <summary>Where a matrix has entries off its diagonal: in which rows, in which columns, and on which sides.</summary>
    private readonly record struct OffDiagonal(bool[] InRow, bool[] InColumn, bool IsAbove, bool IsBelow)
    {
        public static OffDiagonal Of(SparseRows a)
        {
            var inRow = new bool[a.Order];
            var inColumn = new bool[a.Order];
            var isAbove = false;
            var isBelow = false;
            for (var row = 0; row < a.Order; row++)
            {
                for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
                {
                    var column = a.Columns[k];
                    if (column == row || a.Values[k] == 0)
                        continue;
                    inRow[row] = true;
                    inColumn[column] = true;
                    isAbove |= column > row;
                    isBelow |= column < row;
                }
            }

            return new OffDiagonal(inRow, inColumn, isAbove, isBelow);
        }
    }
}
