using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Fits;

/// <summary>A parameter that reads like a column which the equation does not use is more likely a slip.</summary>
internal static class Slips
{
    public static void RequireNone(IEnumerable<string> parameters, IReadOnlyList<Column> unused, ColumnNames columns)
    {
        var words = unused.Select(column => Headings.Identifier(Headings.WithoutUnit(column.Heading))).ToList();
        foreach (var name in parameters.Take(FitProblem.MostParameters))
        {
            var meant = words.FindIndex(column => IsLike(name, column));
            if (meant >= 0)
            {
                throw new InputException(
                    $"'{name}' is not a column. Did you mean '{Names.Shorten(columns.NameOf(unused[meant]))}'? If it is a parameter, give it a start, as in --x0 \"{name}=1\"."
                );
            }
        }
    }

    private static bool IsLike(string name, string column)
    {
        // As T is in T², and C in C/C0.
        if (column == name || column.StartsWith($"{name}_{name}", StringComparison.Ordinal))
            return true;
        if (column.Length < 2 || name.Length < 2 || Math.Max(column.Length, name.Length) < 3)
            return false;
        return (name.Length > 2 && column.StartsWith(name, StringComparison.OrdinalIgnoreCase))
            || column.Split('_').Contains(name, StringComparer.OrdinalIgnoreCase)
            || Names.Suggestion(name, [Names.Shorten(column, 80)]).Length > 0;
    }
}
