using System.Buffers;

namespace CgFunctional.Lab.Files;

internal static class Comments
{
    private static readonly SearchValues<char> MoreNumbers = SearchValues.Create("%0123456789.,;+-eE\" \t])");

    /// <summary>A line without its comment. After a number, '%' alone is a percent sign, and is left for the reader to refuse.</summary>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> line, string marks)
    {
        var at = line.IndexOfAny(marks);
        if (at < 0)
            return line;
        var isAfterNumber = line[..at].TrimEnd() is [.., (>= '0' and <= '9') or '.'];
        var isPercent = isAfterNumber && line[at] == '%' && !line[at..].ContainsAnyExcept(MoreNumbers);
        return isPercent ? line : line[..at];
    }
}
