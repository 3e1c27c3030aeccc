using System.Formats.Tar;
using System.IO.Compression;
using CgFunctional.Lab.Campaigns;

namespace CgFunctional.Tests.Regression.Files;

/// <summary>A file means one thing, or is refused with the cause. In these cases '/' stands for a line break.</summary>
public sealed class ReadingTests : IDisposable
{
    private const string Matrix = "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 4\n2 1 1\n2 2 3.25\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(",0/0,1.5/1,-2.0/2,0.25/3,1234.0")]
    [InlineData(",b/0,1.5/1,-2.0/2,0.25/3,1234.0")]
    [InlineData("\t0/0\t1.5/1\t-2.0/2\t0.25/3\t1234.0")]
    [InlineData(";b/0;1,5/1;-2/2;0,25/3;1.234")]
    [InlineData("\"\",\"x\"/\"1\",1.5/\"2\",-2/\"3\",0.25/\"4\",1234")]
    [InlineData("\"\";\"x\"/\"1\";1,5/\"2\";-2/\"3\";0,25/\"4\";1234")]
    [InlineData("\"x\"/\"1\" 1.5/\"2\" -2/\"3\" 0.25/\"4\" 1234")]
    [InlineData(",load/a,1.5/b,-2/c,0.25/d,1234")]
    [InlineData("node,load/1,1.5/2,-2/3,0.25/4,1234")]
    [InlineData("Loads;;/;;/1,5;;/-2;;/0,25;;/1234;;")]
    [InlineData("1.5 % first/-2 # second/0.25/\"1,234\"")]
    [InlineData("b = [1.5; -2; 0.25; 1234];")]
    [InlineData("array([ 1.5, -2. , 0.25,/ 1234. ])")]
    [InlineData("[1] 1.5 -2 0.25/[4] 1234")]
    [InlineData("1.5,-2,0.25,1234")]
    public void A_vector_reads_the_same_whoever_saved_it(string text) =>
        Assert.Equal([1.5, -2, 0.25, 1234], Assert.Single(MatrixMarket.ReadColumns(Write(text), 4)));

    [Theory]
    [InlineData("1.5 7/2 8/3 9")]
    [InlineData("u,v/1.5,7/2,8/3,9")]
    [InlineData("1,5;7/2;8/3;9")]
    [InlineData(",0,1/0,1.5,7/1,2,8/2,3,9")]
    [InlineData("[1.5, 7; 2, 8; 3, 9]")]
    [InlineData("%%MatrixMarket matrix array real general/3 2/1.5/2/3/7/8/9")]
    public void Columns_are_vectors(string text) =>
        Assert.Equal(
            [
                [1.5, 2, 3],
                [7, 8, 9],
            ],
            MatrixMarket.ReadColumns(Write(text), 3)
        );

    [Theory]
    [InlineData("1 2/3 4", "2 lines of 2 numbers")]
    [InlineData("1,234/2/3", "length 3")]
    [InlineData("1,234/2/3/4", "line 1, column 1: '1,234' is ambiguous")]
    [InlineData("1/1.5%/3/4", "line 2, column 1: '1.5%'")]
    [InlineData("1/2/3/1.5 %", "line 4")]
    [InlineData("1 2 3/4", "line 2")]
    [InlineData("1/(2.5)/3/4", "line 2, column 1: '(2.5)'")]
    [InlineData("1,5 2,5", "length")]
    [InlineData("1,,3,4", "line 1: a cell is empty")]
    [InlineData("4,2/3,4/5,6/7,8", "ambiguous")]
    [InlineData("0,1.5/1,2.5/2,3.5/3,4.5", "ambiguous")]
    [InlineData("5 234.5/2 100.0/7 310.5/1 400.0", "ambiguous")]
    [InlineData(",b/0,1/2,2/1,3/3,4", "line 4: the index 1 is out of order")]
    [InlineData(",b/0,1/1,/2,3/3,4", "line 3")]
    [InlineData("%%MatrixMarket matrix array real general/4 1/1/2/3/4%", "'4%'")]
    public void A_doubtful_vector_is_refused(string text, string cause) =>
        AssertRefused(cause, () => MatrixMarket.ReadColumns(Write(text), 4));

    [Theory]
    [InlineData("rosen;1.000;A;1;500;2.000;2.000;1,25")]
    [InlineData("rosen;1.000;A;1;500;2.000;2.000;1,250")]
    [InlineData("rosen;1000;A;1;500;2000;2000;1,250/wood;4;A;1;5;6;7;2,500")]
    [InlineData("rosen;1000;A;1;500;2000;2000;1.250")]
    [InlineData("rosen;1 000;A;1;500;2'000;2000,0;1,250")]
    [InlineData("rosen,\"1,000\",A,1,500,\"2,000\",2000.000,1.250")]
    public void Numbers_in_results_are_read_by_the_whole_file(string rows)
    {
        var row = Results(rows)[0];
        Assert.Equal((1000, 2000, 2000, 1.25), (row.N, row.FunctionEvaluations, row.GradientEvaluations, row.Seconds));
    }

    [Theory]
    [InlineData("rosen;1000;A;1;5;6;7;1,250/wood;4;A;1;5;6;7;0.5/cube;4;A;1;5;6;7;0,5", "line 2, column 8 (seconds): '1,250' is ambiguous")]
    [InlineData("rosen;1.000;A;1;5;6;7;0.5", "line 2, column 2 (n): '1.000' is ambiguous")]
    [InlineData("rosen,1.000,A,1,5,6,7,1", "line 2, column 2 (n): '1.000' is ambiguous")]
    [InlineData("a,1,A,1,5,6,7,1/b,1,A,1,5,6,7,\"1/c,1,A,1,5,6,7,1/", "line 3: a quote opens")]
    [InlineData("a,1,\"ok,1,5,6,7,1/b,1,A,1,5,6,7,1/c,1,\"A\",1,5,6,7,1/", "line 2: a quote opens")]
    public void Doubtful_results_are_refused_with_the_line(string rows, string cause) => AssertRefused(cause, () => Results(rows));

    [Fact]
    public void Counts_alone_show_their_thousands_separators()
    {
        var row = Assert.Single(Results("rosen;1.000;A;1;500;2.000;2.000"));
        Assert.Equal((1000, 2000), (row.N, row.FunctionEvaluations));
    }

    [Fact]
    public void A_gzip_file_is_refused_wherever_it_is_cut()
    {
        using (var zipped = new GZipStream(File.Create(scratch["a.gz"]), CompressionLevel.NoCompression))
            zipped.Write(System.Text.Encoding.UTF8.GetBytes(Matrix));
        AssertEveryCutIsRefused(scratch["a.gz"]);
    }

    [Fact]
    public void A_SuiteSparse_download_gives_its_matrix_and_its_right_hand_side()
    {
        Directory.CreateDirectory(scratch["plate"]);
        scratch.Write("plate/plate_b.mtx", "%%MatrixMarket matrix array real general\n2 1\n5\n6\n");
        scratch.Write("plate/plate_coord.mtx", "%%MatrixMarket matrix array real general\n1 1\n9\n");
        scratch.Write("plate/plate.mtx", Matrix);
        using (var zipped = new GZipStream(File.Create(scratch["download.tar.gz"]), CompressionLevel.Fastest))
            TarFile.CreateFromDirectory(scratch["plate"], zipped, includeBaseDirectory: true);
        Assert.Equal<double>([5, 6], MatrixMarket.ReadVector(scratch["download.tar.gz"], 2));
        AssertEveryCutIsRefused(scratch["download.tar.gz"]);
    }

    [Fact]
    public void A_hash_in_a_problems_name_is_no_comment() =>
        Assert.Equal(
            [("Wood #2", 1), ("wood", 4)],
            Suite
                .Load(Write("# a | b/Wood #2 | (x-1)^2 | x=5 # mine | old/wood # built in"))
                .Problems.Select(problem => (problem.Name, problem.N))
        );

    [Fact]
    public void Ten_megabytes_of_results_are_reported_within_256()
    {
        var rows = Enumerable
            .Range(0, 220_000)
            .Select(i => $"problem{i / 10},100,s{i % 10},1,{i % 997},{i % 991 + 1},{i % 983 + 1},0,1e-07,0.{i % 977 + 1}");
        File.WriteAllLines(scratch["big.csv"], rows.Prepend("problem,n,solver,solved,iterations,nf,ng,f,gnorm_inf,seconds"));
        var ran = Cgf.Spawn(["report", scratch["big.csv"], "--out", scratch["r.html"], "--json"], ("DOTNET_GCHeapHardLimit", "0xB000000"));
        Assert.Equal((0, "22000"), (ran.Exit, ran.Field("problems")));
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertRefused(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);

    private void AssertEveryCutIsRefused(string path)
    {
        Assert.Equal([14, 33.5], MatrixMarket.ReadMatrix(path).Multiply([1, 10]));
        var whole = File.ReadAllBytes(path);
        for (var length = 2; length < whole.Length; length++)
        {
            File.WriteAllBytes(scratch["cut"], whole[..length]);
            AssertRefused("cut short", () => MatrixMarket.ReadMatrix(scratch["cut"]));
        }
    }

    private string Write(string text) => scratch.Write("file", text.Replace('/', '\n'));

    private List<ResultRow> Results(string rows) =>
        ResultsReader
            .Read(Write($"{"problem,n,solver,solved,iterations,nf,ng,seconds".Replace(',', rows.Contains(';') ? ';' : ',')}/{rows}"))
            .Rows;
}
