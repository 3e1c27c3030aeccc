using CgFunctional.Pure.Fitting;

namespace CgFunctional.Tests.Properties.Fitting;

/// <summary>The laws of the ratio test and the radius that the convergence of a trust-region method rests on.</summary>
public class TrustRegionProperties
{
    [Property]
    public void A_rejected_step_at_least_halves_the_region_but_does_not_collapse_it(TriedStep step)
    {
        double[] ratios = [-step.Ratio, 0, TrustRegion.AcceptableRatio, double.NegativeInfinity, double.NaN];
        Assert.All(ratios, ratio =>
            Assert.InRange(TrustRegion.RadiusAfterRejecting(step.Length, ratio), 0.1 * step.Length, step.Length / 2)
        );
    }

    [Property]
    public void An_accepted_step_shrinks_the_region_only_if_its_model_was_poor(TriedStep step)
    {
        var radius = TrustRegion.RadiusAfterAccepting(step.Radius, step.Length, step.Ratio);
        Assert.Equal(step.Ratio < TrustRegion.PoorRatio, radius < step.Radius);
    }

    [Property]
    public void The_region_grows_only_for_a_good_step_near_its_boundary(TriedStep step)
    {
        var radius = TrustRegion.RadiusAfterAccepting(step.Radius, step.Length, step.Ratio);
        Assert.Equal(step.Ratio > TrustRegion.GoodRatio && step.Length > step.Radius / 2, radius > step.Radius);
        Assert.True(radius <= 2 * step.Radius);
    }

    [Property]
    public void A_rise_beyond_rounding_never_passes_the_ratio_test(Rise rise, bool isWithinRounding) =>
        Assert.True(TrustRegion.Ratio(-rise.Roundings * rise.Rounding, rise.Predicted, isWithinRounding, rise.Rounding) < 0);

    [Property]
    public void A_rise_within_rounding_passes_only_if_the_prediction_was_within_it_too(Rise rise, bool isWithinRounding)
    {
        var ratio = TrustRegion.Ratio(-rise.Rounding / rise.Roundings, rise.Predicted, isWithinRounding, rise.Rounding);
        Assert.Equal(isWithinRounding, ratio > TrustRegion.AcceptableRatio);
    }

    public sealed class TriedStep : Drawn
    {
        public TriedStep(Choices draw)
            : base(draw)
        {
            Radius = draw.Magnitude(1e-100, 1e100);
            Length = Radius * draw.Number(0.01, 1);
            Ratio = draw.Magnitude(0.01, 10);
        }

        public double Radius { get; }

        public double Length { get; }

        public double Ratio { get; }
    }

    public sealed class Rise(Choices draw) : Drawn(draw)
    {
        public double Predicted { get; } = draw.Magnitude(1e-20, 1e20);

        public double Rounding { get; } = draw.Magnitude(1e-20, 1e20);

        public double Roundings { get; } = draw.Magnitude(1.01, 1e6);
    }
}
