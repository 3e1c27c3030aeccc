using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CgFunctional.Lab.Matrices;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Lab;

/// <summary>
/// Matrices and vectors in Matrix Market files, plain, gzipped or as SuiteSparse packs them, of up to 16 GiB, 50 million rows and 500
/// million entries.
/// </summary>
public static class MatrixMarket
{
    /// <summary>
    /// Reads a real symmetric matrix, from either triangle or from both. Lines of 'row column value', a dense table, a workbook and
    /// NumPy's and SciPy's files are read too.
    /// </summary>
    /// <exception cref="InputException">The file is malformed, or the matrix is not square, real and symmetric.</exception>
    public static SparseMatrix ReadMatrix(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new ArrayFiles(TableOptions.None).Matrix(path);
    }

    /// <summary>Reads a vector of a known length, as Matrix Market or as plain numbers.</summary>
    /// <exception cref="InputException">The file is malformed, or has another length.</exception>
    public static ImmutableArray<double> ReadVector(string path, int length) =>
        ImmutableCollectionsMarshal.AsImmutableArray(new ArrayFiles(TableOptions.None).Vector(path, length));

    /// <summary>Reads one vector of a known length, or up to 10,000 side by side, as Matrix Market or as plain numbers.</summary>
    /// <exception cref="InputException">The file is malformed, or has another length.</exception>
    public static double[][] ReadColumns(string path, int length) => new ArrayFiles(TableOptions.None).Columns(path, length);

    /// <summary>Writes a column that SciPy's mmread reads, with every bit kept. The file is replaced atomically.</summary>
    public static void WriteVector(string path, ImmutableArray<double> vector) => VectorWriter.WriteMatrixMarket(path, [vector]);
}
