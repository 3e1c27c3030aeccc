using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab.Matrices;

/// <summary>Reads the matrices and vectors of one job, each by what its first bytes say that it is.</summary>
/// <param name="options">What the user has said of the plain tables among them.</param>
/// <param name="count">How many files there are.</param>
internal sealed class ArrayFiles(TableOptions options, int count = 1)
{
    private const int MostColumns = 10_000;

    private readonly List<TableAccount> accounts = [];
    private int opened;

    /// <summary>How each file was read, unless its format left nothing to decide.</summary>
    public IReadOnlyList<TableAccount> Accounts => accounts;

    public SparseMatrix Matrix(string path)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.Matrix);
        return Matrix(file);
    }

    public SparseMatrix Matrix(TextFile file)
    {
        var entries = Read(file, banner => MatrixMarketShapes.Square(file, banner), arrays => SciPyMatrix.Read(arrays), new PlainMatrix());
        return MatrixAssembly.Assemble(entries, file.Name);
    }

    public double[] Vector(string path, int length) => Columns(path, new PlainVectors(length, mostColumns: 1))[0];

    public double[][] Columns(string path, int length) => Columns(path, new PlainVectors(length, MostColumns));

    public double[][] Columns(TextFile file, PlainVectors need) =>
        Read(
            file,
            banner => MatrixMarketShapes.Columns(file, banner, need.Length, need.MostColumns),
            arrays => arrays.Only().Columns(need.Length, need.MostColumns),
            need
        );

    /// <summary>The 2 or 3 columns of a mesh's coordinates.</summary>
    public double[][] Coordinates(string path)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.RightHandSide);
        var axes = Read(
            file,
            banner => MatrixMarketShapes.Columns(file, banner, length: null, MostColumns),
            arrays => arrays.Only().Columns(length: null, MostColumns),
            new PlainCoordinates()
        );
        return axes.Length is 2 or 3 ? axes : throw PlainCoordinates.WrongWidth(path, axes.Length);
    }

    /// <summary>The banner, if the first line that is not blank is one. Any other line stays to be read.</summary>
    private static string? Banner(TextFile file)
    {
        while (file.TryReadLine(out var line))
        {
            if (line.IsWhiteSpace())
                continue;
            if (MatrixMarketReader.IsBanner(line.TrimStart('"')))
                return line.ToString();
            file.PutBack();
            return null;
        }

        throw new InputException($"'{file.Name}' is empty.");
    }

    private double[][] Columns(string path, PlainVectors need)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.RightHandSide);
        return Columns(file, need);
    }

    private T Read<T>(TextFile file, Func<string, T> fromMatrixMarket, Func<NumPyArchive, T> fromNumPy, TableNeed<(T, TableAccount)> need)
    {
        opened++;
        if (file.Format == FileFormat.Text)
            return Banner(file) is { } banner ? fromMatrixMarket(banner) : FromTable(Document.Decode(file), need);
        var bytes = file.ReadBytes();
        return NumPyArchive.Open(file.Name, file.Format, bytes) is { } arrays
            ? fromNumPy(arrays)
            : FromTable(Workbook.Decode(file.Name, bytes), need);
    }

    /// <summary>Workbooks take the named sheets in turn, and the last name serves all that are left.</summary>
    private ImmutableArray<string> NextSheet() =>
        options.Sheets.IsEmpty
            ? []
            : [options.Sheets[Math.Min(accounts.Count(account => account.Sheet is not null), options.Sheets.Length - 1)]];

    private T FromTable<T>(Document document, TableNeed<(T, TableAccount)> need)
    {
        var mayBeForAnother = accounts.Count > 0 || opened < count;
        var own = options with { IsShared = mayBeForAnother, Sheets = NextSheet() };
        var (value, account) = TableReader.Read(document, own, need);
        accounts.Add(account);
        return value;
    }
}
