using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Tables;

/// <summary>The first stage of reading a table: a file's bytes, decoded.</summary>
internal abstract record Document(string Name)
{
    public static Document Decode(TextFile file) =>
        file.Format is FileFormat.Zip or FileFormat.Compound ? Workbook.Decode(file.Name, file.ReadBytes()) : TextDocument.DecodeText(file);
}

/// <param name="Name">The file's name.</param>
/// <param name="Lines">Every line, from the first.</param>
/// <param name="IsEnded">The last line has a line ending.</param>
/// <param name="IsWestern">The file is not UTF-8, and was read as Windows-1252.</param>
internal sealed record TextDocument(string Name, LineList Lines, bool IsEnded, bool IsWestern) : Document(Name)
{
    /// <summary>Lines that were read before, in search of a banner, are blank.</summary>
    public static TextDocument DecodeText(TextFile file)
    {
        var lines = new LineList();
        while (lines.Length < Math.Min(file.LineNumber, Grid.MostCells))
            lines.Add([]);
        var isEnded = true;
        while (file.TryReadLine(out var line))
        {
            if (lines.Length == Grid.MostCells)
                throw Grid.TooManyCells(file.Name);
            lines.Add(line);
            isEnded = file.LineWasEnded;
        }

        return new TextDocument(file.Name, lines, isEnded, file.IsWestern);
    }
}
