using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>What a line is to its table.</summary>
internal enum LineRole : byte
{
    Data,
    Blank,
    Title,
    Heading,
    Units,
    Comment,

    /// <summary>The header or a line above it again, as where two files were joined.</summary>
    Repeat,

    /// <summary>A total, a mean or another statistic of the rows above.</summary>
    Summary,
    Footer,
    Skipped,

    /// <summary>The order of a matrix, above its entries.</summary>
    Size,

    /// <summary>Data that lack a value which is needed.</summary>
    Incomplete,
}

/// <summary>The third stage of reading a table: the role of each row of a grid.</summary>
/// <param name="Grid">The cells.</param>
/// <param name="Pattern">Where a row of data has its values.</param>
/// <param name="Header">The headings, if there are any.</param>
/// <param name="Roles">One for each row of the grid.</param>
internal sealed record Layout(Grid Grid, RowPattern Pattern, Header? Header, ImmutableArray<LineRole> Roles)
{
    /// <summary>Another layout that fits as well.</summary>
    public Rival? Rival { get; init; }

    /// <summary>The places in the grid of the rows of data.</summary>
    public static int[] DataRows(ReadOnlySpan<LineRole> roles)
    {
        var rows = new int[roles.Count(LineRole.Data)];
        var found = 0;
        for (var index = 0; index < roles.Length; index++)
        {
            if (roles[index] == LineRole.Data)
                rows[found++] = index;
        }

        return rows;
    }
}
