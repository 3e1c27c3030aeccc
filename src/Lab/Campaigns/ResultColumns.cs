using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Campaigns;

/// <summary>The cells of a results table, as the fields of its rows. A column that is not there is empty.</summary>
internal sealed class ResultColumns(Table table)
{
    private const long MostCount = 1L << 52;

    private readonly ILookup<string, Column> columns = table.Columns.ToLookup(column => column.Heading, StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, char> marks = [];

    /// <summary>Names and settings repeat on every row, and are kept once.</summary>
    private readonly HashSet<string> texts = [];

    public ResultRow Row(int row)
    {
        if (Real(row, "format") > ResultsWriter.Version)
            throw Bad(row, "format", $"a version that this release reads (up to {ResultsWriter.Version})");
        var solved = Solved(row);
        long Count(string name) => !solved && !(Real(row, name) >= 0) ? 0 : Whole(row, name, MostCount);
        return new ResultRow(
            Label(row, "problem"),
            (int)Whole(row, "n", int.MaxValue),
            Label(row, "solver"),
            solved,
            Count("iterations"),
            Count("nf"),
            Count("ng"),
            Real(row, "f"),
            Real(row, "gnorm_inf")
        )
        {
            Seconds = Real(row, "seconds"),
            Psnr = Real(row, "psnr"),
            MeanSquaredError = Real(row, "mse"),
            Status = Text(row, "status"),
            Method = Text(row, "method"),
            Settings = Text(row, "settings"),
        };
    }

    private Column? Find(string name) => columns[name].FirstOrDefault();

    private string Cell(int row, string name) => ResultsWriter.OneLine(Find(name)?.Text(row) ?? "");

    private InputException Bad(int row, string name, string wanted) =>
        new(
            $"{table.Name}, line {table[row].Line}: {name} is '{Names.Shorten(Cell(row, name))}', which is not {wanted}. Mend it, or leave the line out with --skip {table[row].Lines}."
        );

    private string Text(int row, string name)
    {
        var cell = Cell(row, name);
        var text = cell is ['\'', var first, ..] && ResultsWriter.Guarded.Contains(first) ? cell[1..] : cell;
        return texts.Add(text) || !texts.TryGetValue(text, out var kept) ? text : kept;
    }

    /// <summary>Rows are joined by these names, so their letters may not be guessed.</summary>
    private string Label(int row, string name)
    {
        var text = Text(row, name);
        var isGuessed = table.Layout.Grid.Document is TextDocument { IsWestern: true } && !System.Text.Ascii.IsValid(text);
        if (isGuessed)
        {
            throw new InputException(
                $"{table.Name}, line {table[row].Line}: {name} is not in UTF-8 or UTF-16. Save the file as CSV UTF-8."
            );
        }

        return text.Length > 0 ? text : throw Bad(row, name, "a name");
    }

    private bool Solved(int row) =>
        Cell(row, "solved").ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "WAHR" or "VRAI" => true,
            "FALSE" or "NO" or "FALSCH" or "FAUX" => false,
            _ => Number(row, "solved") switch
            {
                1 => true,
                0 => false,
                _ => throw Bad(row, "solved", "1 or 0"),
            },
        };

    private long Whole(int row, string name, long most)
    {
        var value = Real(row, name);
        return value >= 0 && value <= most && double.IsInteger(value) ? (long)value : throw Bad(row, name, "a whole number");
    }

    private double Real(int row, string name) => Number(row, name) ?? throw Bad(row, name, "a number");

    private double? Number(int row, string name)
    {
        if (Find(name) is not { } column)
            return double.NaN;

        // A spreadsheet takes -inf for a formula, and saves its complaint.
        if (column.Span(row) is "#NAME?")
            return double.NegativeInfinity;
        if (column.IsMissing(row))
            return column.Span(row) is ['<' or '>', not 'N', ..] ? null : double.NaN;
        if (column[row].Kind != CellKind.Number)
            return null;
        if (!marks.TryGetValue(name, out var mark))
            marks[name] = mark = NumberColumn.MarkOf(column);
        var value = NumberColumn.Value(column, row, mark, out var unit);
        return unit.Length == 0 ? value : null;
    }
}
