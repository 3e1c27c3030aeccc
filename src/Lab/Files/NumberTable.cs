using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CgFunctional.Lab.Files;

/// <summary>One reading of a <see cref="VectorFile"/>'s lines, with what they show for and against it.</summary>
/// <param name="file">The file's name.</param>
/// <param name="length">The length of a vector; null for as many rows as there are.</param>
/// <param name="mostColumns">The most vectors wanted.</param>
/// <param name="names">The heading's words.</param>
/// <param name="hasCorner">The heading begins with an empty cell, above an index.</param>
/// <param name="commasPart">Commas stand between numbers, not inside them.</param>
internal sealed partial class NumberTable(string file, int? length, int mostColumns, string[] names, bool hasCorner, bool commasPart)
{
    private readonly List<double> values = [];
    private readonly List<(int Place, string Text, long Line)> doubts = [];
    private readonly HashSet<char> marks = [];
    private readonly HashSet<char> separators = [];
    private int rows;
    private int width;
    private int fives;
    private long raggedLine;
    private bool hasIndex;
    private bool isBracketed;
    private bool isCounting = true;
    private bool isGrouped = true;
    private bool hasTellingFraction;
    private double lastIndex = double.NegativeInfinity;

    public string? Fault { get; private set; }

    /// <summary>How far this reading made sense, for choosing whose fault to tell.</summary>
    public long Reach { get; private set; }

    /// <summary>The first of several unnamed columns counts the rows.</summary>
    public bool MayBeIndexed => isCounting && !hasIndex && width > 1 && rows > 1 && raggedLine == 0 && names.Length < width && !isBracketed;

    /// <summary>Each line could be one number, with thousands separators.</summary>
    public bool MayBeGrouped => isGrouped && width > 1 && rows > 1 && names.Length < width && !hasIndex;

    /// <summary>What follows the commas would be odd as whole numbers of their own.</summary>
    public bool ShowsDecimalCommas => hasTellingFraction || (fives == rows && rows > 2);

    public void Add(string line, long number)
    {
        if (Fault is not null)
            return;
        Reach = number;
        isBracketed |= line.AsSpan().ContainsAny("[({");
        var bare = isBracketed ? Brackets().Replace(line, " ") : line;
        foreach (var row in isBracketed ? bare.Split(';') : [bare])
        {
            if (row.Trim(' ', '\t', '\u00A0', ',', ';') is { Length: > 0 } text && Fault is null)
                AddRow(text, Split(text), number);
        }
    }

    /// <summary>The columns, or null if there is a <see cref="Fault"/>.</summary>
    public double[][]? Finish()
    {
        var count = width - (hasIndex ? 1 : 0);
        var isOneVector = (rows == 1 || isBracketed) && !hasIndex && values.Count == length;
        if (raggedLine > 0 && !isOneVector)
        {
            Refuse(
                Reach = raggedLine,
                $"this line and the first differ in their number of cells. Write one row, or {length ?? rows} lines of equal length."
            );
        }

        foreach (var (place, text, line) in doubts)
        {
            if (marks.Count == 1 && NumberForm.TryParse(text, marks.Single(), out var value))
            {
                values[place] = value;
            }
            else
            {
                Refuse(
                    line,
                    $"'{text}' is ambiguous: its mark may be a decimal one or a thousands separator. Write '.' as the decimal point, and no separator."
                );
            }
        }

        Reach += Fault is null ? 1 : 0;
        if (!isOneVector && (rows != (length ?? rows) || count < 1 || count > mostColumns))
        {
            Fault ??=
                length is null ? Invariant($"{file}: expected lines of 1 to {mostColumns:N0} numbers.")
                : rows > 1 && count > 1
                    ? Invariant(
                        $"{file}: it has {rows} lines of {count} numbers, but the matrix needs {(mostColumns > 1 ? "a row or columns" : "one row or column")} of length {length}."
                    )
                : Invariant($"{file}: the vector has length {values.Count}, but the matrix needs {length}.");
        }

        return Fault is not null ? null
            : isOneVector
                ?
                [
                    [.. values],
                ]
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(column => Enumerable.Range(0, rows).Select(row => values[row * count + column]).ToArray()),
            ];
    }

    /// <summary>
    /// Brackets round a list, and R's line numbers. A lone number in parentheses may be an accountant's negative, so keeps them.
    /// </summary>
    [GeneratedRegex(@"^\s*\[[0-9]+,?\](?=\s+[-0-9])|[\])]['’]|\((?![-0-9.,]+\))|(?<!\([-0-9.,]+)\)|[\[\]{}]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"^(index|idx|i|id|row|node|dof|no\.?|Unnamed: 0)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();

    [GeneratedRegex(@",(0[0-9]|[0-9]{4})|^[-−]0,")]
    private static partial Regex TellingFraction();

    /// <summary>Cuts a row at its separators, outside quotes, and notes their kinds.</summary>
    private List<string> Split(string row)
    {
        List<string> cells = [];
        bool Parts(char c) => c is ' ' or '\t' or ';' || (c == ',' && commasPart);
        for (int at = 0, start = 0, quotes = 0; at <= row.Length; at++)
        {
            if (at < row.Length && ((quotes += row[at] == '"' ? 1 : 0) % 2 == 1 || !Parts(row[at])))
                continue;
            cells.Add(row[start..at].Trim('"', ' ', '\u00A0'));
            start = at;
            while (at < row.Length && Parts(row[at]))
                at++;
            if (row.AsSpan(start..at).Trim(" \t") is var gap && at > start)
                separators.Add(gap.IsEmpty ? ' ' : gap[0]);
            if (gap.Length > 1)
                cells.Add("");
            start = at;
            if (at < row.Length)
                at -= 1;
        }

        return cells;
    }

    private void AddRow(string text, List<string> cells, long line)
    {
        if (rows++ == 0)
        {
            // R's write.table quotes the index, and gives it no name.
            width = cells.Count;
            hasIndex =
                width > 1
                && (
                    hasCorner
                    || (names.Length == width && IndexName().IsMatch(names[0]))
                    || (names.Length == width - 1 && text is ['"', .., not '"'])
                );
        }

        if (hasCorner && cells.Count != names.Length + 1)
            Refuse(line, $"expected an index and {names.Length} number(s), as the heading has it.");
        if (raggedLine == 0 && cells.Count != width)
            raggedLine = line;
        isGrouped = isGrouped && NumberForm.IsGrouped(text);
        isCounting = isCounting && long.TryParse(cells[0], out var index) && index - rows is 0 or -1;
        var most = length ?? MatrixMarketReader.MaxOrder;
        if (rows > most || values.Count + cells.Count > Math.Min((long)most * (mostColumns + 1), MatrixMarketReader.MaxEntries))
            Refuse(line, $"the vector has more than the {most} numbers that the matrix needs; its length is wrong.");
        if (separators.Count > 1)
            Refuse(line, $"the numbers are parted in more than one way, which is ambiguous. Use commas, semicolons or spaces alone.");
        if (hasIndex && Numbers.TryParse(cells[0], out var label) && !(lastIndex < (lastIndex = label)))
            Refuse(line, $"the index {label} is out of order. Sort the rows, or leave the index out.");
        foreach (var cell in cells.Skip(hasIndex ? 1 : 0))
            AddCell(cell, line);
    }

    private void AddCell(string cell, long line)
    {
        var form = commasPart && !cell.Contains(',') ? new NumberForm(cell.Contains('.') ? '.' : default, default) : NumberForm.Of(cell);
        if (form.Mark != default)
            marks.Add(form.Mark);
        if (form.Doubt != default)
            doubts.Add((values.Count, cell, line));
        hasTellingFraction = hasTellingFraction || (form.Mark == ',' && TellingFraction().IsMatch(cell));
        fives += form.Mark == ',' && cell[^1] == '5' ? 1 : 0;
        if (NumberForm.TryParse(cell, '.', out var value))
            values.Add(value);
        else
            Fault ??= Invariant($"In {file}, line {line}, '{Names.Shorten(cell)}' is not a finite number.");
    }

    private void Refuse(long line, FormattableString complaint) => Fault ??= Invariant($"{file}, line {line}: {Invariant(complaint)}");
}
