using System.IO.Compression;
using System.Security;

namespace CgFunctional.Tests.Regression.Support;

/// <summary>Writes the least .xlsx that holds some rows. A cell that begins with a digit is a number.</summary>
internal static class Workbooks
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    public static string Write(string path, params (string Name, string SheetData)[] sheets)
    {
        var listed = sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\"/>");
        var links = sheets.Select((_, i) => Link($"s{i}", "worksheet", $"worksheets/s{i}.xml"));
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add(zip, "_rels/.rels", Links([Link("w", "officeDocument", "xl/workbook.xml")]));
        Add(zip, "xl/_rels/workbook.xml.rels", Links(links));
        Add(zip, "xl/workbook.xml", Part("workbook", $"<sheets>{string.Concat(listed)}</sheets>"));
        foreach (var (i, sheet) in sheets.Index())
            Add(zip, $"xl/worksheets/s{i}.xml", Part("worksheet", $"<sheetData>{sheet.SheetData}</sheetData>"));
        return path;
    }

    /// <summary>From lines of cells parted by commas.</summary>
    public static string Rows(params string[] lines) =>
        string.Concat(lines.Select(line => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>"));

    private static string Cell(string text) =>
        text is [>= '0' and <= '9', ..]
            ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";

    private static string Link(string id, string kind, string target) =>
        $"<Relationship Id=\"{id}\" Type=\"{Schemas}/officeDocument/2006/relationships/{kind}\" Target=\"{target}\"/>";

    private static string Links(IEnumerable<string> links) =>
        $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{string.Concat(links)}</Relationships>";

    private static string Part(string root, string content) =>
        $"<{root} xmlns=\"{Schemas}/spreadsheetml/2006/main\" xmlns:r=\"{Schemas}/officeDocument/2006/relationships\">{content}</{root}>";

    private static void Add(ZipArchive zip, string name, string text)
    {
        using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
        writer.Write(text);
    }
}
