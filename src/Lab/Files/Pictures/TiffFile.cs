using System.Numerics;
using BitMiracle.LibTiff.Classic;

namespace CgFunctional.Lab.Files;

/// <summary>The first picture of a TIFF file.</summary>
internal static class TiffFile
{
    /// <summary>The library has one handler for the process, and the usual one writes to the console.</summary>
    static TiffFile() => Tiff.SetErrorHandler(new Silence());

    public static Picture Read(string path, byte[] bytes)
    {
        try
        {
            PictureFile.RequireSize(path, StatedSize(bytes, TiffTag.IMAGEWIDTH), StatedSize(bytes, TiffTag.IMAGELENGTH));
            using var tiff = Tiff.ClientOpen(path, "r", new MemoryStream(bytes), new TiffStream()) ?? throw PictureFile.Damaged(path);
            return Decode(path, tiff, bytes.Length);
        }
        catch (Exception e) when (e is not InputException)
        {
            // The library meets damage as any exception.
            throw PictureFile.Damaged(path, e);
        }
    }

    /// <summary>
    /// The library lays out strips for the stated height as it opens a file, so the size is read first. The directory has a count, and
    /// then 12 bytes for each tag: its number, its type, a count and its value.
    /// </summary>
    private static long StatedSize(byte[] bytes, TiffTag tag)
    {
        long Whole(long at, int length) =>
            (long)new BigInteger(bytes.AsSpan(checked((int)at), length), isUnsigned: true, isBigEndian: bytes[0] == 'M');
        var directory = Whole(4, 4);
        var entries = Enumerable.Range(0, (int)Whole(directory, 2)).Select(k => directory + 2 + 12 * k);
        var entry = entries.First(at => Whole(at, 2) == (int)tag);
        return Whole(entry + 8, Whole(entry + 2, 2) == (int)TiffType.SHORT ? 2 : 4);
    }

    private static Picture Decode(string path, Tiff tiff, int fileLength)
    {
        int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;
        var width = Field(TiffTag.IMAGEWIDTH);
        var height = Field(TiffTag.IMAGELENGTH);
        PictureFile.RequireSize(path, width, height);
        if (Field(TiffTag.SAMPLEFORMAT) != (int)SampleFormat.UINT || !tiff.RGBAImageOK(out _))
            throw new InputException($"'{path}' is a kind of TIFF that is not read. Save it with 8 or 16 bits a sample, in grey or RGB.");
        var raster = new int[width * height];
        if (!IsWhole(tiff, fileLength) || !tiff.ReadRGBAImageOriented(width, height, raster, Orientation.TOPLEFT, stopOnError: true))
            throw PictureFile.Damaged(path);
        var colours = raster.SelectMany(pixel => new[] { (byte)Tiff.GetR(pixel), (byte)Tiff.GetG(pixel), (byte)Tiff.GetB(pixel) });
        var picture = Picture.FromColours(width, height, [.. colours]);
        return Field(TiffTag.BITSPERSAMPLE) == 16 ? PictureFile.RequireFullScale(path, picture) : picture;
    }

    /// <summary>Every strip or tile ends within the file, and a tile is no larger than a picture may be.</summary>
    private static bool IsWhole(Tiff tiff, int fileLength)
    {
        var starts = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray();
        var lengths = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
        var isTileSmall = !tiff.IsTiled() || tiff.TileSize() is > 0 and <= 8 * PictureFile.MostPixels;
        return isTileSmall && starts.Index().All(strip => strip.Item + lengths[strip.Index] <= fileLength);
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
