using System.IO.Compression;
using System.Text;

namespace CgFunctional.Tests.Regression.Linear;

/// <summary>Every file here spells the matrix [[4, 1], [1, 3]] or the vector (1.5, 2), or gets it wrong.</summary>
public class MatrixMarketTests
{
    private const string Banner = "%%MatrixMarket matrix coordinate real symmetric\n";
    private const string Clean = Banner + "2 2 3\n1 1 4\n2 1 1\n2 2 3\n";

    [Theory]
    [InlineData("\n  %MATRIXMARKET Matrix Coordinate INTEGER Symmetric\n% note\n\n2\t2\t3\n\n1 1 4\n1 2 1\n% note\n2 2 3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\r\n2 2 5\r\n1 1 1.5D+00\r\n1 1 2.5\r\n2 1 1\r\n1 2 1\r\n2 2 .3e1\r\n")]
    [InlineData("%%MatrixMarket matrix array real general\r2 2\r4\r1\r1\r3\r")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n2 2\n4\n1\n3\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 8\n1 1\n1 1\n1 1\n1 1\n2 1\n2 2\n2 2\n2 2\n")]
    public void A_matrix_reads_the_same_in_any_spelling_and_encoding(string text)
    {
        using var scratch = new Scratch();
        foreach (
            var encoding in new[]
            {
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                new UnicodeEncoding(false, false),
                Encoding.UTF32,
            }
        )
        {
            File.WriteAllText(scratch["a"], text, encoding);
            using (var zipped = new GZipStream(File.Create(scratch["b"]), CompressionLevel.Fastest))
                zipped.Write(File.ReadAllBytes(scratch["a"]));
            Assert.All(["a", "b"], name => Assert.Equal([14, 31], MatrixMarket.ReadMatrix(scratch[name]).Multiply([1, 10])));
        }
    }

    [Theory]
    [InlineData("1.5\n2\n")]
    [InlineData("# b\n1.5, 2")]
    [InlineData("b\r\n\"1.5\"\r\n2e0\r\n\r\n")]
    [InlineData("1,5;2")]
    [InlineData("1,5\n2\n")]
    [InlineData("%%MatrixMarket matrix array real general\n2 1\n1.5\n2\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 1 2\n2 1 2\n1 1 1.5\n")]
    public void A_vector_reads_the_same_in_any_spelling(string text)
    {
        using var scratch = new Scratch();
        Assert.Equal<double>([1.5, 2], MatrixMarket.ReadVector(scratch.Write("b", text), 2));
    }

    [Theory]
    [InlineData(Banner + "2 2 3\n1 1 4\n2 2 3\n", "line 4: the file ends after 2 entries")]
    [InlineData(Clean + "1 1 1\n", "line 6: there are more entries")]
    [InlineData(Banner + "2 2 1\n0 0 4\n", "zero-based")]
    [InlineData(Banner + "2 2 1\n1 3 4\n", "line 3: the column index 3 is out of the range")]
    [InlineData(Banner + "2 2 1\n1 1 4,5\n", "line 3, '4,5'")]
    [InlineData(Banner + "2 2 1\n1 1 nan\n", "'nan'")]
    [InlineData(Banner + "2 3 1\n1 1 4\n", "line 2: the matrix is 2 by 3, not square")]
    [InlineData(Banner + "2 2 2\n1 2 1\n2 1 1\n", "Keep one triangle")]
    [InlineData(Banner + "40000000 40000000 400000000\n1 1 4\n", "fewer than the 400,000,000")]
    [InlineData(Banner + "40000000 40000000 1\n1 1 4\n", "too few")]
    [InlineData(Banner + "2 2 99999999999\n", "limit")]
    [InlineData("%%MatrixMarket matrix coordinate complex hermitian\n", "complex")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 3 4\n1 1 1\n2 2 1\n3 3 1\n1 2 1\n", "not symmetric: entry (1, 2) is 1")]
    [InlineData("1 2\n", "banner")]
    [InlineData("", "empty")]
    public void A_malformed_matrix_exits_2_with_its_line_and_cause(string text, string cause)
    {
        using var scratch = new Scratch();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Cgf.Run("solve", scratch.Write("a.mtx", text)).AssertRefused(cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Theory]
    [InlineData("1 2 3", "length")]
    [InlineData("1", "length 1")]
    [InlineData("1,7\n2,9\n", "ambiguous")]
    [InlineData("1,500\n7,250\n", "ambiguous")]
    [InlineData("1\ntwo\n", "line 2: text below the table ('two')")]
    public void A_wrong_right_hand_side_exits_2(string text, string cause)
    {
        using var scratch = new Scratch();
        Cgf.Run("solve", scratch.Write("a.mtx", Clean), "--rhs", scratch.Write("b.txt", text)).AssertRefused(cause);
    }

    [Fact]
    public void The_command_says_what_it_solved_and_writes_x_without_loss()
    {
        using var scratch = new Scratch();
        var matrix = scratch.Write("a.mtx", Clean);
        Assert.Contains("b = A*ones", Cgf.Run("solve", matrix).Out, StringComparison.Ordinal);
        var ran = Cgf.Run(
            "solve",
            matrix,
            "--rhs",
            scratch.Write("b", "1 2"),
            "--preconditioner",
            "IC",
            "--out",
            scratch["x.mtx"],
            "--json"
        );
        Assert.Equal((0, "Converged"), (ran.Exit, ran.Field("status")));
        Assert.Equal(
            ran.Json.GetProperty("x").EnumerateArray().Select(value => value.GetDouble()),
            MatrixMarket.ReadVector(scratch["x.mtx"], 2)
        );
        Assert.Equal(7.0 / 11, ran.Json.GetProperty("x")[1].GetDouble(), 1e-15);
        Cgf.Run("solve", matrix, "--out", matrix).AssertRefused("would overwrite");
    }

    [Fact]
    public void A_solve_has_the_same_bits_on_every_instruction_set()
    {
        string[] arguments = ["solve", Path.Combine(Paths.Root, "samples", "data", "plate.mtx"), "--json"];
        Assert.All(["DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"], setting =>
            Assert.Equal(Cgf.Run(arguments), Cgf.Spawn(arguments, (setting, "0")))
        );
    }

    [PublicDataTheory]
    [InlineData("ash219.mtx", 2, "not square")]
    [InlineData("c.mtx", 2, "complex")]
    [InlineData("young1c.mtx", 2, "complex")]
    [InlineData("west0067.mtx", 2, "not symmetric")]
    [InlineData("e05r0000_rhs1.mtx.gz", 2, "not square")]
    [InlineData("e05r0000.mtx.gz", 1, "NotPositiveDefinite")]
    [InlineData("can___24.mtx", 1, "NotPositiveDefinite")]
    [InlineData("gear_integer_general_coordinate_100.mtx", 1, "NotPositiveDefinite")]
    [InlineData("tumorAntiAngiogenesis_2.mtx", 1, "NotPositiveDefinite")]
    [InlineData("hilbert_real_symmetric_array_10.mtx", 0, "Converged")]
    [InlineData("pts5ldd03.mtx", 0, "Converged")]
    public void Each_format_sample_is_solved_or_gets_the_right_message(string name, int exit, string message)
    {
        var ran = Cgf.Run("solve", Paths.PublicData($"matrices/other/{name}"));
        Assert.Equal(exit, ran.Exit);
        Assert.Contains(message, ran.Out + ran.Error, StringComparison.Ordinal);
    }
}
