using System.Globalization;
using System.Text.RegularExpressions;

namespace CgFunctional.Tests.Properties.Tables;

/// <summary>Random measurements of x and y, perhaps beside other columns, saved in a random mixture of habits.</summary>
public sealed partial class SavedTable : Drawn
{
    private static readonly string[] Labels = ["S1", "blank", "#4", "Run 12", "Smith, J", "a;b", "5\" pipe", "Müller", "B-7"];
    private static readonly string[] Markers = ["NA", "n/a", "#DIV/0!", "#N/A", "<LOD", "NaN", "-", ""];

    private readonly Habits habits;
    private readonly string[] names;
    private readonly Dictionary<string, NumberStyle> styles = [];
    private readonly List<Dictionary<string, decimal>> values = [];
    private readonly List<string[]> rows = [];
    private readonly bool hasDates;

    public SavedTable(Choices draw)
        : base(draw)
    {
        habits = draw.Part(part => new Habits(part));
        var order = draw.Pick(["x y", "id x y", "x y T", "x y note", "y T x", "id T x note y"]);
        names = order.Split(' ');
        hasDates = draw.OneIn(6);
        foreach (var name in (string[])["x", "y", "T"])
            styles[name] = draw.Part(part => NumberStyle.Draw(part, mayHaveUnit: name == "y"));
        var dateFormat = draw.Pick(["yyyy-MM-dd", "dd.MM.yyyy", "dd/MM/yyyy", "M/d/yyyy", "d-MMM-yyyy"]);
        HasSlashedDates = hasDates && dateFormat.Contains('/');
        var day = new DateOnly(2024, 3, 1);
        foreach (var row in draw.List(4, 14, part => DrawRow(part, ref day, dateFormat)))
            rows.Add(row);
        var asides = draw.List(0, 2, part => (After: part.Whole(0, rows.Count - 2), Line: part.Pick(["", "# checked, 2 times"])));
        Text = string.Concat(Lines(asides).Select(line => line + habits.LineEnding));
    }

    public string Text { get; }

    public string Equation => habits.Header == HeaderHabit.None ? $"column{Place("y") + 1} = a*column{Place("x") + 1}" : "y = a*x";

    internal byte[] Bytes => [.. habits.Encoding.GetPreamble(), .. habits.Encoding.GetBytes(Text)];

    internal double[] X => [.. Complete.Select(row => hasDates ? (double)(row["x"] - FirstDay) : styles["x"].Meaning(row["x"]))];

    internal double[] Y => [.. Complete.Select(row => styles["y"].Meaning(row["y"]))];

    internal int LineCount => Text.Split(habits.LineEnding).Length - 1;

    /// <summary>The flags that say all that the habits leave open.</summary>
    internal char DecimalMark => habits.Locale.DecimalMark;

    /// <summary>Whether other habits could have saved other numbers as the same text. This asks nothing of the reader.</summary>
    internal bool LeavesDoubt => HasDoubtfulMark || HasDoubtfulDates || HasDoubtfulSeparator;

    /// <summary>
    /// Every number in doubt is a thousand or more, and the separator is one that goes with the opposite locale. The text is then just
    /// what the usual habits make of three decimals, which must be read.
    /// </summary>
    internal bool PassesForUsualHabits =>
        !NumberCells(styles.Keys).Any(ShowsMark) && HasDoubtfulMark && habits.Separator is not ("\t" or "|") && DecimalMark != UsualMark;

    private bool HasSlashedDates { get; }

    private char UsualMark => habits.Separator == ";" ? ',' : '.';

    private IEnumerable<Dictionary<string, decimal>> Complete => values.Where(row => row.ContainsKey("x") && row.ContainsKey("y"));

    private decimal FirstDay => values.Where(row => row.ContainsKey("x")).Min(row => row["x"]);

    private bool HasDoubtfulMark =>
        ((string[])["x", "y"]).Any(name =>
            NumberCells([name]).Any(Doubtful().IsMatch)
            && !NumberCells([name]).Any(ShowsMark)
            && (DecimalMark != UsualMark || !NumberCells(styles.Keys).Any(ShowsMark))
        );

    private bool HasDoubtfulDates =>
        HasSlashedDates && values.Where(row => row.ContainsKey("x")).All(row => DateOnly.FromDayNumber((int)row["x"]).Day <= 12);

    /// <summary>With no header to count the columns by, a comma or a space inside a cell could part two.</summary>
    private bool HasDoubtfulSeparator =>
        habits.Header == HeaderHabit.None && habits.IsSpaced && rows.Any(row => row.Any(cell => cell.AsSpan().ContainsAny(", ")));

    [GeneratedRegex(@"^\$?-?[1-9][0-9]{0,2}[.,][0-9]{3}( ?[%€])?$")]
    private static partial Regex Doubtful();

    private static bool ShowsMark(string cell) => cell.AsSpan().ContainsAny('.', ',') && !Doubtful().IsMatch(cell);

    private int Place(string name) => Array.IndexOf(names, name);

    private IEnumerable<string> NumberCells(IEnumerable<string> columns) =>
        columns.Where(name => Place(name) >= 0 && !(hasDates && name == "x")).SelectMany(name => rows.Select(row => row[Place(name)]));

    /// <summary>The first rows are complete, so that something is left to read.</summary>
    private string[] DrawRow(Choices draw, ref DateOnly day, string dateFormat)
    {
        day = day.AddDays(draw.Whole(1, 4));
        var row = styles.ToDictionary(style => style.Key, style => style.Value.DrawValue(draw));
        var cells = row.ToDictionary(cell => cell.Key, cell => styles[cell.Key].Spell(cell.Value, habits.Locale));
        cells["id"] = draw.Pick(Labels);
        cells["note"] = draw.Pick(habits.IsSpaced ? Labels : [.. Labels, ""]);
        if (hasDates)
        {
            row["x"] = day.DayNumber;
            cells["x"] = day.ToString(dateFormat, CultureInfo.InvariantCulture);
        }

        if (values.Count % 3 == 1 && draw.OneIn(3))
        {
            var lacking = draw.Pick(["x", "y", "T"]);
            row.Remove(lacking);
            cells[lacking] = draw.Pick(habits.IsSpaced ? Markers[..^1] : Markers);
        }

        values.Add(row);
        return [.. names.Select(name => cells[name])];
    }

    private IEnumerable<string> Lines((int After, string Line)[] asides)
    {
        string[] gap = habits.GapBeforeFoot ? [""] : [];
        return
        [
            .. habits.Preamble.Select(Aside),
            .. HeaderLines(),
            .. rows.SelectMany((row, i) => asides.Where(aside => aside.After == i).Select(aside => aside.Line).Prepend(Line(row))),
            .. gap,
            .. SummaryLines(),
            .. habits.Footer.Select(Aside),
        ];
    }

    private string Aside(string[] cells) => cells is [var text] ? text : (cells.Length == 0 ? "" : Line(cells));

    private string[] HeaderLines() =>
        habits.Header switch
        {
            HeaderHabit.None => [],
            HeaderHabit.Commented => [$"# {Line(names).Replace("\"", "", StringComparison.Ordinal)}"],
            HeaderHabit.WithUnits => [Line([.. names.Select(name => styles.ContainsKey(name) ? $"{name} (µm)" : name)])],
            _ when habits.HasUnitsRow => [Line(names), Line([.. names.Select(name => name == "x" ? "1/s" : (name == "y" ? "mV" : "-"))])],
            _ => [Line(names)],
        };

    /// <summary>A total under each column of numbers, with its label in the first column.</summary>
    private IEnumerable<string> SummaryLines()
    {
        string Total(string name) =>
            styles.TryGetValue(name, out var style) && !(hasDates && name == "x")
                ? style.Spell(values.Sum(row => row.GetValueOrDefault(name)), habits.Locale)
                : (habits.IsSpaced ? "-" : "");
        if (habits.HasSummary)
            yield return Line(["Total", .. names.Skip(1).Select(Total)]);
    }

    private string Line(string[] cells)
    {
        var written = cells.Select(cell => NeedsQuotes(cell) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
        return habits.Separator switch
        {
            Habits.Aligned => string.Concat(written.Select(cell => $"  {cell, 14}")),
            Habits.AlignedByTabs => string.Concat(written.Select(cell => cell + (cell.Length < 8 ? "\t\t" : "\t"))).TrimEnd('\t'),
            _ => string.Join(habits.Separator, written) + (habits.HasTrailingSeparator ? habits.Separator : ""),
        };
    }

    private bool NeedsQuotes(string cell) =>
        habits.QuotesAll || cell.Contains('"') || (habits.Separator.Length <= 2 && cell.Contains(habits.Separator[0]));
}
