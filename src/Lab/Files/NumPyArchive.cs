using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace CgFunctional.Lab.Files;

/// <summary>A sparse matrix as SciPy's save_npz writes it: a zip of NumPy arrays, in the form csr, csc, coo or dia.</summary>
internal static partial class NumPyArchive
{
    private const int MaxArrayBytes = int.MaxValue - 1024;

    public static MatrixMarketContent Read(string path)
    {
        try
        {
            return Unpack(path);
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{path} is damaged, or is not an archive from scipy.sparse.save_npz.");
        }
    }

    private static MatrixMarketContent Unpack(string path)
    {
        using var archive = ZipFile.OpenRead(path);
        InputException Bad(string complaint) =>
            new($"{path}: {complaint} Write it with scipy.sparse.save_npz, from a real matrix's tocsr().");
        (string Type, byte[] Bytes) Raw(string name)
        {
            var entry = archive.GetEntry($"{name}.npy") ?? throw Bad($"there is no array '{name}'.");
            using var stream =
                entry.Length <= MaxArrayBytes ? entry.Open() : throw Bad($"the array '{name}' is larger than the limit of 2 GiB.");
            using var memory = new MemoryStream();
            stream.CopyTo(memory);
            var bytes = memory.ToArray();
            var start = bytes is [0x93, _, _, _, _, _, 1, _, var low, var high, ..] ? 10 + low + 256 * high : int.MaxValue;
            return start <= bytes.Length
                ? (Description().Match(Encoding.ASCII.GetString(bytes, 0, start)).Groups[1].Value, bytes[start..])
                : throw Bad($"'{name}' is not a NumPy array.");
        }

        double[] Values(string name) =>
            Raw(name) switch
            {
                ("<f8", var bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray(),
                ("<f4", var bytes) => Array.ConvertAll(MemoryMarshal.Cast<byte, float>(bytes).ToArray(), value => (double)value),
                ("<i8", var bytes) => Array.ConvertAll(MemoryMarshal.Cast<byte, long>(bytes).ToArray(), value => (double)value),
                ("<i4", var bytes) => Array.ConvertAll(MemoryMarshal.Cast<byte, int>(bytes).ToArray(), value => (double)value),
                var (type, _) => throw Bad($"the array '{name}' has the type {Names.Shorten(type)}."),
            };
        var format = Encoding.ASCII.GetString(Raw("format").Bytes).Replace("\0", "", StringComparison.Ordinal);
        var data = Values("data");
        var order =
            Values("shape") is [>= 1 and <= MatrixMarketReader.MaxOrder and var rows, var columns] && rows == columns
                ? (int)rows
                : throw Bad("the matrix is not square, or is too large.");
        int Index(double[] indices, int k) =>
            k < indices.Length && indices[k] >= 0 && indices[k] < order
                ? (int)indices[k]
                : throw Bad("an index is missing or out of range.");
        List<(int Row, int Column, double Value)> entries = [];
        if (format is "csr" or "csc" && (Values("indptr"), Values("indices")) is var (starts, others))
        {
            for (var (k, line) = (0, 0); k < data.Length; k++)
            {
                while (line + 1 < Math.Min(starts.Length, order) && starts[line + 1] <= k)
                    line++;
                entries.Add(format == "csr" ? (line, Index(others, k), data[k]) : (Index(others, k), line, data[k]));
            }
        }
        else if (format == "coo" && (Values("row"), Values("col")) is var (down, across))
        {
            entries.AddRange(data.Select((value, k) => (Index(down, k), Index(across, k), value)));
        }
        else if (
            format == "dia"
            && Values("offsets") is { Length: > 0 } offsets
            && data.Length / offsets.Length is var width and > 0
            && data.Length % width == 0
        )
        {
            entries.AddRange(
                data.Select((value, k) => (Row: k % width - (int)offsets[k / width], Column: k % width, value))
                    .Where(e => e.Row >= 0 && e.Row < order && e.Column < order)
            );
        }
        else
        {
            throw Bad($"the form is '{Names.Shorten(format)}'.");
        }

        entries.RemoveAll(entry => entry.Value == 0);
        return new MatrixMarketContent(order, order, IsMirrored: false, entries);
    }

    [GeneratedRegex(@"'descr':\s*'([^']*)'")]
    private static partial Regex Description();
}
