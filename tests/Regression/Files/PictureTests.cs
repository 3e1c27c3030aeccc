using CgFunctional.Lab.Files;

namespace CgFunctional.Tests.Regression.Files;

/// <summary>The fixtures hold one grey ramp, as Pillow writes it in each format.</summary>
public class PictureTests
{
    [Theory]
    [InlineData("ramp.png")]
    [InlineData("ramp-16.png")]
    [InlineData("ramp.bmp")]
    [InlineData("ramp.pgm")]
    [InlineData("ramp-12.pgm")]
    [InlineData("ramp.tif")]
    [InlineData("ramp-lzw.tif")]
    public void A_picture_has_the_same_levels_in_every_format(string name)
    {
        var picture = PictureFile.Read(Paths.Fixture($"pictures/{name}"));
        Assert.True(PictureFile.IsNamedBy(name));
        Assert.Equal((17, 12, 1), (picture.Width, picture.Height, picture.Channels));
        Assert.Equal(Enumerable.Range(0, 17 * 12).Select(i => (byte)(13 * (i % 17) + 29 * (i / 17))), picture.Pixels);
    }

    [Theory]
    [InlineData("ramp.jpg")]
    [InlineData("ramp.png")]
    [InlineData("ramp.bmp")]
    [InlineData("ramp.pgm")]
    [InlineData("ramp.tif")]
    [InlineData("ramp-lzw.tif")]
    public void A_picture_that_is_cut_short_is_refused_unless_it_has_all_its_pixels(string name)
    {
        using var scratch = new Scratch();
        var whole = File.ReadAllBytes(Paths.Fixture($"pictures/{name}"));
        var pixels = PictureFile.Read(Paths.Fixture($"pictures/{name}")).Pixels;
        for (var length = 0; length < whole.Length; length++)
        {
            File.WriteAllBytes(scratch[name], whole[..length]);
            var error = Record.Exception(() => Assert.Equal(pixels, PictureFile.Read(scratch[name]).Pixels));
            Assert.True(error is null or InputException, $"At {length} bytes: {error}");
        }
    }

    [Fact]
    public void A_TIFF_that_claims_a_billion_rows_is_refused_at_once()
    {
        const int HighByteOfHeight = 33;
        using var scratch = new Scratch();
        var bytes = File.ReadAllBytes(Paths.Fixture("pictures/ramp.tif"));
        bytes[HighByteOfHeight] = 60;
        File.WriteAllBytes(scratch["tall.tif"], bytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "limits",
            Assert.Throws<InputException>(() => PictureFile.Read(scratch["tall.tif"])).Message,
            StringComparison.Ordinal
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void Twelve_bits_in_sixteen_are_refused()
    {
        using var scratch = new Scratch();
        Cgf.Run("bench", "--suite", Paths.Fixture("pictures/ramp-12-in-16.png"), "--out", scratch["r.csv"]).AssertRefused("16 bits");
    }
}
