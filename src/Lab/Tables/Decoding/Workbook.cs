using System.Collections.Immutable;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using CgFunctional.Lab.Files;
using ExcelDataReader;

namespace CgFunctional.Lab.Tables;

/// <summary>A cell as a workbook holds it. A number there has no spelling, so it is exact whatever the locale.</summary>
internal readonly record struct SheetCell(string Text, bool IsExact);

internal sealed record Sheet(string Name, bool IsHidden, ImmutableArray<SheetCell[]> Rows);

/// <summary>An .xlsx or an .xls. Formulas have the values that were last saved.</summary>
internal sealed record Workbook(string Name, ImmutableArray<Sheet> Sheets) : Document(Name)
{
    public const int MostUnpackedBytes = 256 << 20;

    /// <summary>Empty cells count, since one far from the others stands for all those between.</summary>
    public const int MostCells = 20_000_000;

    /// <summary>A spreadsheet keeps a time of day as a moment before its first date.</summary>
    private static readonly DateTime FirstDate = new(1900, 1, 1);

    public static Workbook Decode(string name, MemoryStream bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RequireSmallWorkbook(name, bytes);
            using var reader = ExcelReaderFactory.CreateReader(bytes);
            return new Workbook(name, [.. SheetsOf(name, reader)]);
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // The library meets damage as any of a dozen exceptions.
            throw new InputException($"'{name}' is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV.", e);
        }
    }

    /// <summary>Those that the user named, or else all that are not hidden.</summary>
    public IReadOnlyList<Sheet> Chosen(ImmutableArray<string> names)
    {
        if (names.IsEmpty)
            return [.. Sheets.Where(sheet => !sheet.IsHidden)];
        List<Sheet> chosen = [.. names.Select(Find).OfType<Sheet>()];
        var all = Names.Shorten(string.Join(", ", Sheets.Select(sheet => sheet.Name)), 200);
        return chosen.Count > 0 ? chosen : throw new InputException($"{Name} has no sheet '{Names.Shorten(names[0])}'. It has: {all}.");
    }

    private Sheet? Find(string name) =>
        Sheets.FirstOrDefault(sheet => Names.Same(sheet.Name.Trim(), name.Trim()))
        ?? (int.TryParse(name, CultureInfo.InvariantCulture, out var number) ? Sheets.ElementAtOrDefault(number - 1) : null);

    /// <summary>A zip says how large its parts are, and the framework unpacks no more than it says.</summary>
    private static void RequireSmallWorkbook(string name, MemoryStream bytes)
    {
        if (bytes.GetBuffer() is not [(byte)'P', ..])
            return;
        using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        if (!zip.Entries.Any(entry => entry.Name.StartsWith("workbook", StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"'{name}' is a zip archive, but not an Excel workbook. Unpack it, or save it as .xlsx or CSV.");
        if (zip.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
            throw new InputException($"'{name}' unpacks to more than the limit of {MostUnpackedBytes >> 20} MiB. Save the sheet as CSV.");
        bytes.Position = 0;
    }

    private static IEnumerable<Sheet> SheetsOf(string name, IExcelDataReader reader)
    {
        var cells = 0L;
        do
        {
            cells += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
            if (cells > MostCells)
                throw new InputException($"'{name}' spans more than the limit of {MostCells:N0} cells. Save the sheet as CSV.");
            var rows = ImmutableArray.CreateBuilder<SheetCell[]>();
            while (reader.Read())
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(column => CellOf(reader, column))]);
            yield return new Sheet(reader.Name ?? "", reader.VisibleState is "hidden" or "veryhidden", rows.DrainToImmutable());
        } while (reader.NextResult());
    }

    private static SheetCell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => new(ErrorText(reader.GetCellError(column)), IsExact: false),
            double number => new(Numbers.Write(number), IsExact: true),
            DateTime moment when moment < FirstDate => new(Clock(moment.TimeOfDay), IsExact: true),
            DateTime moment => new(moment.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture), IsExact: true),
            TimeSpan duration => new(Clock(duration), IsExact: true),
            var other => new(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "", IsExact: false),
        };

    private static string ErrorText(CellError? error) =>
        error switch
        {
            null => "",
            CellError.DIV0 => "#DIV/0!",
            CellError.NA => "#N/A",
            CellError.NAME => "#NAME?",
            _ => $"#{error}!",
        };

    /// <summary>A fraction of a day is seldom exact, so it is rounded to the millisecond that a spreadsheet shows.</summary>
    private static string Clock(TimeSpan time)
    {
        var seconds = Math.Round((decimal)time.Ticks / TimeSpan.TicksPerSecond, 3);
        return FormattableString.Invariant($"{(long)seconds / 3600:00}:{(long)seconds / 60 % 60:00}:{seconds % 60:00.###}");
    }
}
