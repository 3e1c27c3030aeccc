using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Matrices;

/// <summary>An array in NumPy's .npy format: a header that gives its type, order and shape, and then its items.</summary>
internal sealed partial record NumPyArray(string File, string Type, bool IsFortranOrder, int[] Shape, ReadOnlyMemory<byte> Items)
{
    public static NumPyArray Parse(string file, byte[] bytes)
    {
        var (from, length) = bytes switch
        {
            [0x93, _, _, _, _, _, 1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))),
            [0x93, _, _, _, _, _, 2 or 3, _, _, _, _, _, ..] => (12, BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(8))),
            _ => (0, -1),
        };
        var header = length >= 0 && length <= bytes.Length - from ? Encoding.ASCII.GetString(bytes, from, length) : "";
        var type = Description().Match(header);
        var shape = Sizes().Match(header);
        if (!type.Success || !shape.Success)
            throw NumPyArchive.Damaged(file, "an array has no header of a plain type");
        return new NumPyArray(
            file,
            type.Groups[1].Value,
            FortranOrder().IsMatch(header),
            [.. shape.Groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))],
            bytes.AsMemory(from + length)
        );
    }

    public string Text() => Encoding.ASCII.GetString(Items.Span).Replace("\0", "", StringComparison.Ordinal);

    /// <summary>With the last index running fastest, whatever the order in the file.</summary>
    public double[] Values()
    {
        var stored = Stored();
        if (Array.Exists(stored, value => !double.IsFinite(value)))
            throw new InputException($"{File} holds a value that is not a finite number.");
        return IsFortranOrder && Shape.Length > 1
            ? [.. Enumerable.Range(0, stored.Length).Select(place => stored[FortranPlace(place)])]
            : stored;
    }

    /// <summary>One vector, or several side by side. Without a length, they are as long as the array has them.</summary>
    public double[][] Columns(int? length, int mostColumns)
    {
        var values = Values();
        var (rows, columns) = Shape switch
        {
            [var count] => (count, 1),
            [1, var count] when count == length => (count, 1),
            [var down, var across] => (down, across),
            _ => (0, 0),
        };
        if (rows != (length ?? rows) || rows == 0 || columns < 1 || columns > mostColumns)
        {
            throw new InputException(
                $"{File}: the array has the shape ({string.Join(", ", Shape)}), but the matrix needs length {length}."
            );
        }

        double[] Column(int column) => [.. Enumerable.Range(0, rows).Select(row => values[row * columns + column])];
        return [.. Enumerable.Range(0, columns).Select(Column)];
    }

    [GeneratedRegex(@"'descr':\s*'([<>|=][a-zA-Z][0-9]{0,4})'")]
    private static partial Regex Description();

    [GeneratedRegex(@"'shape':\s*\((\s*(?<size>[0-9]{1,9})L?\s*(,|(?=\)))){0,8}\s*\)")]
    private static partial Regex Sizes();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex FortranOrder();

    private int FortranPlace(int place)
    {
        var stored = 0;
        for (var axis = Shape.Length - 1; axis >= 0; axis--)
        {
            stored = stored * Shape[axis] + place % Shape[axis];
            place /= Shape[axis];
        }

        return stored;
    }

    private double[] Stored() =>
        Type[1..] switch
        {
            "f8" => Widen<double>(value => value),
            "f4" => Widen<float>(value => value),
            "f2" => Widen<Half>(value => (double)value),
            "i8" => Widen<long>(value => value),
            "i4" => Widen<int>(value => value),
            "i2" => Widen<short>(value => value),
            "i1" => Widen<sbyte>(value => value),
            "u8" => Widen<ulong>(value => value),
            "u4" => Widen<uint>(value => value),
            "u2" => Widen<ushort>(value => value),
            "u1" or "b1" => Widen<byte>(value => value),
            ['c', ..] => throw new InputException($"{File}: the array is complex; only real systems are solved."),
            _ => throw new InputException($"{File}: an array has the type {Type}. Save it after .astype(float)."),
        };

    private double[] Widen<T>(Func<T, double> widen)
        where T : unmanaged
    {
        var size = System.Runtime.CompilerServices.Unsafe.SizeOf<T>();
        if (Shape.Aggregate((double)size, (product, count) => product * count) != Items.Length)
            throw NumPyArchive.Damaged(File, "an array's length does not match its shape");
        var bytes = Items.ToArray();
        for (var at = 0; Type[0] == '>' && at < bytes.Length; at += size)
            bytes.AsSpan(at, size).Reverse();
        var items = MemoryMarshal.Cast<byte, T>(bytes.AsSpan());
        var values = new double[items.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = widen(items[k]);
        return values;
    }
}
