using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>The last stage of reading a table: its columns, each with a type. Values are parsed when they are asked for.</summary>
internal sealed class Table
{
    private readonly int[] data;
    private readonly Lazy<string?> fault;

    public Table(Layout layout, TableOptions options, TableNeed need)
    {
        Layout = layout;
        Options = options;
        Need = need;
        data = Layout.DataRows(layout.Roles.AsSpan());
        fault = new(() => new Alignment(layout, data, need.Content).Fault());
        var tallies = Tally.OfColumns(layout.Grid.Rows, data, layout.Header?.Headings.Length ?? 0);
        var places = Enumerable.Range(0, tallies.Length).Where(place => !tallies[place].IsEmpty || Heading(place).Length > 0);
        Columns = [.. places.Select((place, k) => new Column(this, place, k + 1, Heading(place), tallies[place]))];
        Marks = new DecimalMarks(this);
    }

    public Layout Layout { get; }

    public TableOptions Options { get; }

    public TableNeed Need { get; }

    public string Name => Layout.Grid.Name;

    public Separator Separator => Layout.Grid.Separator;

    /// <summary>Those that have a heading or any content.</summary>
    public ImmutableArray<Column> Columns { get; }

    public DecimalMarks Marks { get; }

    public int RowCount => data.Length;

    /// <summary>Why the cells cannot be trusted to stand in their columns, or null.</summary>
    public InputException? Misalignment => fault.Value is { } cause ? new InputException($"{Name}, {cause}") : null;

    public ref readonly Row this[int row] => ref Layout.Grid.Rows.ItemRef(data[row]);

    /// <summary>The same table, with one row of data given another role.</summary>
    public Table Without(int row, LineRole role) => new(Layout with { Roles = Layout.Roles.SetItem(data[row], role) }, Options, Need);

    private string Heading(int place) => Layout.Header?[place].ReplaceLineEndings(" ") ?? "";
}
