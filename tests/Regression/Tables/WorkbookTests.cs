namespace CgFunctional.Tests.Regression.Tables;

public sealed class WorkbookTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Of_two_sheets_with_the_columns_the_user_chooses()
    {
        var book = Workbooks.Write(
            scratch["runs.xlsx"],
            ("Notes", Workbooks.Rows("version,2")),
            ("Run 1", Workbooks.Rows("x,y", "1,1.125", "2,2.250")),
            ("Run 2", Workbooks.Rows("x,y", "1,3", "2,6"))
        );
        string[] fit = ["fit", book, "y = a*x", "--json"];
        Cgf.Run(fit).AssertRefused("--sheet 'Run 1' or --sheet 'Run 2'");
        Cgf.Run([.. fit, "--sheet", "run 1"]).AssertEstimates(1.125);
        Cgf.Run([.. fit, "--sheet", "3"]).AssertEstimates(3);
        Cgf.Run([.. fit, "--sheet", "Run 3"]).AssertRefused("It has: Notes, Run 1, Run 2");
    }

    [Fact]
    public void One_workbook_can_hold_a_matrix_and_its_right_hand_side()
    {
        var book = Workbooks.Write(scratch["a.xlsx"], ("K", Workbooks.Rows("2,0", "0,4")), ("f", Workbooks.Rows("6,20")));
        string[] solve = ["solve", book, "--rhs", book, "--json"];
        Cgf.Run(solve).AssertRefused("--sheet K or --sheet f");
        var ran = Cgf.Run([.. solve, "--sheet", "K", "--sheet", "f"]);
        Assert.Equal([3, 5], ran.Json.GetProperty("x").EnumerateArray().Select(value => value.GetDouble()));
    }

    [Fact]
    public void Results_are_read_from_a_workbook_but_never_written_over_one()
    {
        var book = Workbooks.Write(
            scratch["r.xlsx"],
            ("r", Workbooks.Rows("problem,n,solver,solved,iterations,nf,ng", "wood,4,a,1,5,6,7"))
        );
        Assert.Equal(7, Assert.Single(Report.Load([book]).Rows).GradientEvaluations);
        Cgf.Run("bench", "--suite", "zhu", "--beta", "hz", "--out", book).AssertRefused("a workbook");
    }

    [Fact]
    public void A_workbook_past_a_limit_is_refused_before_it_is_unpacked()
    {
        var far = Workbooks.Write(scratch["far.xlsx"], ("s", "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>"));
        var large = Workbooks.Write(scratch["large.xlsx"], ("s", Workbooks.Rows("x,y", "1,2")));
        using (var zip = System.IO.Compression.ZipFile.Open(large, System.IO.Compression.ZipArchiveMode.Update))
            zip.CreateEntry("xl/padding.xml");
        var bytes = File.ReadAllBytes(large);
        var entry = bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BitConverter.TryWriteBytes(bytes.AsSpan(entry + 24), 257 << 20);
        File.WriteAllBytes(large, bytes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Cgf.Run("fit", far, "y = a*x").AssertRefused("20,000,000 cells");
        Cgf.Run("fit", large, "y = a*x").AssertRefused("256 MiB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    public void Dispose() => scratch.Dispose();
}
