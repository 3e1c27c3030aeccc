using Entries = System.Collections.Generic.IEnumerable<(int Row, int Column, double Value)>;

namespace CgFunctional.Lab.Matrices;

/// <summary>A sparse matrix as SciPy's save_npz writes it, in any of its five forms; or a dense one from NumPy.</summary>
internal sealed class SciPyMatrix(NumPyArchive arrays, int order)
{
    public static StoredEntries Read(NumPyArchive arrays)
    {
        if (!arrays.Has("format"))
            return Dense(arrays.Only());
        var order = OrderOf(arrays.Name, arrays["shape"].Values());
        return StoredEntries.OfSquare(order, [.. new SciPyMatrix(arrays, order).Entries(arrays["format"].Text())]);
    }

    private static int OrderOf(string name, double[] shape) =>
        shape is [>= 1 and <= MatrixMarketReader.MaxOrder, _] && shape[0] == shape[1]
            ? (int)shape[0]
            : throw new InputException($"{name}: the shape ({string.Join(", ", shape)}) is not square, or is too large.");

    private static StoredEntries Dense(NumPyArray array)
    {
        var order = OrderOf(array.File, [.. array.Shape.Select(size => (double)size)]);
        var values = array.Values();
        return StoredEntries.OfDense(order, (row, column) => values[row * order + column]);
    }

    private Entries Entries(string format) =>
        format switch
        {
            "csr" => Compressed(1, 1),
            "csc" => Compressed(1, 1).Select(entry => (entry.Column, entry.Row, entry.Value)),
            "bsr" when arrays["data"].Shape is [_, > 0 and var height, > 0 and var width] => Compressed(height, width),
            "coo" => Coordinates(),
            "dia" => Diagonals(),
            _ => throw Damaged($"its form is '{Names.Shorten(format)}'"),
        };

    /// <summary>Rows of blocks of this size. A block of csr is one entry.</summary>
    private Entries Compressed(int height, int width)
    {
        var data = arrays["data"].Values();
        var starts = arrays["indptr"].Values();
        var columns = arrays["indices"].Values();
        var size = (long)height * width;
        var rises = starts is [0, ..] && Enumerable.Range(1, starts.Length - 1).All(k => starts[k - 1] <= starts[k]);
        if (!rises || (starts.Length - 1L) * height != order || starts[^1] > columns.Length || starts[^1] * size > data.Length)
            throw Damaged("its pointers do not match its entries");
        for (var line = 0; line + 1 < starts.Length; line++)
        {
            for (var k = (long)starts[line] * size; k < starts[line + 1] * size; k++)
                yield return (Index(line * height + k % size / width), Index(columns[k / size] * width + k % width), data[k]);
        }
    }

    private Entries Coordinates()
    {
        var data = arrays["data"].Values();
        double[] indices = arrays.Has("coords") ? arrays["coords"].Values() : [.. arrays["row"].Values(), .. arrays["col"].Values()];
        return indices.Length == 2L * data.Length
            ? data.Select((value, k) => (Index(indices[k]), Index(indices[data.Length + k]), value))
            : throw Damaged("its indices do not match its entries");
    }

    /// <summary>Each row of the data is a diagonal, and is indexed by column. What falls outside the matrix is padding.</summary>
    private Entries Diagonals()
    {
        var data = arrays["data"];
        var offsets = arrays["offsets"].Values();
        if (data.Shape is not [var count, var width] || count != offsets.Length)
            throw Damaged("its offsets do not match its diagonals");
        return data.Values()
            .Select((value, k) => (Row: k % width - offsets[k / width], Column: k % width, Value: value))
            .Where(entry => entry.Row >= 0 && entry.Row < order && entry.Column < order)
            .Select(entry => (Index(entry.Row), entry.Column, entry.Value));
    }

    private int Index(double index) => index >= 0 && index < order ? (int)index : throw Damaged("an index is out of range");

    private InputException Damaged(string cause) => NumPyArchive.Damaged(arrays.Name, cause);
}
