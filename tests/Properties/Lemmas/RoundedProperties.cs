namespace CgFunctional.Tests.Properties.Lemmas;

public class RoundedProperties
{
    [Property(MaxTest = 1000)]
    public void An_error_bound_covers_every_choice_of_operands_within_theirs(Uncertain a, Uncertain b)
    {
        (Rounded Bounded, double Actual)[] results =
        [
            (a.Rounded + b.Rounded, a.Actual + b.Actual),
            (a.Rounded - b.Rounded, a.Actual - b.Actual),
            (a.Rounded * b.Rounded, a.Actual * b.Actual),
            (a.Rounded / b.Rounded, a.Actual / b.Actual),
            (Rounded.Abs(a.Rounded), Math.Abs(a.Actual)),
            (Rounded.Square(-a.Rounded), a.Actual * a.Actual),
        ];
        Assert.All(results, result => Assert.InRange(Math.Abs(result.Actual - result.Bounded.Value), 0, result.Bounded.Error));
    }

    [Property(MaxTest = 1000)]
    public void An_inequality_that_may_be_true_never_fails(Uncertain a, Uncertain b)
    {
        var (less, more) = a.Actual < b.Actual ? (a.Rounded, b.Rounded) : (b.Rounded, a.Rounded);
        Assert.All([less < more, less <= more, more > less, more >= less], relation => Assert.NotEqual(Truth.Fails, relation.Truth));
    }

    [Theory]
    [InlineData(1, 2, 0.1, "Holds", "Holds")]
    [InlineData(2, 1, 0.1, "Fails", "Fails")]
    [InlineData(1, 1, 1e-9, "Hidden", "Holds")]
    [InlineData(1, 1, 0.1, "Hidden", "Hidden")]
    [InlineData(0, 0, 0, "Fails", "Holds")]
    [InlineData(0, 0, 1e-9, "Hidden", "Hidden")]
    [InlineData(double.NaN, 1, 0, "Fails", "Fails")]
    [InlineData(double.NegativeInfinity, 1, 0, "Fails", "Fails")]
    public void A_tie_counts_only_if_it_is_sharp_and_the_inequality_not_strict(
        double a,
        double b,
        double error,
        string below,
        string atMost
    ) => Assert.Equal((below, atMost), ($"{(new Rounded(a, error) < b).Truth}", $"{(new Rounded(a, error) <= b).Truth}"));

    [Fact]
    public void Only_a_divisor_that_is_certainly_zero_breaks_an_inequality()
    {
        Assert.Equal(Truth.Hidden, (1 / new Rounded(0, 1e-9) <= 1).Truth);
        Assert.Equal(Truth.Fails, (1 / new Rounded(0, 0) <= 1).Truth);
    }

    [Fact]
    public void And_is_the_worse_of_two_answers_and_or_the_better()
    {
        Relation[] worstFirst = [false, new Rounded(0, 1) < 0, true];
        foreach (var (i, a) in worstFirst.Index())
        {
            foreach (var (j, b) in worstFirst.Index())
                Assert.Equal((worstFirst[Math.Min(i, j)].Truth, worstFirst[Math.Max(i, j)].Truth), ((a && b).Truth, (a || b).Truth));
        }
    }

    /// <summary>A number as computed, and one within its error.</summary>
    public sealed class Uncertain(Choices draw) : Drawn(draw)
    {
        public double Value { get; } = draw.Number(-3, 3);

        public double Error { get; } = draw.Magnitude(1e-6, 2);

        public double Share { get; } = draw.Number(-0.999, 0.999);

        internal Rounded Rounded => new(Value, Error);

        internal double Actual => Value + Share * Error;
    }
}
