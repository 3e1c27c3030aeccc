using CgFunctional.Lab.Files;

namespace CgFunctional.Tests.Regression.Files;

/// <summary>A binary file with a few bytes changed is read or refused, and nothing else.</summary>
public class DamagedBinaryTests
{
    private const int Mutants = 200;

    [Theory]
    [InlineData("matrices/kron.npz")]
    [InlineData("matrices/upper_fortran.npy")]
    [InlineData("matrices/pandas.xlsx")]
    [InlineData("tables/run.xls")]
    [InlineData("pictures/ramp-lzw.tif")]
    [InlineData("pictures/ramp.tif")]
    [InlineData("pictures/ramp.bmp")]
    [InlineData("pictures/ramp.jpg")]
    [InlineData("pictures/ramp-12.pgm")]
    public void Damage_is_met_with_our_own_error(string name)
    {
        using var scratch = new Scratch();
        var whole = File.ReadAllBytes(Paths.Fixture(name));
        var random = new Random(1);
        for (var mutant = 0; mutant < Mutants; mutant++)
        {
            byte[] bytes = [.. whole];
            for (var changes = random.Next(1, 4); changes > 0; changes--)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(scratch["file"], bytes);
            var error = Record.Exception(() => Read(name, scratch["file"]));
            Assert.True(error is null or InputException, $"Mutant {mutant}: {error}");
        }
    }

    private static object Read(string name, string path) =>
        name.StartsWith("pictures", StringComparison.Ordinal) ? PictureFile.Read(path) : MatrixMarket.ReadMatrix(path);
}
