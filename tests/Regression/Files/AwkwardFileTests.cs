using CgFunctional.Lab.Text;

namespace CgFunctional.Tests.Regression.Files;

/// <summary>Files that invite a silent misreading.</summary>
public class AwkwardFileTests
{
    [Theory]
    [InlineData("BLANKS.SIF", "", "", -6.75)]
    [InlineData("BLANKS.SIF", "X 1.5", "X 0.150000000000D+01", -6.75)]
    [InlineData("BLANKS.SIF", "6.0*V\n", "6.0*V + 0.0*V + 0.0*V + 0.0*V + 0.0*V + 0.0*V + 1.0 ! a remark; so\n", -5.75)]
    [InlineData("ONETRIANGLE.SIF", "", "", 3)]
    [InlineData("QMATRIX.SIF", "", "", 0.25 + 2.25 + 2 * 3 * 1.5 * 0.25)]
    [InlineData("QMATRIX.SIF", "V*V", "MODULO(-7,3) + MERGE(1,5,V>2) ! 7", 0.25 + 7 + 2 * 3 * 1.5 * 0.25)]
    [InlineData("QMATRIX.SIF", "V*V", "GAMMA(4.0) + HYPOT(3.0,4.0) + ERF(9.0)", 0.25 + 12 + 2 * 3 * 1.5 * 0.25)]
    public void A_SIF_file_has_its_value_at_the_start(string name, string old, string replacement, double value)
    {
        var problem = Read(name, old, replacement);
        Assert.Equal(value, problem.Objective.Evaluate(problem.Start.AsSpan(), new double[problem.N]), 12);
    }

    [Theory]
    [InlineData(" UP ")]
    [InlineData(" MI ")]
    public void A_default_bound_follows_the_rules_of_MPS(string code)
    {
        var bounds = Assert.IsType<Bounds>(Read("DEFAULTUP.SIF", " UP ", code).Bounds);
        Assert.Equal((double.NegativeInfinity, 0), (bounds.Lower[0], bounds.Upper[0]));
    }

    [Theory]
    [InlineData("LONGCHAIN.SIF")]
    [InlineData("WIDETYPE.SIF")]
    public void A_small_file_of_huge_work_is_refused(string name) =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => Read(name, "", "")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_missing_value_in_the_first_row_is_no_heading()
    {
        using var scratch = new Scratch();
        var matrix = scratch.Write("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 2 1\n");
        var ran = Cgf.Run("solve", matrix, "--rhs", scratch.Write("b.csv", "n/a\n1\n2\n"));
        Assert.Equal(2, ran.Exit);
        Assert.Contains("length 3", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_infinite_time_is_left_out_with_a_warning()
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            "r.csv",
            "problem,n,solver,solved,iterations,nf,ng,f,gnorm_inf,seconds\np,2,a,1,1,1,1,0,0,inf\np,2,b,1,1,1,1,0,0,1\n"
        );
        Assert.Contains(Report.Load([path]).Warnings, warning => warning.Contains("not finite", StringComparison.Ordinal));
    }

    [Fact]
    public void A_name_is_set_in_LaTeX_as_typed() => Assert.Equal(@"\L{}ukasz-\kern0pt{}-Erd\H{o}s", LatexText.Escape("Łukasz--Erdős"));

    private static Problem Read(string name, string old, string replacement)
    {
        using var scratch = new Scratch();
        var text = File.ReadAllText(Paths.Fixture(name));
        return Sif.Read(scratch.Write(name, old.Length > 0 ? text.Replace(old, replacement, StringComparison.Ordinal) : text));
    }
}
