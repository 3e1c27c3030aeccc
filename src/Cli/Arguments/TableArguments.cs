using System.Collections.Immutable;
using System.CommandLine;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Arguments;

/// <summary>The options that settle how a table is read. A refusal names the one that it needs, so few are ever given.</summary>
internal sealed class TableArguments
{
    private readonly Option<string[]> sheets;
    private readonly Option<string> separator;
    private readonly Option<string> decimalMark;
    private readonly Option<string> skip;
    private readonly Option<string>? keep;
    private readonly Option<string>? header;
    private readonly Option<string>? comment;
    private readonly Option<string[]>? missing;
    private readonly Option<string>? dates;
    private readonly Option<string>? index;

    public TableArguments(Command command, TableContent content)
    {
        sheets = command.Values(
            "--sheet",
            "NAME",
            "A workbook's sheet, by name or number. Repeat it for several workbooks. Default: the one that has such a table."
        );
        separator = command.Value("--separator", "NAME", "comma, semicolon, tab, pipe, spaces, gaps or none. Default: the one that fits.");
        decimalMark = command.Value("--decimal", "point|comma", "The decimal mark, where 1.050 could also be 1050.");
        skip = command.Value("--skip", "LINES", "Lines to leave out, such as 2,40-45.");
        if (content != TableContent.Records)
        {
            keep = command.Value("--keep", "LINES", "Lines that are data, though they look like totals, comments or text.");
            header = command.Value("--header", "LINE", "The line of the headings, or 0 for none.");
            comment = command.Value("--comment", "MARK|none", "What begins a comment, where a label could too.");
        }

        if (content == TableContent.Measurements)
        {
            missing = command.Values("--missing", "TEXT|none", "A further marker of a missing value, as in --missing=-999.");
            dates = command.Value("--dates", "dmy|mdy|ymd|none", "The order of a date such as 03/04/2024, or whether 20240403 is one.");
        }

        if (content == TableContent.Array)
            index = command.Value("--index", "yes|no", "Whether a plain table's first column numbers its rows.");
    }

    public TableOptions Options(ParseResult given)
    {
        string? Text(Option<string>? option) => option is null ? null : given.GetValue(option);
        ImmutableArray<LineRange> Ranges(Option<string>? option) =>
            option is not null && Text(option) is { } list ? [.. list.Split(',').Select(text => Lines(text, option.Name))] : [];
        return new TableOptions
        {
            Sheets = [.. given.GetValue(sheets) ?? []],
            Separator = Text(separator) is { } name ? SeparatorNamed(name) : null,
            DecimalMark = Text(decimalMark) is { } mark ? MarkNamed(mark) : null,
            Skipped = Ranges(skip),
            Kept = Ranges(keep),
            HeaderLine = header is null ? null : given.Whole(header, 0),
            CommentMark = Text(comment) is { } start && Names.Same(start, "none") ? "" : Text(comment),
            MissingMarkers = missing is null ? [] : [.. given.GetValue(missing) ?? []],
            DateOrder = Text(dates) is { } order
                ? Enum.Parse<DateOrder>(OneOf("order of dates", order, "dmy", "mdy", "ymd", "none"), true)
                : null,
            HasIndex = Text(index) is { } answer ? OneOf("answer to --index", answer, "yes", "no") == "yes" : null,
        };
    }

    private static string OneOf(string kind, string name, params string[] known) => Names.Find(kind, name, known, each => each);

    private static char MarkNamed(string name) =>
        name is "." or "," ? name[0]
        : OneOf("decimal mark", name, "point", "comma") == "point" ? '.'
        : ',';

    private static Separator SeparatorNamed(string name)
    {
        var all = Enum.GetValues<Separator>().Except([Separator.Sheet]).ToDictionary(each => each.Name());
        return name switch
        {
            "," => Separator.Comma,
            ";" => Separator.Semicolon,
            "|" => Separator.Pipe,
            "\t" or "\\t" => Separator.Tab,
            " " or "space" => Separator.Spaces,
            _ => all[OneOf("separator", name, [.. all.Keys])],
        };
    }

    private static LineRange Lines(string text, string option)
    {
        var ends = text.Split('-', 2);
        var from = (int)Numbers.ParseWhole(ends[0], option, 1, int.MaxValue);
        return new LineRange(from, (int)Numbers.ParseWhole(ends[^1], option, from, int.MaxValue));
    }
}
