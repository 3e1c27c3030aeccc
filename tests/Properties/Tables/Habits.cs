using System.Text;

namespace CgFunctional.Tests.Properties.Tables;

internal enum HeaderHabit
{
    Plain,
    WithUnits,
    Commented,
    None,
}

/// <summary>One way of saving a table, with everything that may stand around and between its rows.</summary>
internal sealed record Habits
{
    /// <summary>Columns padded with spaces, or with tabs, to line up.</summary>
    public const string Aligned = "aligned";
    public const string AlignedByTabs = "aligned by tabs";

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public Habits(Choices draw)
    {
        Separator = draw.Pick([",", ";", "\t", " ", ", ", "|", Aligned, AlignedByTabs]);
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
}
