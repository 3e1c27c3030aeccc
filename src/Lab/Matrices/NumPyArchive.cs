using System.IO.Compression;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Matrices;

/// <summary>The arrays of an .npz, by name, or the one of an .npy.</summary>
internal sealed class NumPyArchive(string name, Dictionary<string, Func<byte[]>> members)
{
    private const int MostArrayBytes = int.MaxValue - 1024;

    public string Name => name;

    public NumPyArray this[string member] =>
        members.TryGetValue(member, out var bytes) ? NumPyArray.Parse(name, bytes()) : throw Damaged(name, $"it has no array '{member}'");

    /// <summary>Null if the file holds no NumPy arrays.</summary>
    public static NumPyArchive? Open(string name, FileFormat format, MemoryStream bytes)
    {
        if (format != FileFormat.Zip)
            return format == FileFormat.NumPy ? new NumPyArchive(name, new() { [""] = bytes.ToArray }) : null;
        Dictionary<string, Func<byte[]>> members = [];
        foreach (var entry in Guarded(name, () => new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true).Entries))
        {
            if (entry.Name.EndsWith(".npy", StringComparison.Ordinal))
                members[entry.Name[..^".npy".Length]] = () => Guarded(name, () => Unpack(name, entry));
        }

        bytes.Position = 0;
        return members.Count > 0 ? new NumPyArchive(name, members) : null;
    }

    public static InputException Damaged(string name, string cause) =>
        new($"{name} is damaged, or is not a real NumPy or SciPy array: {cause}.");

    public bool Has(string member) => members.ContainsKey(member);

    public NumPyArray Only() =>
        members.Count == 1
            ? this[members.Keys.Single()]
            : throw new InputException($"{name} holds {members.Count} arrays. Save the one that you mean by itself, with numpy.save.");

    private static byte[] Unpack(string name, ZipArchiveEntry entry)
    {
        if (entry.Length > MostArrayBytes)
            throw new InputException($"{name}: the array '{Names.Shorten(entry.Name)}' is larger than the limit of 2 GiB.");
        using var stream = entry.Open();
        using var memory = new MemoryStream();
        stream.CopyTo(memory);

        // The framework does not check the sum.
        var bytes = memory.ToArray();
        var checksum = new ICSharpCode.SharpZipLib.Checksum.Crc32();
        checksum.Update(bytes);
        return checksum.Value == entry.Crc32 ? bytes : throw new InvalidDataException();
    }

    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"'{name}' is a damaged archive, or was cut short.", e);
        }
    }
}
