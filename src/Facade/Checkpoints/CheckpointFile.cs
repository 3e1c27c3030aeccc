using System.Security.Cryptography;
using CgFunctional.Files;

namespace CgFunctional.Checkpoints;

/// <summary>
/// The envelope of a checkpoint: a signature, a version, the problem, the method, the iterate, and the SHA-256 of all that.
/// </summary>
internal static class CheckpointFile
{
    public const int Version = 4;

    private static ReadOnlySpan<byte> Signature => "CGFCHECK"u8;

    public static void Write(string path, Checkpoint checkpoint) => OutputFile.Write(path, stream =>
        {
            using var hash = SHA256.Create();
            using (var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true))
            using (var writer = new BinaryWriter(hashing))
            {
                writer.Write(Signature);
                writer.Write(Version);
                writer.Write(checkpoint.Problem);
                writer.Write(checkpoint.Method);
                IterateWriter.Write(writer, checkpoint.State);
            }

            stream.Write(hash.Hash);
        });

    public static Checkpoint Read(string path)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path);
    }

    public static Checkpoint Read(Stream stream, string name)
    {
        using var reader = new BinaryReader(stream, OutputFile.Utf8, leaveOpen: true);
        if (!stream.CanSeek || !Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
            throw new InvalidDataException($"'{name}' is not a checkpoint file.");
        if (!ChecksumHolds(stream))
            throw new InvalidDataException($"The checkpoint '{name}' is damaged or cut short: its checksum does not match.");
        stream.Position = Signature.Length;
        try
        {
            var version = reader.ReadInt32();
            return version is >= 1 and <= Version
                ? new Checkpoint(reader.ReadString(), reader.ReadString(), IterateReader.Read(reader, version)) { Version = version }
                : throw new InvalidDataException(
                    $"The checkpoint '{name}' has format version {version}, and this release reads up to version {Version}. Upgrade CgFunctional."
                );
        }
        catch (Exception e) when (e is IOException or FormatException)
        {
            throw new InvalidDataException($"The checkpoint '{name}' is damaged: {e.Message}", e);
        }
    }

    private static bool ChecksumHolds(Stream stream)
    {
        var remaining = stream.Length - SHA256.HashSizeInBytes;
        if (remaining < Signature.Length)
            return false;
        stream.Position = 0;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        for (; remaining > 0; remaining -= buffer.Length)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(buffer.Length, remaining));
            stream.ReadExactly(piece);
            hash.AppendData(piece);
        }

        var stored = buffer.AsSpan(0, SHA256.HashSizeInBytes);
        stream.ReadExactly(stored);
        return stored.SequenceEqual(hash.GetHashAndReset());
    }
}
