using System.Buffers.Binary;
using StbImageSharp;

namespace CgFunctional.Lab.Files;

/// <summary>Reads pictures in the formats that papers' test sets come in. Transparency is dropped.</summary>
internal static class PictureFile
{
    public const int MostPixels = 1 << 22;

    private const long MaxBytes = 256 << 20;

    private static readonly string[] Extensions = [".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".pgm", ".ppm", ".pnm"];

    public static bool IsNamedBy(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static Picture Read(string path)
    {
        if (new FileInfo(path).Length > MaxBytes)
            throw new InputException($"'{path}' is larger than the limit of {MaxBytes >> 20} MiB for a picture.");
        var bytes = File.ReadAllBytes(path);
        try
        {
            return bytes switch
            {
                [(byte)'I', (byte)'I', 42, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..] => TiffFile.Read(path, bytes),
                [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..] => new NetpbmFile(path, bytes).Read(),
                [0xFF, 0xD8, ..] when !IsWholeJpeg(bytes) => throw Damaged(path),
                [(byte)'B', (byte)'M', ..] when !IsWholeBitmap(bytes) => throw Damaged(path),
                _ => ReadWithStb(path, bytes),
            };
        }
        catch (Exception e) when (e is InvalidOperationException or IndexOutOfRangeException or OverflowException or ArgumentException)
        {
            throw Damaged(path, e);
        }
    }

    public static InputException Damaged(string path, Exception? cause = null) =>
        new($"'{path}' is a damaged picture, or was cut short.", cause);

    public static void RequireSize(string path, long width, long height)
    {
        if ((double)width * height > MostPixels || Math.Min(width, height) < 3)
        {
            throw new InputException(
                $"'{path}' has {width} by {height} pixels; the limits are 3 a side and {MostPixels:N0} in all. Scale it."
            );
        }
    }

    /// <summary>
    /// Of 16 bits, the upper 8 are kept. A camera may have filled only the lower 10, 12 or 14, and the file does not say how many, so the
    /// scale of a picture that is so dark is unknown.
    /// </summary>
    public static Picture RequireFullScale(string path, Picture picture) =>
        picture.Pixels.Max() >= 64
            ? picture
            : throw new InputException(
                $"'{path}' has 16 bits a sample, but uses at most 14, so its white is not known. Scale it to 8 or 16 bits."
            );

    private static Picture ReadWithStb(string path, byte[] bytes)
    {
        var info = ImageInfo.FromStream(new MemoryStream(bytes))
            ?? throw new InputException($"'{path}' is not a PNG, JPEG, BMP, TIFF, PGM or PPM.");
        RequireSize(path, info.Width, Math.Abs((long)info.Height));
        var image = ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlue);
        var picture = Picture.FromColours(image.Width, image.Height, image.Data);
        return info.BitsPerChannel == 16 ? RequireFullScale(path, picture) : picture;
    }

    /// <summary>
    /// The decoder fills in whatever is lacking, so the end marker is sought here. Segments are passed over by their lengths, since a
    /// thumbnail in one has an end of its own.
    /// </summary>
    private static bool IsWholeJpeg(ReadOnlySpan<byte> bytes)
    {
        const byte End = 0xD9;
        for (var at = 2; at + 1 < bytes.Length; at++)
        {
            if (bytes[at] != 0xFF)
                continue;
            var marker = bytes[at + 1];
            if (marker == End)
                return true;
            var hasLength = marker is >= 0xC0 and not (>= 0xD0 and <= 0xD8) and not 0xFF;
            if (hasLength && at + 4 <= bytes.Length)
                at += 1 + BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 2)..]);
        }

        return false;
    }

    /// <summary>Its rows are padded to four bytes. The oldest header has sizes of two bytes, and the others of four.</summary>
    private static bool IsWholeBitmap(byte[] bytes)
    {
        long Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
        long Long(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));
        var (width, height, bits) = Long(14) == 12 ? (Short(18), Short(20), Short(24)) : (Long(18), Math.Abs(Long(22)), Short(28));
        var isCompressed = Long(14) != 12 && Long(30) is 1 or 2;
        return isCompressed || Long(10) + (double)((width * bits + 31) / 32 * 4) * height <= bytes.Length;
    }
}
