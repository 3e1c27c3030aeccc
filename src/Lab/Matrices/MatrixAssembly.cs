using System.Runtime.InteropServices;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Lab.Matrices;

/// <summary>The entries of a file, counting from 0. If <paramref name="IsMirrored"/>, each one off the diagonal stands for two.</summary>
internal sealed record StoredEntries(int Rows, int Columns, bool IsMirrored, List<(int Row, int Column, double Value)> Entries)
{
    /// <summary>From a file that does not say how it is stored. If it holds one triangle, that stands for both.</summary>
    public static StoredEntries OfSquare(int order, List<(int Row, int Column, double Value)> entries)
    {
        entries.RemoveAll(entry => entry.Value == 0);
        return new StoredEntries(order, order, IsTriangle(entries), entries);
    }

    /// <summary>From a dense table, given as the entry at each row and column.</summary>
    public static StoredEntries OfDense(int order, Func<int, int, double> entryAt)
    {
        List<(int Row, int Column, double Value)> entries = [];
        for (var row = 0; row < order; row++)
        {
            for (var column = 0; column < order; column++)
            {
                var value = entryAt(row, column);
                if (value != 0)
                    entries.Add((row, column, value));
            }
        }

        return OfSquare(order, entries);
    }

    public static bool IsTriangle(List<(int Row, int Column, double Value)> entries) =>
        entries.TrueForAll(e => e.Row >= e.Column) || entries.TrueForAll(e => e.Row <= e.Column);
}

/// <summary>Makes a symmetric matrix of a file's entries.</summary>
internal static class MatrixAssembly
{
    /// <summary>A large matrix with fewer entries than rows has a zero on its diagonal, and is not worth allocating for.</summary>
    public const int SmallOrder = 100_000;

    public static SparseMatrix Assemble(StoredEntries content, string name)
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
        var isTriangle = !content.IsMirrored && StoredEntries.IsTriangle(content.Entries);
        throw new InputException(
            $"{name}: {flaw.Describe(1)}{(isTriangle ? " If the file holds one triangle, its banner should say 'symmetric'." : "")}"
        );
    }

    /// <summary>Symmetric storage of both an entry and its mirror image could mean their sum or either one, so it is refused.</summary>
    public static void RequireOneTriangle(StoredEntries content, string name)
    {
        if (content.Entries.TrueForAll(e => e.Row <= e.Column))
            return;
        var upper = content.Entries.Where(e => e.Row < e.Column).Select(e => (e.Column, e.Row)).ToHashSet();
        if (upper.Count == 0)
            return;
        var mirrored = content.Entries.FindIndex(e => upper.Contains((e.Row, e.Column)));
        if (mirrored < 0)
            return;
        var (row, column, _) = content.Entries[mirrored];
        throw new InputException(
            $"{name}: the banner says 'symmetric', but both ({row + 1}, {column + 1}) and ({column + 1}, {row + 1}) are given. Keep one triangle, or say 'general'."
        );
    }
}
