namespace CgFunctional.Lab.Files;

/// <summary>Rows of pixels, each of one grey level or of red, green and blue.</summary>
internal sealed record Picture(int Width, int Height, int Channels, byte[] Pixels)
{
    /// <summary>From red, green and blue. A picture whose colours are all grey has one channel.</summary>
    public static Picture FromColours(int width, int height, byte[] colours) =>
        Enumerable.Range(0, colours.Length).All(i => colours[i] == colours[i - i % 3])
            ? new Picture(width, height, 1, [.. colours.Where((_, i) => i % 3 == 0)])
            : new Picture(width, height, 3, colours);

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
