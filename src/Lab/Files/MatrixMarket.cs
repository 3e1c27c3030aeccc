using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CgFunctional.Lab.Files;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Lab;

/// <summary>
/// Matrices and vectors in Matrix Market files, plain, gzipped or as SuiteSparse packs them, of up to 16 GiB, 50 million rows and 500
/// million entries.
/// </summary>
public static class MatrixMarket
{
    /// <summary>A large matrix with fewer entries than rows has a zero on its diagonal, and is not worth allocating for.</summary>
    private const int SmallOrder = 100_000;

    private const int MostColumns = 10_000;

    /// <summary>
    /// Reads a real symmetric matrix, from either triangle or from both. Lines of 'row column value', a dense table and SciPy's .npz are
    /// read too.
    /// </summary>
    /// <exception cref="InputException">The file is malformed, or the matrix is not square, real and symmetric.</exception>
    public static SparseMatrix ReadMatrix(string path)
    {
        if (path?.EndsWith(".npz", StringComparison.OrdinalIgnoreCase) ?? throw new ArgumentNullException(nameof(path)))
            return Assemble(NumPyArchive.Read(path), path);
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.Matrix);
        return ReadMatrix(file);
    }

    /// <summary>Reads a vector of a known length, as Matrix Market or as plain numbers.</summary>
    /// <exception cref="InputException">The file is malformed, or has another length.</exception>
    public static ImmutableArray<double> ReadVector(string path, int length)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.RightHandSide);
        return ReadVector(file, length);
    }

    /// <summary>Reads one vector of a known length, or up to 10,000 side by side, as Matrix Market or as plain numbers.</summary>
    /// <exception cref="InputException">The file is malformed, or has another length.</exception>
    public static double[][] ReadColumns(string path, int length)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.RightHandSide);
        return ReadColumns(file, length, MostColumns);
    }

    /// <summary>Writes a column that SciPy's mmread reads, with every bit kept. The file is replaced atomically.</summary>
    public static void WriteVector(string path, ImmutableArray<double> vector) => WriteColumns(path, [vector]);

    internal static void WriteColumns(string path, IReadOnlyList<ImmutableArray<double>> columns) =>
        VectorFile.Write(path, $"%%MatrixMarket matrix array real general\n{columns[0].Length} {columns.Count}\n", columns);

    internal static SparseMatrix ReadMatrix(TextFile file)
    {
        var first = FirstLine(file);
        if (!first.Contains("MatrixMarket", StringComparison.OrdinalIgnoreCase))
            return Assemble(PlainMatrix.Read(file, first), file.Name);
        var content = new MatrixMarketReader(file).Read(first, (rows, columns, entries) =>
        {
            if (rows != columns)
                throw file.Error($"the matrix is {rows} by {columns}, not square.");
            if (rows > Math.Max(entries, SmallOrder))
            {
                throw file.Error(
                    $"the header declares {rows:N0} rows but only {entries:N0} entries, too few for the diagonal of a positive definite matrix."
                );
            }
        });
        return Assemble(content, file.Name);
    }

    /// <summary>The 2 or 3 columns of a mesh's coordinates.</summary>
    internal static double[][] ReadCoordinates(string path)
    {
        using var file = TextFile.Open(path, MatrixMarketReader.MaxBytes, SuiteSparse.RightHandSide);
        var axes = ReadColumns(file, length: null, MostColumns);
        return axes.Length is 2 or 3
            ? axes
            : throw new InputException($"{path} needs a row of 2 or 3 coordinates for each node, but its rows have {axes.Length}.");
    }

    private static SparseMatrix Assemble(MatrixMarketContent content, string name)
    {
        if (content.Rows > Math.Max(2L * content.Entries.Count, SmallOrder))
        {
            throw new InputException(
                $"{name} has {content.Rows:N0} rows but only {content.Entries.Count:N0} entries, too few for the diagonal of a positive definite matrix."
            );
        }

        if (content.IsMirrored)
            RequireOneTriangle(content, name);
        var matrix = SparseRows.Gather(content.Rows, CollectionsMarshal.AsSpan(content.Entries), content.IsMirrored);
        var structure = Structure.Of(matrix, content.IsMirrored);
        if (structure.Flaw is not { } flaw)
            return new SparseMatrix(matrix, structure);
        var isTriangle =
            !content.IsMirrored
            && (content.Entries.TrueForAll(e => e.Row >= e.Column) || content.Entries.TrueForAll(e => e.Row <= e.Column));
        throw new InputException(
            $"{name}: {flaw.Describe(1)}{(isTriangle ? " If the file holds one triangle, its banner should say 'symmetric'." : "")}"
        );
    }

    internal static ImmutableArray<double> ReadVector(TextFile file, int length) =>
        ImmutableCollectionsMarshal.AsImmutableArray(ReadColumns(file, length, mostColumns: 1)[0]);

    /// <summary>Without a length, the columns are as long as the file has them.</summary>
    internal static double[][] ReadColumns(TextFile file, int? length, int mostColumns)
    {
        var first = FirstLine(file);
        if (!MatrixMarketReader.IsBanner(first))
            return VectorFile.Read(file, first, length, mostColumns);
        var content = new MatrixMarketReader(file).Read(first, (rows, columns, entries) =>
        {
            if (length is null && rows > Math.Max(entries, SmallOrder))
                throw file.Error($"the header declares {rows:N0} rows but only {entries:N0} entries.");
            length ??= (int)rows;
            if (rows == length ? columns > 1 && mostColumns == 1 : rows != 1 || columns != length)
                throw file.Error($"the vector is {rows} by {columns}, but the matrix needs one of length {length}.");
            if (rows == length && (columns > mostColumns || (long)rows * columns > MatrixMarketReader.MaxEntries))
            {
                throw file.Error(
                    $"there are {columns:N0} columns; the limits are {mostColumns:N0} columns and {MatrixMarketReader.MaxEntries:N0} numbers."
                );
            }
        });
        if (content.IsMirrored && content.Rows != content.Columns)
            throw new InputException($"{file.Name}: a vector's storage must be 'general'.");
        if (content.IsMirrored)
            RequireOneTriangle(content, file.Name);
        var isRow = content.Rows != length;
        double[][] vectors =
        [
            .. Enumerable.Range(0, isRow ? 1 : content.Columns).Select(_ => new double[isRow ? content.Columns : content.Rows]),
        ];
        foreach (var (row, column, value) in content.Entries)
        {
            if (!double.IsFinite(vectors[isRow ? 0 : column][isRow ? column : row] += value))
                throw new InputException($"{file.Name}: a vector's entries must sum to finite numbers.");
            if (content.IsMirrored)
                vectors[row][column] = vectors[column][row];
        }

        return vectors;
    }

    private static string FirstLine(TextFile file)
    {
        while (file.TryReadLine(out var line))
        {
            if (!line.IsWhiteSpace())
                return line.ToString();
        }

        throw new InputException($"'{file.Name}' is empty.");
    }

    /// <summary>Symmetric storage of both an entry and its mirror image could mean their sum or either one, so it is refused.</summary>
    private static void RequireOneTriangle(MatrixMarketContent content, string name)
    {
        if (content.Entries.TrueForAll(e => e.Row <= e.Column))
            return;
        var upper = content.Entries.Where(e => e.Row < e.Column).Select(e => (e.Column, e.Row)).ToHashSet();
        if (
            upper.Count > 0
            && content.Entries.FindIndex(e => upper.Contains((e.Row, e.Column))) is var found and >= 0
            && content.Entries[found] is var (row, column, _)
        )
        {
            throw new InputException(
                $"{name}: the banner says 'symmetric', but both ({row + 1}, {column + 1}) and ({column + 1}, {row + 1}) are given. Keep one triangle, or say 'general'."
            );
        }
    }
}
