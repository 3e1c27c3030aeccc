using System.Globalization;

namespace CgFunctional.Lab.Tables;

/// <summary>A first row of numbers that may name the columns, as pandas writes 0, 1, 2 where it was given no names.</summary>
internal static class NumericHeader
{
    /// <summary>An empty corner over a column of labels, and then numbers that count, or that repeat those labels.</summary>
    public static bool IsCertain(IEnumerable<Row> data)
    {
        var first = data.First();
        if (first.Width < 2 || !HasCorner(data))
            return false;
        var headings = first.Contents()[1..first.Width];

        // The first row of a symmetric matrix repeats its first column too, but does not rise in whole steps.
        var repeats = headings.SequenceEqual(data.Skip(1).Select(row => row.Content(0))) && Rises(headings);
        return Counts(headings, 0) || Counts(headings, 1) || repeats;
    }

    /// <summary>
    /// The row is 0, 1, 2 and so on. Since (0, 1) is a common point, those two are suspect only over a column in
    /// which nothing else is written as a whole number.
    /// </summary>
    public static bool IsPossible(IEnumerable<Row> data)
    {
        var first = data.First();
        if (!data.Skip(1).Any() || first.Width < 2)
            return false;
        return first.Span(0) is "0"
            && Counts(first.Contents()[..first.Width], 0)
            && (first.Width > 2 || HasOnlyFractions(data.Skip(1), 0) || HasOnlyFractions(data.Skip(1), 1));
    }

    /// <summary>
    /// Years or wavelengths over labelled rows: whole numbers that rise, beside an empty corner or over a column of fractions.
    /// </summary>
    public static bool MayNameMeasurements(IEnumerable<Row> data)
    {
        var first = data.First();
        if (first.Width < 3 || first[0].IsValue || !Rises(first.Contents()[1..first.Width]))
            return false;
        return HasCorner(data) || Enumerable.Range(1, first.Width - 1).Any(place => HasOnlyFractions(data.Skip(1), place));
    }

    /// <summary>As "6 2" is above six rows of two.</summary>
    public static bool MayBeSize(IEnumerable<Row> data) =>
        data.First().Contents() is [var rows, "2"] && rows == (data.Count() - 1).ToString(CultureInfo.InvariantCulture);

    private static bool HasCorner(IEnumerable<Row> data) =>
        data.First()[0].Kind == CellKind.Blank && data.Skip(1).Any() && data.Skip(1).All(row => row[0].Kind != CellKind.Blank);

    private static bool HasOnlyFractions(IEnumerable<Row> rows, int place) =>
        rows.Any() && rows.All(row => row[place].Mark != MarkShown.None);

    private static bool Rises(string[] cells)
    {
        var numbers = Array.ConvertAll(cells, cell =>
            int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1
        );
        return !numbers.Contains(-1) && numbers.SequenceEqual(numbers.Distinct().Order());
    }

    private static bool Counts(string[] cells, int from) =>
        cells.Index().All(cell => cell.Item == (cell.Index + from).ToString(CultureInfo.InvariantCulture));
}
