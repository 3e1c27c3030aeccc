using System.Globalization;

namespace CgFunctional.Tests.Properties.Tables;

/// <summary>Random measurements of x and y, perhaps beside other columns, saved in a random mixture of habits.</summary>
public sealed class SavedTable : Drawn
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
        HasDoubtfulFoot = names[0] == "id" && asides.Any(aside => LabelsChangeKindAfter(aside.After));
        Text = string.Concat(Lines(asides).Select(line => line + habits.LineEnding));
    }

    public string Text { get; }

    public string Equation => habits.Header == HeaderHabit.None ? $"column{Place("y") + 1} = a*column{Place("x") + 1}" : "y = a*x";

    internal byte[] Bytes => habits.Encode(Text);

    internal double[] X => [.. Complete.Select(row => hasDates ? (double)(row["x"] - FirstDay) : styles["x"].Meaning(row["x"]))];

    internal double[] Y => [.. Complete.Select(row => styles["y"].Meaning(row["y"]))];

    internal int LineCount => Text.Split(habits.LineEnding).Length - 1;

    internal char DecimalMark => habits.Locale.DecimalMark;

    /// <summary>Whether other habits could have saved other numbers as the same text. This asks nothing of the reader.</summary>
    internal bool LeavesDoubt => HasDoubtfulMark || HasDoubtfulDates || HasDoubtfulSeparator || HasDoubtfulFoot;

    internal bool PassesForUsualHabits => habits.PassForUsual(NumberCells(styles.Keys));

    private bool HasSlashedDates { get; }

    /// <summary>Rows with words for labels stand apart below rows with numbered ones, as statistics would.</summary>
    private bool HasDoubtfulFoot { get; }

    private IEnumerable<Dictionary<string, decimal>> Complete => values.Where(row => row.ContainsKey("x") && row.ContainsKey("y"));

    private decimal FirstDay => values.Where(row => row.ContainsKey("x")).Min(row => row["x"]);

    private bool HasDoubtfulMark =>
        ((string[])["x", "y"]).Any(name => habits.LeaveMarkInDoubt(NumberCells([name]), NumberCells(styles.Keys)));

    private bool HasDoubtfulDates =>
        HasSlashedDates && values.Where(row => row.ContainsKey("x")).All(row => DateOnly.FromDayNumber((int)row["x"]).Day <= 12);

    /// <summary>With no header to count the columns by, a comma or a space inside a cell could part two.</summary>
    private bool HasDoubtfulSeparator =>
        habits.Header == HeaderHabit.None && habits.IsSpaced && rows.Any(row => row.Any(cell => cell.AsSpan().ContainsAny(", ")));

    private bool LabelsChangeKindAfter(int last) => rows.Index().All(row => row.Item[0].Any(char.IsAsciiDigit) == row.Index <= last);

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
            .. habits.Preamble.Select(habits.Aside),
            .. HeaderLines(),
            .. rows.SelectMany((row, i) => asides.Where(aside => aside.After == i).Select(aside => aside.Line).Prepend(habits.Line(row))),
            .. gap,
            .. SummaryLines(),
            .. habits.Footer.Select(habits.Aside),
        ];
    }

    private string[] HeaderLines() =>
        habits.Header switch
        {
            HeaderHabit.None => [],
            HeaderHabit.Commented => [$"# {habits.Line(names).Replace("\"", "", StringComparison.Ordinal)}"],
            HeaderHabit.WithUnits => [habits.Line([.. names.Select(name => styles.ContainsKey(name) ? $"{name} (µm)" : name)])],
            _ when habits.HasUnitsRow =>
            [
                habits.Line(names),
                habits.Line([.. names.Select(name => name == "x" ? "1/s" : (name == "y" ? "mV" : "-"))]),
            ],
            _ => [habits.Line(names)],
        };

    /// <summary>A total under each column of numbers, with its label in the first column.</summary>
    private IEnumerable<string> SummaryLines()
    {
        string Total(string name) =>
            styles.TryGetValue(name, out var style) && !(hasDates && name == "x")
                ? style.Spell(values.Sum(row => row.GetValueOrDefault(name)), habits.Locale)
                : (habits.IsSpaced ? "-" : "");
        if (habits.HasSummary)
            yield return habits.Line(["Total", .. names.Skip(1).Select(Total)]);
    }
}
