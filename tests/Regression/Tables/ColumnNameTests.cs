namespace CgFunctional.Tests.Regression.Tables;

/// <summary>A name in a fit's equation means one thing.</summary>
public class ColumnNameTests
{
    [Theory]
    [InlineData("species.csv", "A = a*exp(-k*t) + c", 5.026, 0.4964, 0.980)]
    [InlineData("pendulum.csv", "T² = k*L", 4.023)]
    [InlineData("h_ratio.csv", "C/C0 = a*t + b", 2.0)]
    [InlineData("h_ratio.csv", "`C/C0`/C0 = a*t + b", 0.2)]
    [InlineData("pI.csv", "y = a*x + b*pI", 0.989, 2.008)]
    [InlineData("pI.csv", "y = a*x + b*`pI`*pi", 0.989, 2.008 / Math.PI)]
    [InlineData("hash_tab2.txt", "x = a*y + b", 0.5)]
    [InlineData("aligned_words.txt", "Signal_level = a*`Elapsed time` + b", 2.0)]
    [InlineData("aligned_words.txt", "column2 = a*column1 + b", 2.0)]
    [InlineData("jasco.txt", "column1 = a*column2 + b", 0.5)]
    [InlineData("h_prime.csv", "`G''` = a*`G'`", 3.0)]
    [InlineData("h_prime.csv", "G' = a*w + b", 2.0)]
    [InlineData("h_inv.csv", "`ln(k)` = a*`1/T` + b", 2.0)]
    [InlineData("h_num.csv", "`260` = a*x + b", 2.0)]
    [InlineData("h_dot.csv", "Petal.Width = a*Sepal.Length + b", 2.0)]
    [InlineData("h_dot.csv", "petal_width ~ a*'Sepal Length' + b", 2.0)]
    public void A_heading_can_be_named(string name, string equation, params double[] estimates) =>
        Fitted.Fixture(name, equation).AssertEstimates(estimates);

    [Theory]
    [InlineData("X,Y,B", "y = a*x + b", "x is taken for the column X. b is a parameter, and not the column B.")]
    [InlineData("x,y,Temp", "y = a*x + b*temp", "temp is taken for the column Temp.")]
    [InlineData("x,y,pi", "y = a*x + b*pi", "pi is the column of that name, and not a constant.")]
    [InlineData("1/x,y,x", "y = a*1/x + b", "1/x is the column of that name, and not a formula.")]
    public void A_choice_of_meaning_is_told(string header, string equation, string note)
    {
        var ran = Fitted.Text($"{header}¶1,3,1¶2,5,1¶3,7,1", equation);
        ran.AssertEstimates(2, 1);
        Assert.Equal(note, ran.Notes());
    }

    [Theory]
    [InlineData("x,y,Offset", "y = a*x + offset", "'offset' is ambiguous")]
    [InlineData("x,T²,z", "T = a*x", "Unknown column 'T'")]
    [InlineData("x,y,z²", "y = a*x + z", "Did you mean '`z²`'")]
    [InlineData("x,C/C0,C0", "x = a/C/C0", "'C/C0' is ambiguous")]
    [InlineData("x,y,y", "y = a*x", "Write column2 or column3")]
    [InlineData("x,y (mV),y (sd)", "y = a*x", "Write `y (mV)` or `y (sd)`")]
    [InlineData("x,y,z", "y = a*`x (s)` + b", "Unknown column 'x (s)'")]
    [InlineData("x,G',z", "`G'` = a*x +* b", "column 6")]
    public void A_name_in_doubt_is_refused(string header, string equation, string cause) =>
        Fitted.Text($"{header}¶1,3,1¶2,5,1¶3,7,1", equation).AssertRefused(cause);

    [Fact]
    public void A_unit_may_stand_in_wide_brackets() => Fitted.Text("时间（s）,y¶1,2¶2,4", "y = a*时间").AssertEstimates(2);

    [Fact]
    public void A_constant_does_not_hide_a_column_in_another_case() =>
        Fitted.Text("T,y¶1,20¶2,40", "y = a*T*t", "--param", "t=10").AssertEstimates(2);
}
