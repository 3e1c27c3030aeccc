using System.Text.Json;

namespace CgFunctional.Tests.Regression.Fitting;

public class FitCommandTests
{
    [Theory]
    [InlineData("time,y\n1,2.5\n2,4.5\n3,6.5\n")]
    [InlineData("My run; of Tuesday\n\nTime (s);note;Y [mV]\n1;\"a;\nb\";2,5\n2;;4,5\n2,5;;n/a\n3;c;6,5\n")]
    [InlineData("# time y\n1   2.5\n2 4.5\n3 6.5")]
    [InlineData("time\ty\ns\tmV\n1\t2,500\n2\t4,5\n3\t6,5\n")]
    public void Data_are_read_as_people_save_them(string text)
    {
        var ran = Fit(text, "y = a*time + b");
        Assert.True(ran.Exit == 0, ran.Error);
        var values = JsonDocument
            .Parse(ran.Out)
            .RootElement.GetProperty("parameters")
            .EnumerateArray()
            .Select(p => Math.Round(p.GetProperty("value").GetDouble(), 9));
        Assert.Equal([2, 0.5], values);
    }

    [Theory]
    [InlineData("time,y\n1,2\n2,4x\n3,6\n", "y = a*time", "line 3, column 2")]
    [InlineData("time,dose,y\n1,1,2\n2,3,4\n3,1,6\n", "y = a*tiem + b*dose", "Did you mean 'time'")]
    [InlineData("t,y\n1,2\n2,4\n", "y = a*x", "names no column")]
    [InlineData("t,y\n1,2\n2,4\n3,6,5\n", "y = a*t", "line 4")]
    [InlineData("t\ty\n1\t2,500\n2\t4,500\n", "y = a*t", "thousands separator")]
    public void A_slip_is_named(string text, string equation, string cause)
    {
        var ran = Fit(text, equation);
        Assert.Equal(2, ran.Exit);
        Assert.Contains(cause, ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_sample_is_fitted_without_a_start_and_gets_a_page()
    {
        using var scratch = new Scratch();
        var page = scratch.Write("fit.html", "");
        var ran = Cgf.Run("fit", Path.Combine(Paths.Root, "samples", "data", "decay.csv"), "counts = a*exp(-k*time) + c", "--out", page);
        Assert.Equal(0, ran.Exit);
        Assert.Matches(@"k +0\.3[01].*\n[\s\S]*seeded search", ran.Out);
        Assert.Equal(2, File.ReadAllText(page).Split("<svg").Length - 1);
    }

    private static Ran Fit(string text, string equation)
    {
        using var scratch = new Scratch();
        return Cgf.Run("fit", scratch.Write("data.csv", text), equation, "--json");
    }
}
