using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Decides, from all the numbers of a results file, what the mark in one such as 1,250 or 2.000 means.</summary>
internal sealed class DecimalMarks
{
    private static readonly string[] Counts = ["n", "iterations", "nf", "ng", "solved", "format"];
    private static readonly string[] Reals = ["f", "gnorm_inf", "seconds", "psnr", "mse"];

    private readonly char delimiter;

    /// <summary>The decimal marks that each column's numbers show.</summary>
    private readonly Dictionary<string, HashSet<char>> shown = Counts
        .Concat(Reals)
        .ToDictionary(column => column, _ => new HashSet<char>());
    private readonly HashSet<char> all;
    private readonly char[] countsShow;

    public DecimalMarks(ResultsTable table)
    {
        delimiter = table.Delimiter;
        var bare = new HashSet<string>();
        var round = new HashSet<(string Column, char Mark)>();
        foreach (var (cells, _, _) in table.Records().Where(record => !record.IsTorn))
        {
            foreach (var (column, marks) in shown)
            {
                var text = table.Cell(cells, column).TrimStart('\'');
                var (mark, doubt) = NumberForm.Of(text);
                if (mark != default && NumberForm.TryParse(text, mark, out _))
                    marks.Add(mark);
                if (!Counts.Contains(column))
                    continue;
                if (doubt == default)
                    _ = mark == default && text is [>= '0' and <= '9', ..] && bare.Add(column);
                else
                    _ = text.EndsWith("000", StringComparison.Ordinal) ? round.Add((column, doubt)) : marks.Add(NumberForm.Other(doubt));
            }
        }

        // A count has no fraction, and a format that wrote 2 as 2.000 would not write 500 as 500.
        foreach (var (column, doubt) in round.Where(cell => bare.Contains(cell.Column)))
            shown[column].Add(NumberForm.Other(doubt));
        all = [.. shown.Values.SelectMany(marks => marks)];
        countsShow = [.. Counts.SelectMany(column => shown[column]).Distinct()];
    }

    /// <summary>
    /// The decimal mark for a number of this column whose own mark is in <paramref name="doubt"/>; null if the file leaves it open.
    /// </summary>
    public char? Settle(string column, char doubt)
    {
        var other = NumberForm.Other(doubt);
        var isCount = Counts.Contains(column);

        // Semicolons go with decimal commas. Other files have decimal points, if nothing says otherwise.
        var usual = delimiter == ';' ? ',' : '.';
        return shown[column].Count == 1 ? shown[column].Single()
            : isCount && shown[column].Count == 0 && countsShow is [var agreed] && agreed == other ? other
            : all.Count > 1 ? null
            : all.Contains(other) ? other
            : isCount
                ? all.Count == 0 ? (other == usual ? other : null)
                    : (doubt == '.' && usual == '.' ? doubt : null)
            : all.Count == 1 || doubt == '.' || usual == ',' ? doubt
            : null;
    }
}
