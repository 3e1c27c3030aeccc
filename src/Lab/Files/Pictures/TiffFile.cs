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
            using var tiff = Tiff.ClientOpen(path, "r", new MemoryStream(bytes), new TiffStream()) ?? throw PictureFile.Damaged(path);
            return Decode(path, tiff, bytes.Length);
        }
        catch (Exception e) when (e is not InputException)
        {
            // The library meets damage as any exception.
            throw PictureFile.Damaged(path, e);
        }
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
