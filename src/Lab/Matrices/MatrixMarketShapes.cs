using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Matrices;

/// <summary>A Matrix Market file as a square matrix or as vectors. A wrong shape is refused before any entry is read.</summary>
internal static class MatrixMarketShapes
{
    public static StoredEntries Square(TextFile file, string banner) =>
        new MatrixMarketReader(file).Read(banner, (rows, columns, entries) =>
        {
            if (rows != columns)
                throw file.Error($"the matrix is {rows} by {columns}, not square.");
            if (rows > Math.Max(entries, MatrixAssembly.SmallOrder))
            {
                throw file.Error(
                    $"the header declares {rows:N0} rows but only {entries:N0} entries, too few for the diagonal of a positive definite matrix."
                );
            }
        });

    /// <summary>Without a length, the columns are as long as the file has them.</summary>
    public static double[][] Columns(TextFile file, string banner, int? length, int mostColumns)
    {
        var content = new MatrixMarketReader(file).Read(banner, (rows, columns, entries) =>
        {
            if (length is null && rows > Math.Max(entries, MatrixAssembly.SmallOrder))
                throw file.Error($"the header declares {rows:N0} rows but only {entries:N0} entries.");
            RequireVectors(file, rows, columns, length ?? rows, mostColumns);
        });
        if (content.IsMirrored && content.Rows != content.Columns)
            throw new InputException($"{file.Name}: a vector's storage must be 'general'.");
        if (content.IsMirrored)
            MatrixAssembly.RequireOneTriangle(content, file.Name);
        var isRow = content.Rows != (length ?? content.Rows);
        return Summed(isRow ? Transposed(content) : content, file.Name);
    }

    private static void RequireVectors(TextFile file, int rows, int columns, int length, int mostColumns)
    {
        var fits = rows == length ? columns == 1 || mostColumns > 1 : rows == 1 && columns == length;
        if (!fits)
            throw file.Error($"the vector is {rows} by {columns}, but the matrix needs one of length {length}.");
        if (rows == length && (columns > mostColumns || (long)rows * columns > MatrixMarketReader.MaxEntries))
        {
            throw file.Error(
                $"there are {columns:N0} columns; the limits are {mostColumns:N0} columns and {MatrixMarketReader.MaxEntries:N0} numbers."
            );
        }
    }

    private static StoredEntries Transposed(StoredEntries content) =>
        new(content.Columns, content.Rows, content.IsMirrored, content.Entries.ConvertAll(entry => (entry.Column, entry.Row, entry.Value)));

    private static double[][] Summed(StoredEntries content, string name)
    {
        double[][] vectors = [.. Enumerable.Range(0, content.Columns).Select(_ => new double[content.Rows])];
        foreach (var (row, column, value) in content.Entries)
        {
            vectors[column][row] += value;
            if (!double.IsFinite(vectors[column][row]))
                throw new InputException($"{name}: a vector's entries must sum to finite numbers.");
            if (content.IsMirrored)
                vectors[row][column] = vectors[column][row];
        }

        return vectors;
    }
}
