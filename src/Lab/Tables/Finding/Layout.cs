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
}

/// <summary>A line that can be taken in two ways.</summary>
/// <param name="Options">Those that give the other layout.</param>
/// <param name="Doubt">Both ways, and their flags, in words.</param>
internal sealed record Rival(TableOptions Options, string Doubt);
