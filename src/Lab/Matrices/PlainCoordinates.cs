using System.Text.RegularExpressions;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>The nodes of a mesh in a table: the columns x, y and perhaps z, by their headings or else in that order.</summary>
internal sealed partial class PlainCoordinates : TableNeed<(double[][], TableAccount)>
{
    public override TableContent Content => TableContent.Array;

    public static InputException WrongWidth(string name, int width) =>
        new($"{name} needs a row of 2 or 3 coordinates for each node, but its rows have {width}.");

    public override bool Knows(string heading) => AxisOf(heading) is not null || NumberBlock.IsIndexName(heading);

    public override IEnumerable<Column> ColumnsUsed(Table table) => Axes(table).Values;

    public override InputException? Objection(Table table)
    {
        var width = Axes(table).Values.Length;
        return NumberBlock.Flaw(table) ?? (width is 2 or 3 && table.RowCount > 0 ? null : WrongWidth(table.Name, width));
    }

    public override (double[][], TableAccount) Take(Table table)
    {
        var block = Axes(table);
        var isInDoubt = block.Values.Length == 3 && block.MayBeIndexed && AxisOf(block.Values[0].Heading) is null;
        return isInDoubt ? throw block.IndexDoubt("be x") : block.Read();
    }

    private static string? AxisOf(string heading) =>
        Axis().Match(Headings.WithoutUnit(heading)) is { Success: true } match ? match.Groups["axis"].Value.ToUpperInvariant() : null;

    private static NumberBlock Axes(Table table)
    {
        var block = NumberBlock.Of(table);
        var named = block.Values.Where(column => AxisOf(column.Heading) is not null).OrderBy(column => AxisOf(column.Heading)).ToList();
        if (string.Concat(named.Select(column => AxisOf(column.Heading))) is "XY" or "XYZ")
            return block with { Values = [.. named] };
        return block.Values.Length == 4 && block.MayBeIndexed ? block.WithFirstAsIndex() : block;
    }

    [GeneratedRegex(
        @"^(coord(inate)?[-_ ]?)?(?<axis>[xyz])([-_ ]?(coord(inate)?|location)|[_/](m|cm|mm))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Axis();
}
