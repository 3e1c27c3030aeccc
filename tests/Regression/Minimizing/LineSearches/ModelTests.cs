using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>Where the models of φ have no minimizer, or give way to each other. ModelProperties has their laws.</summary>
public class ModelTests
{
    private static readonly Trial First = new(1, 8, -4);

    [Fact]
    public void A_straight_line_has_no_minimizer()
    {
        var second = new Trial(3, 0, -4);
        Assert.Equal(double.NaN, Models.Secant(First, second));
        Assert.Equal(double.NaN, Models.Quadratic(First, second));
    }

    /// <summary>The slopes can explain a change of (4 + 46)·2.</summary>
    [Theory]
    [InlineData(9, 46, false)]
    [InlineData(9.01, 46, true)]
    [InlineData(6.99, 46, true)]
    [InlineData(8, 47, true)]
    public void Values_inform_if_they_differ_by_more_than_noise_or_would_far_exceed_it(double value, double slope, bool informs) =>
        Assert.Equal(informs, Models.ValuesAreInformative(First, new Trial(3, value, slope), noise: 1));

    /// <summary>The ends of 8 − 4t + bend·t^power, for t = α − 1 from 0 to 1.</summary>
    [Theory]
    [InlineData(8, 1.25)]
    [InlineData(8, 2.5)]
    [InlineData(8, 3)]
    [InlineData(8, 1)]
    [InlineData(0.5, 4)]
    [InlineData(1, 4)]
    [InlineData(2, 1.125)]
    public void The_cubic_serves_unless_phi_rises_as_a_wall_or_from_a_corner(double bend, double power)
    {
        var second = new Trial(2, 4 + bend, -4 + bend * power);
        Assert.Equal(Models.Cubic(First, second), Models.Between(First, second));
    }

    [Fact]
    public void A_corner_needs_a_slope_that_rises()
    {
        var level = new Trial(2, 7.5, 0);
        Assert.Equal(Models.Cubic(First, level), Models.Between(First, level));
    }

    /// <summary>8 − 8t·(1 − t)², whose second end is level with the first and flat; and t³ − 1.5·t² with a trace of slope at 0.</summary>
    [Fact]
    public void The_cubic_survives_a_slope_or_a_chord_that_vanishes()
    {
        Assert.Equal(1 + 2.0 / 3, Models.Cubic(First, new Trial(3, 8, 0)), 1e-15);
        Assert.Equal(1, Models.Cubic(new Trial(0, 0, -1e-20), new Trial(2, 2, 6)), 1e-15);
    }

    [Fact]
    public void A_corner_lies_where_the_tangents_meet() => Assert.Equal(1.25, Models.Between(First, new Trial(3, 14, 4)), 1e-15);
}
