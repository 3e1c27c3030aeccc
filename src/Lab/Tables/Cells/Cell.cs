namespace CgFunctional.Lab.Tables;

internal enum CellKind : byte
{
    Blank,

    /// <summary>A marker such as NA or #DIV/0!.</summary>
    Missing,
    Number,

    /// <summary>A date, a time of day, or both.</summary>
    Moment,
    Text,
}

/// <summary>A place in its row's text, without quotes or spaces around it, and what is written there.</summary>
internal readonly record struct Cell(int Start, int Length, CellKind Kind, MarkShown Mark, bool IsQuoted)
{
    public bool IsValue => Kind is CellKind.Number or CellKind.Moment;

    /// <summary>Its value depends on the file's decimal mark.</summary>
    public bool IsInDoubt => Mark is MarkShown.PointOrThousands or MarkShown.CommaOrThousands;

    public static Cell At(ReadOnlySpan<char> row, int start, int end, bool isQuoted = false)
    {
        var text = row[start..end].TrimStart();
        start = end - text.Length;
        text = text.TrimEnd();
        return Numeral.TryRead(text, out var numeral)
            ? new Cell(start, text.Length, CellKind.Number, numeral.Mark, isQuoted)
            : new Cell(start, text.Length, KindOf(text), MarkShown.None, isQuoted);
    }

    private static CellKind KindOf(ReadOnlySpan<char> text) =>
        text.IsEmpty ? CellKind.Blank
        : MissingMarkers.Contains(text) ? CellKind.Missing
        : Moment.IsSpeltBy(text) ? CellKind.Moment
        : CellKind.Text;
}
