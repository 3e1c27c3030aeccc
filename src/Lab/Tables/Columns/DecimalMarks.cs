namespace CgFunctional.Lab.Tables;

/// <summary>What the mark in a column's numbers such as 1.050 is.</summary>
internal abstract record MarkVerdict
{
    /// <summary>The file shows it, the user said it, or it makes no difference.</summary>
    public sealed record Known(char Mark) : MarkVerdict;

    /// <summary>Nothing shows it, and nothing speaks against the mark that is usual with this separator.</summary>
    public sealed record Assumed(char Mark) : MarkVerdict;

    public sealed record Doubtful : MarkVerdict;
}

/// <summary>
/// Weighs the decimal mark on the whole table: first a column's own numbers, then all other columns, and last the separator.
/// </summary>
internal sealed class DecimalMarks(Table table)
{
    private static readonly MarkVerdict Point = new MarkVerdict.Known('.');
    private static readonly MarkVerdict Comma = new MarkVerdict.Known(',');

    private readonly Lazy<HashSet<char>> shown = new(() =>
        [.. ".,".Where(mark => table.Columns.Any(column => IsNumeric(column) && Shows(column, mark)))]
    );

    /// <summary>A table of one row is one vector, so its cells are weighed as those of a column are.</summary>
    private readonly Lazy<double[]> largestInRow = new(() => [.. table.Columns.SelectMany(Wholes).OrderDescending().Take(1)]);

    /// <summary>The one mark that the numbers show, if there is one.</summary>
    public char? Shown => shown.Value.Count == 1 ? shown.Value.Single() : null;

    private char Usual => table.Separator == Separator.Semicolon ? ',' : '.';

    /// <summary>
    /// Spreadsheets of every locale write tabs and bars. Each other separator comes from one kind of locale, or from a program.
    /// </summary>
    private bool SeparatorSpeaks => table.Separator is not (Separator.Tab or Separator.Pipe or Separator.Sheet);

    public MarkVerdict Of(Column column)
    {
        if (!HasDoubt(column))
            return column.Tally.Shows(MarkShown.Comma) ? Comma : Point;
        var own = MarksShownBy(column).ToList();
        var given = table.Options.DecimalMark;
        if (given is not null && !table.Options.IsShared)
            return new MarkVerdict.Known(given.Value);
        var verdict = own is [var mark] ? new MarkVerdict.Known(mark) : FromOtherColumns(column);
        return verdict is not MarkVerdict.Known && given is not null ? new MarkVerdict.Known(given.Value) : verdict;
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static bool IsNumeric(Column column) => column.Kind == ColumnKind.Numbers && !column.Table.Need.IsText(column.Heading);

    private static IEnumerable<char> MarksDoubtedIn(Column column) =>
        ".,".Where(mark => column.Tally.Shows(mark == '.' ? MarkShown.PointOrThousands : MarkShown.CommaOrThousands));

    private static bool HasDoubt(Column column) =>
        column.Tally.Shows(MarkShown.PointOrThousands) || column.Tally.Shows(MarkShown.CommaOrThousands);

    private static IEnumerable<char> MarksShownBy(Column column) => ".,".Where(mark => Shows(column, mark));

    private static bool Shows(Column column, char mark) =>
        column.Tally.Shows(mark == '.' ? MarkShown.Point : MarkShown.Comma) || (HasDoubt(column) && CountsShow(column, mark));

    /// <summary>A count has no fraction, so 1.250 among counts shows a decimal comma.</summary>
    private static bool CountsShow(Column column, char mark) =>
        column.Table.Need.IsCount(column.Heading)
        && MarksDoubtedIn(column).Contains(Other(mark))
        && (Wholes(column).Any() || column.Rows.Any(row => column[row].IsInDoubt && !column.Span(row).EndsWith("000")));

    /// <summary>The sizes of the numbers that have no mark at all.</summary>
    private static IEnumerable<double> Wholes(Column column) =>
        column
            .Rows.Where(row => column[row] is { Kind: CellKind.Number, Mark: MarkShown.None } && !column.Span(row).ContainsAny("eE %"))
            .Select(row => Math.Abs(Numeral.ValueOf(column.Span(row), '.', out _)))
            .Where(double.IsFinite);

    private MarkVerdict FromOtherColumns(Column column)
    {
        if (shown.Value.Count > 1)
            return new MarkVerdict.Doubtful();
        if (Shown is not { } mark)
            return FromSeparator(column);
        return mark != Usual && SpeaksAgainst(mark, column) ? new MarkVerdict.Doubtful() : new MarkVerdict.Known(mark);
    }

    /// <summary>
    /// Another column may only hold codes, such as 1.2 or "1,5". So it cannot overrule both the separator and this column's look.
    /// </summary>
    private bool SpeaksAgainst(char unusual, Column column)
    {
        var isGrouped = table.Need.IsCount(column.Heading) || LooksGrouped(column);
        return MarksDoubtedIn(column).Contains(unusual)
            ? isGrouped
            : !isGrouped && table.Separator is Separator.Comma or Separator.Semicolon;
    }

    private MarkVerdict FromSeparator(Column column)
    {
        var marks = MarksDoubtedIn(column).ToList();
        if (table.Need.IsCount(column.Heading))
            return marks.Contains(Usual) ? new MarkVerdict.Doubtful() : new MarkVerdict.Known(Usual);
        if (marks is [var only] && ShowsNoGrouping(column))
            return new MarkVerdict.Known(only);
        var isUsual = SeparatorSpeaks && marks is [var doubted] && doubted == Usual && !LooksGrouped(column);
        return isUsual ? new MarkVerdict.Assumed(Usual) : new MarkVerdict.Doubtful();
    }

    /// <summary>Whoever writes 1200 in a column does not write 1.050 there for 1050.</summary>
    private bool ShowsNoGrouping(Column column) =>
        table.Need.Content == TableContent.Records
            ? table.Columns.Where(other => table.Need.IsCount(other.Heading)).Append(column).Any(HasBareThousands)
            : HasBareThousands(column);

    private static bool HasBareThousands(Column column) =>
        column.Rows.Any(row => column.Span(row).TrimStart('-') is { Length: >= 4 } digits && !digits.ContainsAnyExceptInRange('0', '9'));

    /// <summary>
    /// Whole numbers stand beside those in doubt, as 850 beside 1.050. No one format of decimals writes both 850 and a last zero. Without
    /// such a zero, small whole numbers are natural among decimals, as in 1, 1.414, 1.732, 2.
    /// </summary>
    private bool LooksGrouped(Column column)
    {
        var hasLastZero = column.Rows.Any(row => column[row].IsInDoubt && column.Span(row).TrimEnd(" €%").EndsWith("0"));
        var least = hasLastZero ? 0 : 100;
        var isOneVector = table.RowCount == 1 && table.Need.Content == TableContent.Array;
        return (isOneVector ? largestInRow.Value : Wholes(column)).Any(size => size >= least);
    }
}
