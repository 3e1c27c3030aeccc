namespace CgFunctional.Tests.Properties.Tables;

/// <summary>Vectors side by side, which may make a symmetric matrix, saved in a random mixture of habits.</summary>
public sealed class SavedArray : Drawn
{
    private readonly Habits habits;
    private readonly NumberStyle style;
    private readonly string[][] cells;
    private readonly bool hasIndex;

    public SavedArray(Choices draw)
        : base(draw)
    {
        style = draw.Part(part => NumberStyle.Draw(part, mayHaveUnit: false));
        IsMatrix = draw.OneIn(2);
        var order = draw.Whole(4, 7);
        var width = IsMatrix ? order : draw.Whole(1, 3);

        // One column has no separator.
        habits = draw.Part(part => new Habits(part, width == 1 ? " " : null));
        hasIndex = habits.Header is HeaderHabit.Plain && draw.OneIn(3);
        var drawn = draw.Repeat(order, row => row.Repeat(order, cell => cell.OneIn(4) ? 0 : style.DrawValue(cell)));
        decimal At(int row, int column) => drawn[Math.Max(row, column)][Math.Min(row, column)];
        cells = Table(order, width, (row, column) => style.Spell(At(row, column), habits.Locale));
        Columns = Table(width, order, (column, row) => style.Meaning(At(row, column)));
        string[] lines =
        [
            .. habits.Preamble.Select(habits.Aside),
            .. Header(width),
            .. cells.Select(Line),
            .. habits.Footer.Select(habits.Aside),
        ];
        Text = string.Concat(lines.Select(line => line + habits.LineEnding));
    }

    public string Text { get; }

    public bool IsMatrix { get; }

    internal double[][] Columns { get; }

    internal byte[] Bytes => habits.Encode(Text);

    internal char DecimalMark => habits.Locale.DecimalMark;

    internal bool PassesForUsualHabits => habits.PassForUsual(cells.SelectMany(row => row));

    /// <summary>Without a header that counts the columns, a comma may part two, and a first column that counts may be an index.</summary>
    internal bool LeavesDoubt
    {
        get
        {
            var isCounted = habits.Header is HeaderHabit.Plain or HeaderHabit.WithUnits;
            var hasCommas = cells.Any(row => habits.Line(row).Contains(','));
            var mayBeList = Columns.Length == 5 && IsMatrix;
            var mayBeIndex = Columns[0].Index().All(each => each.Item == Columns[0][0] + each.Index);
            var hasDoubtfulMark = Enumerable
                .Range(0, Columns.Length)
                .Any(column => habits.LeaveMarkInDoubt(cells.Select(row => row[column]), cells.SelectMany(row => row)));
            return hasDoubtfulMark || mayBeList || (!isCounted && (mayBeIndex || (hasCommas && !IsMatrix && Columns.Length < 3)));
        }
    }

    private static T[][] Table<T>(int rows, int columns, Func<int, int, T> entry) =>
        [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, columns).Select(column => entry(row, column)).ToArray())];

    private string Line(string[] row, int index) => habits.Line(hasIndex ? [$"{index + 1}", .. row] : row);

    private string[] Header(int width)
    {
        string[] names = [.. Enumerable.Range(1, width).Select(k => habits.Header == HeaderHabit.WithUnits ? $"F{k} (kN)" : $"F{k}")];
        return habits.Header switch
        {
            HeaderHabit.None => [],
            HeaderHabit.Commented => [$"# {string.Join(' ', names)}"],
            _ => [habits.Line(hasIndex ? ["node", .. names] : names)],
        };
    }
}
