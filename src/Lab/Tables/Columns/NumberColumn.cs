using System.Runtime.CompilerServices;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Tables;

/// <summary>Reads a column as numbers. Every cell must be a number in the column's one unit, or be missing.</summary>
internal static class NumberColumn
{
    public static ColumnValues Read(Column column)
    {
        var verdict = column.Table.Marks.Of(column);
        var mark = MarkOf(column, verdict);
        var values = new double[column.Table.RowCount];
        var units = new Units(column);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Value(column, row, mark, out var unit);
            if (unit != units.Unit)
                units.Add(row, unit, values[row]);
        }

        return new ColumnValues(column, values, verdict is MarkVerdict.Assumed ? [.. units.Notes(), Assumption(mark)] : units.Notes());
    }

    /// <summary>The same, for a vector or a matrix, which can lack no value.</summary>
    public static ColumnValues ReadComplete(Column column)
    {
        var read = Read(column);
        RequireFinite(read);
        var missing = read.Values.AsSpan().IndexOf(double.NaN);
        return missing < 0 ? read : throw column.Error(missing, "is not a number, and no value may be missing.");
    }

    public static void RequireFinite(ColumnValues read)
    {
        var infinite = read.Values.AsSpan().IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        if (infinite >= 0)
            throw read.Column.Error(infinite, "is not a finite number.");
    }

    /// <exception cref="InputException">The table leaves the decimal mark in doubt.</exception>
    public static char MarkOf(Column column) => MarkOf(column, column.Table.Marks.Of(column));

    private static char MarkOf(Column column, MarkVerdict verdict) =>
        verdict switch
        {
            MarkVerdict.Known known => known.Mark,
            MarkVerdict.Assumed assumed => assumed.Mark,
            _ => throw Doubt(column),
        };

    private static int FirstInDoubt(Column column) => column.Rows.First(row => column[row].IsInDoubt);

    private static string Under(char mark, Column column, int row) => Numbers.Write(Numeral.ValueOf(column.Span(row), mark, out _));

    private static InputException Doubt(Column column)
    {
        var row = FirstInDoubt(column);
        return column.Error(
            row,
            $"is ambiguous, since its mark may be a thousands separator. It is {Under('.', column, row)} with --decimal point, "
                + $"and {Under(',', column, row)} with --decimal comma."
        );
    }

    private static string Assumption(char mark) =>
        $"No number shows the decimal mark, so 1{mark}050 would be read as 1.05; --decimal {(mark == '.' ? "comma" : "point")} makes it 1050.";

    /// <summary>NaN if it is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Value(Column column, int row, char mark, out string unit)
    {
        ref readonly var cells = ref column.Table[row];
        var cell = cells[column.Place];
        unit = "";
        if (cell.Kind != CellKind.Number)
            return column.IsMissing(row) ? double.NaN : throw NotANumber(column, row);
        var value = Numeral.ValueOf(cells.Span(cell), cell.Mark == MarkShown.Exact ? '.' : mark, out unit);
        return column.Table.Options.MissingMarkers.IsEmpty || !IsMarker(value, column, mark) ? value : double.NaN;
    }

    /// <summary>--missing=-999 covers -999.0 too.</summary>
    private static bool IsMarker(double value, Column column, char mark) =>
        column.Table.Options.MissingMarkers.Any(marker => Numeral.ValueOf(marker, mark, out _) == value);

    private static InputException NotANumber(Column column, int row) => column.Error(row, $"is not a number. {Remedy(column, row)}");

    private static string Remedy(Column column, int row)
    {
        var text = column.Span(row);
        var skip = $"leave the line out with --skip {column.Table[row].Lines}";
        if (text is ['(', .., ')'] or [>= '0' and <= '9', .., '-'])
            return "Write a negative number with a minus sign before it.";
        if (column.Kind == ColumnKind.Text)
            return text is [>= '0' and <= '9', ..] ? "Put any unit in the heading, and only the number here." : "The column holds text.";
        return column.Table.Need.Content == TableContent.Measurements
            ? $"If it marks a missing value, say so with --missing; or {skip}."
            : $"Mend it, or {skip}.";
    }

    /// <summary>The unit of a column's numbers. Zero is the same in all, and a sum of money may go without its sign.</summary>
    private sealed class Units(Column column)
    {
        private int firstRow;

        public string? Unit { get; private set; }

        public void Add(int row, string own, double value)
        {
            if (value == 0 || double.IsNaN(value))
                return;
            var isBareMoney = (own.Length == 0 && Unit != "%") || (Unit is "" && own != "%");
            if (Unit is not null && !isBareMoney)
            {
                throw column.Error(
                    row,
                    $"is not in the unit of '{Names.Shorten(column.Text(firstRow))}' above it. Use one unit in a column."
                );
            }

            if (string.IsNullOrEmpty(Unit))
            {
                Unit = own;
                firstRow = row;
            }
        }

        public string[] Notes() =>
            Unit switch
            {
                null or "" => [],
                "%" => [$"{column.Title} is in percent, and is read as a fraction: {column.Text(firstRow)} is {Fraction()}."],
                _ => [$"{column.Title} is in {Unit}."],
            };

        private string Fraction() => Under(MarkOf(column), column, firstRow);
    }
}
