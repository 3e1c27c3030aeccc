namespace CgFunctional.Lab.Tables;

/// <summary>The refusal of a file that can be read in two ways. It shows both, each with the flag that chooses it.</summary>
internal static class Doubts
{
    private const int MostCellsShown = 6;

    public static InputException Between(Table first, Table second)
    {
        var one = first.Layout.Grid;
        var other = second.Layout.Grid;
        var doubt =
            one.Sheet != other.Sheet ? OfSheets(one, other)
            : one.Separator != other.Separator ? OfSeparators(first, second)
            : first.Layout.Rival?.Doubt;
        return new InputException($"{one.Document.Name} is ambiguous: {doubt}.");
    }

    private static string OfSheets(Grid one, Grid other)
    {
        static string Flag(Grid grid) => Names.Quoted(["--sheet", Names.Shorten(grid.Sheet ?? "")]);
        return $"two sheets have such a table. Choose one, with {Flag(one)} or {Flag(other)}";
    }

    private static string OfSeparators(Table first, Table second)
    {
        var rows = Enumerable.Range(0, Math.Min(first.RowCount, second.RowCount));
        var row = rows.FirstOrDefault(row => !first[row].Contents().SequenceEqual(second[row].Contents()));
        return $"{Shown(first, row)}; but {Shown(second, row)}";
    }

    private static string Shown(Table table, int row)
    {
        var flag = $"with --separator {table.Separator.Name()}";
        if (row >= table.RowCount)
            return $"{flag}, it has no data";
        var cells = table[row].Contents().Take(MostCellsShown).Select(cell => $"[{Names.Shorten(cell, 20)}]");
        return $"{flag}, line {table[row].Line} is {string.Join(' ', cells)}";
    }
}
