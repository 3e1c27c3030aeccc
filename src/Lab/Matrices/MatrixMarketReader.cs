using System.Globalization;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Matrices;

/// <summary>Parses the Matrix Market format. Memory grows with the entries read, never with what the header declares.</summary>
internal sealed class MatrixMarketReader(TextFile file)
{
    public const long MaxBytes = 16L << 30;
    public const int MaxOrder = 50_000_000;
    public const int MaxEntries = 500_000_000;

    private static readonly System.Buffers.SearchValues<char> Plain = System.Buffers.SearchValues.Create("0123456789 .eE+-");

    private bool isArray;
    private bool isPattern;
    private bool isMirrored;

    public static bool IsBanner(ReadOnlySpan<char> line) =>
        line.Trim().TrimStart('%').TrimStart().StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Reads on from the banner. <paramref name="checkShape"/> sees the declared rows, columns and entries before any entry is read.
    /// </summary>
    public StoredEntries Read(string banner, Action<int, int, long> checkShape)
    {
        ReadBanner(banner);
        Span<Range> fields = stackalloc Range[5];
        if (!TryNext(out var line, fields, out var count) || count != (isArray ? 2 : 3))
            throw file.Error($"expected the size, as 'rows columns{(isArray ? "" : " entries")}'.");
        int rows = Size(line[fields[0]], "rows", 1, MaxOrder);
        int columns = Size(line[fields[1]], "columns", 1, MaxOrder);
        var declared =
            !isArray ? Size(line[fields[2]], "entries", 0, MaxEntries)
            : isMirrored ? rows * (rows + 1L) / 2
            : (long)rows * columns;
        checkShape(rows, columns, declared);
        if (declared > MaxEntries)
            throw file.Error($"the header declares {declared:N0} entries; the limit is {MaxEntries:N0}.");

        List<(int, int, double)> entries = [];
        var row = 0;
        var column = 0;
        var seen = 0L;
        var width =
            isArray ? 1
            : isPattern ? 2
            : 3;
        while (TryNext(out line, fields, out count))
        {
            if (++seen > declared)
                throw file.Error($"there are more entries than the {declared:N0} that the header declares.");
            if (count != width)
            {
                throw file.Error(
                    $"expected {(isArray ? "one value" : isPattern ? "'row column'" : "'row column value'")}, but found '{Names.Shorten(line.ToString())}'."
                );
            }

            var value =
                isPattern ? 1
                : Numbers.TryParse(line[fields[width - 1]], out var number) ? number
                : Numbers.Parse(line[fields[width - 1]].ToString(), $"{file.Name}, line {file.LineNumber}");
            if (!isArray)
                (row, column) = (Index(line[fields[0]], "row", rows), Index(line[fields[1]], "column", columns));
            if (value != 0)
                entries.Add((row, column, value));
            if (isArray && ++row == rows)
            {
                row = isMirrored ? column + 1 : 0;
                column += 1;
            }
        }

        return seen == declared
            ? new StoredEntries(rows, columns, isMirrored, entries)
            : throw file.Error($"the file ends after {seen:N0} entries, fewer than the {declared:N0} that the header declares.");
    }

    private void ReadBanner(string banner)
    {
        var words = banner.ToUpperInvariant().Trim().TrimStart('%').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words is not ["MATRIXMARKET", "MATRIX" or "VECTOR", var format and ("ARRAY" or "COORDINATE"), var field, var symmetry, ..])
            throw file.Error($"this is not a Matrix Market banner, such as '%%MatrixMarket matrix coordinate real symmetric'.");
        isArray = format == "ARRAY";
        isPattern = field == "PATTERN";
        isMirrored = symmetry is "SYMMETRIC" or "HERMITIAN";
        if (field == "COMPLEX")
            throw file.Error($"the matrix is complex; only real systems are solved.");
        if (field is not ("REAL" or "DOUBLE" or "INTEGER" or "PATTERN") || (isArray && isPattern))
        {
            throw file.Error(
                $"the field '{Names.Shorten(field.ToLowerInvariant())}' is not one of real, integer and (for coordinates) pattern."
            );
        }

        if (!isMirrored && symmetry != "GENERAL")
            throw file.Error($"the storage is '{Names.Shorten(symmetry.ToLowerInvariant())}', which is not symmetric or general.");
    }

    /// <summary>The next line that is neither blank nor a comment, split at white space.</summary>
    private bool TryNext(out ReadOnlySpan<char> line, scoped Span<Range> fields, out int count)
    {
        while (file.TryReadLine(out line))
        {
            if (TrySplitPlain(line, fields, out count))
                return true;
            line = Comments.Strip(line, "%");
            if ((count = line.SplitAny(fields, ReadOnlySpan<char>.Empty, StringSplitOptions.RemoveEmptyEntries)) > 0)
                return true;
        }

        count = 0;
        return false;
    }

    /// <summary>Nearly every line is numbers with one space between them, which is quick to see.</summary>
    private static bool TrySplitPlain(ReadOnlySpan<char> line, scoped Span<Range> fields, out int count)
    {
        var first = line.IndexOf(' ');
        var last = line.LastIndexOf(' ');
        count = 3;
        fields[0] = ..Math.Max(first, 0);
        fields[1] = (first + 1)..Math.Max(last, 0);
        fields[2] = (last + 1)..;
        return first > 0 && last > first + 1 && last + 1 < line.Length && !line[fields[1]].Contains(' ') && !line.ContainsAnyExcept(Plain);
    }

    private int Size(ReadOnlySpan<char> text, string what, int least, int most) =>
        (int)
            Numbers.ParseWhole(
                text.ToString(),
                $"{file.Name}, line {file.LineNumber}, the number of {what} that the header declares",
                least,
                most
            );

    private int Index(ReadOnlySpan<char> text, string what, int most)
    {
        var index = 0L;
        foreach (var c in text)
            index = char.IsAsciiDigit(c) && index is >= 0 and < int.MaxValue ? 10 * index + (c - '0') : -1;
        if (index < 0 && !long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out index))
        {
            index =
                Numbers.TryParse(text, out var number) && double.IsInteger(number)
                    ? (long)number
                    : throw file.Error($"the {what} index '{Names.Shorten(text.ToString())}' is not a whole number.");
        }

        return index >= 1 && index <= most
            ? (int)index - 1
            : throw file.Error(
                $"the {what} index {index} is out of the range 1 to {most}.{(index == 0 ? " Is the file zero-based? Matrix Market counts from 1." : "")}"
            );
    }
}
