using System.Buffers;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Tables;

/// <summary>A remark after a line's last number, as in "1.5 # checked". A label such as #4 or a percent sign is none.</summary>
internal static partial class InlineComment
{
    private static readonly SearchValues<char> BeforeCell = SearchValues.Create(" \t,;|[(\"");

    /// <summary>Among measurements, "3.1 % high" is a percentage and a note. A record's names may hold anything.</summary>
    public static string MarksIn(TableContent content) =>
        content switch
        {
            TableContent.Array => "#%",
            TableContent.Measurements => "#",
            _ => "",
        };

    /// <summary>Where it starts, or else the line's length.</summary>
    public static int Start(ReadOnlySpan<char> line, string marks)
    {
        var mark = line.IndexOfAny(marks);
        if (mark <= 0 || line[..mark].Count('"') % 2 == 1)
            return line.Length;
        var before = line[..mark];
        var remark = line[mark..];
        var isRemark = IsSetOff(before, remark) && Remark().IsMatch(remark) && !FurtherCell().IsMatch(remark) && !IsMarker(remark);
        return isRemark && EndsInNumber(before.TrimEnd()) ? before.TrimEnd().Length : line.Length;
    }

    /// <summary>After a tab, #abc is a cell of its own; and straight after a number, % is a percent sign.</summary>
    private static bool IsSetOff(ReadOnlySpan<char> before, ReadOnlySpan<char> remark) =>
        before[^1] switch
        {
            ' ' => true,
            '\t' => remark is [_, ' ', ..],
            _ => remark[0] == '#',
        };

    private static bool EndsInNumber(ReadOnlySpan<char> text)
    {
        text = text.TrimEnd(";,])\"");
        return Numeral.TryRead(text[(text.LastIndexOfAny(BeforeCell) + 1)..], out _);
    }

    private static bool IsMarker(ReadOnlySpan<char> remark)
    {
        var end = remark.IndexOfAny(" \t,;|");
        return MissingMarkers.Contains(end < 0 ? remark : remark[..end]);
    }

    [GeneratedRegex(@"^(#(?![0-9])[^,;\t|\p{L}]*|%+ ?)\p{L}")]
    private static partial Regex Remark();

    [GeneratedRegex(@"[,;\t|]""?-?[0-9]")]
    private static partial Regex FurtherCell();
}
