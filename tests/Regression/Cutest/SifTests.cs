namespace CgFunctional.Tests.Regression.Cutest;

public class SifTests
{
    private static readonly string Chain = Path.Combine(Paths.Root, "samples", "data", "CHAIN.SIF");

    [Theory]
    [InlineData("7/2 + 7.0/2", 6.5)]
    [InlineData("-2**2 + 2**3**2", 508)]
    [InlineData("2**(-1) + 1.D1", 10)]
    [InlineData("MOD(-7,2) + SIGN(3.0,-1.0)", -4)]
    [InlineData("DMAX1(1.0,2.0,4.0) + NINT(2.5)", 7)]
    public void Expressions_mean_what_they_do_in_Fortran(string expression, double value)
    {
        using var scratch = new Scratch();
        var problem = Sif.Read(
            scratch.Write("A.SIF", File.ReadAllText(Chain).Replace("COSH(T) - 1.0", expression, StringComparison.Ordinal))
        );
        Assert.Equal(10 * value, problem.Objective.Evaluate(problem.Start.AsSpan(), new double[problem.N]), 12);
    }

    [Theory]
    [InlineData(" ZN GRAVITY ", " ZE GRAVITY ", "constraint")]
    [InlineData("INDIVIDUALS", "TEMPORARIES\n F  MINE\nINDIVIDUALS", "external Fortran routine")]
    [InlineData("SINH(T)", "SYSTEM(T)", "SYSTEM")]
    [InlineData(" XT S(I)      SPRING", " XT S(I)      SPRUNG", "line 38")]
    [InlineData(" IE N                   10 ", " IE N                   2000000000", "limit")]
    public void What_cannot_be_run_is_refused_by_name(string old, string replacement, string cause)
    {
        using var scratch = new Scratch();
        Cgf.Run("minimize", scratch.Write("A.SIF", File.ReadAllText(Chain).Replace(old, replacement, StringComparison.Ordinal)))
            .AssertRefused(cause);
    }

    [Fact]
    public void Parameters_and_sizes_are_the_files_own()
    {
        Assert.Equal(49, Sif.Read(Chain, new Dictionary<string, double> { ["N"] = 50 }).N);
        Assert.Equal(99, Sif.Read(Chain, n: 150).N);
        Assert.Equal("999", Cgf.Run("minimize", Chain, "--param", "N=1000", "--json").Field("n"));
        Assert.Contains("OUR2-AN-V-0", Cgf.Run("list", Chain).Out, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Sif.Read(Chain, new Dictionary<string, double> { ["M"] = 1 }));
    }

    [Fact]
    public void A_folder_is_a_suite_and_its_bounds_are_kept()
    {
        using var scratch = new Scratch();
        var bounded = scratch.Write(
            "FLOOR.SIF",
            File.ReadAllText(Chain).Replace(" FR CHAIN     'DEFAULT'", " LO CHAIN     'DEFAULT' -1.0", StringComparison.Ordinal)
        );
        File.Copy(Chain, scratch["CHAIN.SIF"]);
        Assert.Equal(0, Cgf.Run("bench", "--suite", scratch.Folder, "--out", scratch["r.csv"]).Exit);
        Assert.Equal([("CHAIN", true), ("FLOOR", true)], Report.Load([scratch["r.csv"]]).Rows.Select(row => (row.Problem, row.Solved)));
        Assert.Equal(-1, Cgf.Run("minimize", bounded, "--json").Json.GetProperty("x").EnumerateArray().Min(x => x.GetDouble()));
    }
}
