using System.Text;
using System.Text.RegularExpressions;

namespace CgFunctional.Tests.Properties.Tables;

internal enum HeaderHabit
{
    Plain,
    WithUnits,
    Commented,
    None,
}

/// <summary>One way of saving a table, with everything that may stand around and between its rows.</summary>
internal sealed partial record Habits
{
    /// <summary>Columns padded with spaces, or with tabs, to line up.</summary>
    public const string Aligned = "aligned";
    public const string AlignedByTabs = "aligned by tabs";

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public Habits(Choices draw, string? separator = null)
    {
        Separator = separator ?? draw.Pick([",", ";", "\t", " ", ", ", "|", Aligned, AlignedByTabs]);
        var mark = draw.Pick(['.', ',']);
        Locale = new Locale(mark, draw.Pick(["", "", mark == '.' ? "," : ".", "\u00A0", "'"]));
        QuotesAll = draw.OneIn(6) && !IsSpaced;
        Header = draw.Pick(Enum.GetValues<HeaderHabit>());
        HasUnitsRow = Header is HeaderHabit.Plain && draw.OneIn(3);
        Preamble = draw.List(0, 3, line => line.Pick(Preambles));
        Footer = draw.List(0, 2, line => line.Pick(Footers));
        HasSummary = draw.OneIn(4);
        GapBeforeFoot = draw.OneIn(2);
        HasTrailingSeparator = draw.OneIn(6) && !IsSpaced;
        LineEnding = draw.Pick(["\n", "\r\n", "\r"]);
        Encoding = draw.Pick([new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Western]);
    }

    public string Separator { get; }

    public Locale Locale { get; }

    public bool QuotesAll { get; }

    public HeaderHabit Header { get; }

    public bool HasUnitsRow { get; }

    public string[][] Preamble { get; }

    public string[][] Footer { get; }

    public bool HasSummary { get; }

    public bool GapBeforeFoot { get; }

    public bool HasTrailingSeparator { get; }

    public string LineEnding { get; }

    public Encoding Encoding { get; }

    /// <summary>An empty cell leaves no trace.</summary>
    public bool IsSpaced => Separator is " " or Aligned or AlignedByTabs;

    private char UsualMark => Separator == ";" ? ',' : '.';

    private static string[][] Preambles =>
        [
            ["Calibration of 3 probes"],
            [],
            ["# exported by logger 7, version 2.1"],
            ["Operator", "Müller"],
            ["POINTS", "12"],
            ["Date:", "2024-03-01"],
            ["Run 4; room 21,5 °C"],
        ];

    private static string[][] Footers =>
        [
            ["End of data"],
            [],
            ["Source: our laboratory, 2024"],
            ["# 3 rows failed"],
        ];

    public byte[] Encode(string text) => [.. Encoding.GetPreamble(), .. Encoding.GetBytes(text)];

    /// <summary>Whether a column has a number such as 1.050, and the file does not show its mark beyond doubt.</summary>
    public bool LeaveMarkInDoubt(IEnumerable<string> column, IEnumerable<string> all) =>
        column.Any(Doubtful().IsMatch) && !column.Any(ShowsMark) && (Locale.DecimalMark != UsualMark || !all.Any(ShowsMark));

    /// <summary>
    /// No number shows the mark, and the separator is one that goes with the opposite locale. Thousands are then, byte for byte, what the
    /// usual habits make of three decimals, which must be read. Only the user can tell the reader otherwise.
    /// </summary>
    public bool PassForUsual(IEnumerable<string> all) =>
        all.Any(Doubtful().IsMatch) && !all.Any(ShowsMark) && Locale.DecimalMark != UsualMark && Separator is not ("\t" or "|");

    public string Aside(string[] cells) => cells is [var text] ? text : (cells.Length == 0 ? "" : Line(cells));

    public string Line(string[] cells)
    {
        var written = cells.Select(cell => NeedsQuotes(cell) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
        return Separator switch
        {
            Aligned => string.Concat(written.Select(cell => "  " + cell.PadLeft(14))),
            AlignedByTabs => string.Concat(written.Select(cell => cell + (cell.Length < 8 ? "\t\t" : "\t"))).TrimEnd('\t'),
            _ => string.Join(Separator, written) + (HasTrailingSeparator ? Separator : ""),
        };
    }

    private bool NeedsQuotes(string cell) => QuotesAll || cell.Contains('"') || (Separator.Length <= 2 && cell.Contains(Separator[0]));

    [GeneratedRegex(@"^\$?-?[1-9][0-9]{0,2}[.,][0-9]{3}( ?[%€])?$")]
    private static partial Regex Doubtful();

    private static bool ShowsMark(string cell) => cell.AsSpan().ContainsAny('.', ',') && !Doubtful().IsMatch(cell);
}
