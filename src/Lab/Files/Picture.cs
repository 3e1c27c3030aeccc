using StbImageSharp;

namespace CgFunctional.Lab.Files;

/// <summary>Rows of pixels, each of one grey level or of red, green and blue.</summary>
internal sealed record Picture(int Width, int Height, int Channels, byte[] Pixels)
{
    public const int MostPixels = 1 << 22;

    private const long MaxBytes = 256 << 20;

    public static bool IsNamedBy(string path) => Path.GetExtension(path).ToUpperInvariant() is ".PNG" or ".JPG" or ".JPEG";

    /// <summary>Reads a PNG or a JPEG. Transparency is dropped, and a picture whose colours are all grey has one channel.</summary>
    public static Picture Read(string path)
    {
        using var file = File.OpenRead(path);
        try
        {
            var info = (file.Length <= MaxBytes ? ImageInfo.FromStream(file) : null)
                ?? throw new InputException($"'{path}' is not a PNG or JPEG of up to {MaxBytes >> 20} MiB.");
            if ((long)info.Width * info.Height > MostPixels || Math.Min(info.Width, info.Height) < 3)
            {
                throw new InputException(
                    $"'{path}' has {info.Width} by {info.Height} pixels; the limits are 3 a side and {MostPixels:N0} in all. Scale it."
                );
            }

            file.Position = 0;
            var colours = ImageResult.FromStream(file, ColorComponents.RedGreenBlue).Data;
            return Enumerable.Range(0, colours.Length).All(i => colours[i] == colours[i - i % 3])
                ? new Picture(info.Width, info.Height, 1, [.. colours.Where((_, i) => i % 3 == 0)])
                : new Picture(info.Width, info.Height, 3, colours);
        }
        catch (Exception e) when (e is InvalidOperationException or IndexOutOfRangeException or OverflowException)
        {
            throw new InputException($"'{path}' is a damaged picture, or was cut short.", e);
        }
    }

    /// <summary>The peak signal-to-noise ratio of another picture to this one, in decibels.</summary>
    public double Psnr(Picture other) =>
        10
        * PortableMath.Log10(
            255.0 * 255 * Pixels.Length / Pixels.Select((level, i) => (double)(level - other.Pixels[i]) * (level - other.Pixels[i])).Sum()
        );

    /// <summary>Every so many pixels, so that no side is longer than this. Averaging would hide the noise.</summary>
    public Picture Reduced(int side)
    {
        var stride = (Math.Max(Width, Height) - 1) / side + 1;
        var width = (Width - 1) / stride + 1;
        var height = (Height - 1) / stride + 1;
        return new(
            width,
            height,
            Channels,
            [
                .. Enumerable
                    .Range(0, width * height * Channels)
                    .Select(i => Pixels[(i / Channels / width * Width + i / Channels % width) * stride * Channels + i % Channels]),
            ]
        );
    }

    public byte[] ToPng()
    {
        using var png = new MemoryStream();
        new StbImageWriteSharp.ImageWriter().WritePng(
            Pixels,
            Width,
            Height,
            Channels == 1 ? StbImageWriteSharp.ColorComponents.Grey : StbImageWriteSharp.ColorComponents.RedGreenBlue,
            png
        );
        return png.ToArray();
    }
}
