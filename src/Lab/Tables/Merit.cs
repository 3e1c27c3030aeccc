namespace CgFunctional.Lab.Tables;

/// <summary>How much sense one separator makes of a file. Nearly any separator yields some table, so readings are judged by comparison.</summary>
/// <param name="Table">The reading.</param>
/// <param name="LostDigits">Digits that it leaves outside the table, or glued together in cells that are no numbers.</param>
/// <param name="GluedDigits">The latter alone.</param>
/// <param name="HeaderSupport">2 if a header is parted just as the data are; 1 if one fits in a weaker way; or 0.</param>
/// <param name="IsRegular">All rows of data have as many cells.</param>
internal sealed record Merit(Table Table, long LostDigits, long GluedDigits, int HeaderSupport, bool IsRegular)
{
    /// <summary>No other separator could do better, or as well with other cells.</summary>
    public bool IsFlawless =>
        HeaderSupport == 2 && IsRegular && GluedDigits == 0 && HasOnlyData && Table.Columns.All(column => column.Heading.Length > 0);

    private bool HasOnlyData => !Table.Layout.Roles.AsSpan().Contains(LineRole.Footer) && Table.RowCount > Table.Layout.Header?.Row;

    public static Merit Of(Table table)
    {
        var rows = table.Layout.Grid.Rows;
        var support = SupportOf(table);
        var outside = 0L;
        var glued = 0L;
        var isRegular = true;
        for (var index = 0; index < rows.Length; index++)
        {
            ref readonly var row = ref rows.ItemRef(index);
            var role = table.Layout.Roles[index];
            glued += role == LineRole.Data ? GluedIn(row) : 0;
            isRegular &= role != LineRole.Data || row.Count == table[0].Count;
            var isInTable = role is LineRole.Data or LineRole.Summary || (role == LineRole.Heading && support == 2);
            outside += isInTable ? 0 : DigitsIn(row.Text);
        }

        return new Merit(table, outside + glued, glued, support, isRegular);
    }

    /// <summary>Whether the other reading can be dropped. Where each has something in its favour, both stay.</summary>
    public bool Beats(Merit other)
    {
        if (LostDigits < other.LostDigits)
            return HeaderSupport >= other.HeaderSupport || Table.RowCount > other.Table.RowCount;
        if (LostDigits > other.LostDigits || HeaderSupport != other.HeaderSupport)
            return LostDigits == other.LostDigits && HeaderSupport > other.HeaderSupport;
        if (IsRegular != other.IsRegular)
            return IsRegular;

        // Between tabs, a space belongs to its cell.
        return IsRegular && Table.Separator == Separator.Tab && Table.Columns.Length > 1 && other.Table.Separator == Separator.Spaces;
    }

    private static int SupportOf(Table table)
    {
        if (table.Layout.Header is not { Fit: > HeaderFit.Misfit } header)
            return 0;
        if (table.Columns.Length > 1)
            return header.Fit == HeaderFit.Exact || IsCommentParted(header, table) ? 2 : 1;

        // Above one column, several words may as well be a title.
        var isOneWord = table.Columns is [var only] && !Headings.WithoutUnit(only.Heading).Contains(' ');
        return isOneWord && header.Fit > HeaderFit.Doubtful ? 1 : 0;
    }

    private static bool IsCommentParted(Header header, Table table) =>
        header.Fit == HeaderFit.Doubtful && Asides.MarkOf(table.Layout.Grid.Rows[header.Row].Text.TrimStart()) is not null;

    /// <summary>The digits of a label are not glued, unless a strong separator stands in it unquoted.</summary>
    private static int GluedIn(in Row row)
    {
        var digits = 0;
        foreach (var cell in row.Cells)
        {
            if (cell is { Kind: CellKind.Text, IsQuoted: false } && (row.Span(cell).ContainsAny("\t;|") || !HasLetter(row.Span(cell))))
                digits += DigitsIn(row.Span(cell));
        }

        return digits;
    }

    /// <summary>The e of an exponent is none.</summary>
    private static bool HasLetter(ReadOnlySpan<char> text)
    {
        foreach (var c in text)
        {
            if (char.IsLetter(c) && c is not ('e' or 'E'))
                return true;
        }

        return false;
    }

    private static int DigitsIn(ReadOnlySpan<char> text)
    {
        var digits = 0;
        foreach (var c in text)
            digits += char.IsAsciiDigit(c) ? 1 : 0;
        return digits;
    }
}
