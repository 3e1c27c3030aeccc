using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Files;

/// <summary>
/// A matrix with no banner: lines of 'row column value', Abaqus's 'node dof node dof value', or a dense table. One triangle stands for
/// both.
/// </summary>
internal static partial class PlainMatrix
{
    public static MatrixMarketContent Read(TextFile file, string firstLine)
    {
        var numbers = new List<double>();
        var width = 0;
        var skipped = 0;
        for (var line = firstLine; line is not null; line = file.TryReadLine(out var next) ? next.ToString() : null)
        {
            if (numbers.Count < 30 && HarwellBoeing().IsMatch(line))
            {
                throw new InputException(
                    $"{file.Name} is a Harwell-Boeing file. Convert it with SciPy: io.mmwrite('A.mtx', io.hb_read(path)); or fetch its Matrix Market form."
                );
            }

            var text = Comments.Strip(line, "#%*`").Trim().ToString();

            // Beside semicolons or tabs, a comma within a number is a decimal one.
            var isDecimal = text.Contains(';') || (text.Contains('\t') && !text.Contains(",\t", StringComparison.Ordinal));
            var cells = (isDecimal ? text.Replace(',', '.') : text).Split(
                [' ', '\t', ',', ';', '"'],
                StringSplitOptions.RemoveEmptyEntries
            );
            if (cells.Length == 0 || (width == 0 && IsHeading(cells) && ++skipped <= 5))
            {
                continue;
            }

            foreach (var cell in cells)
            {
                numbers.Add(
                    Numbers.TryParse(cell, out var value)
                        ? value
                        : throw file.Error($"'{Names.Shorten(cell)}' is not a number, and there is no Matrix Market banner.")
                );
            }

            if (cells.Length != (width = width == 0 ? cells.Length : width) || numbers.Count > MatrixMarketReader.MaxEntries)
            {
                throw file.Error(
                    $"there are {cells.Length} numbers, but {width} on the lines before, and there is no Matrix Market banner. The limit is {MatrixMarketReader.MaxEntries:N0} in all."
                );
            }
        }

        var rows = width == 0 ? 0 : numbers.Count / width;
        var isListed =
            width is 3 or 5
            && numbers
                .Index()
                .All(each =>
                    each.Index % width == width - 1 || (double.IsInteger(each.Item) && each.Item is >= 0 and <= MatrixMarketReader.MaxOrder)
                );
        var isDense =
            rows == width
            && rows > 0
            && (!isListed || numbers.Index().All(each => each.Item == numbers[each.Index % width * width + each.Index / width]));
        if (!isDense && !isListed)
        {
            throw new InputException(
                $"{file.Name} has no Matrix Market banner, and its {rows} lines of {width} numbers are neither a square table nor 'row column value'."
            );
        }

        var (order, entries) = isDense
            ? (rows, [.. numbers.Select((value, k) => (k / width, k % width, value))])
            : Listed(file.Name, numbers, width);
        entries.RemoveAll(entry => entry.Value == 0);
        return new MatrixMarketContent(
            order,
            order,
            entries.TrueForAll(e => e.Row >= e.Column) || entries.TrueForAll(e => e.Row <= e.Column),
            entries
        );
    }

    private static bool IsHeading(string[] cells) =>
        !Numbers.TryParse(cells[0], out _) && 2 * cells.Count(cell => Numbers.TryParse(cell, out _)) <= cells.Length;

    private static (int Order, List<(int Row, int Column, double Value)> Entries) Listed(string name, List<double> numbers, int width)
    {
        var lines = Enumerable.Range(0, numbers.Count / width).Select(line => line * width);
        if (width == 5)
        {
            var places = lines
                .SelectMany(k => new[] { (numbers[k], numbers[k + 1]), (numbers[k + 2], numbers[k + 3]) })
                .Distinct()
                .Order()
                .Index()
                .ToDictionary(each => each.Item, each => each.Index);
            return (
                places.Count,
                [.. lines.Select(k => (places[(numbers[k], numbers[k + 1])], places[(numbers[k + 2], numbers[k + 3])], numbers[k + 4]))]
            );
        }

        var least = (int)lines.Min(k => Math.Min(numbers[k], numbers[k + 1]));
        var most = (int)lines.Max(k => Math.Max(numbers[k], numbers[k + 1]));
        if (least > 1)
        {
            throw new InputException(
                $"{name}: the least index is {least}, so it is not clear whether they count from 0 or from 1. Add a Matrix Market banner and size."
            );
        }

        if (
            numbers[0] == most
            && numbers[1] == most
            && numbers[2] == numbers.Count / 3 - 1
            && lines.Count(k => numbers[k] == most && numbers[k + 1] == most) > 1
        )
        {
            throw new InputException(
                $"{name} seems to begin with a Matrix Market size line. Put its banner above, such as '%%MatrixMarket matrix coordinate real symmetric'."
            );
        }

        return (most - least + 1, [.. lines.Select(k => ((int)numbers[k] - least, (int)numbers[k + 1] - least, numbers[k + 2]))]);
    }

    [GeneratedRegex(@"^[RCPI][SUHZR][AE](\s+\d+){3}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HarwellBoeing();
}
