using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Fitting;

/// <summary>
/// What both solvers of the trust-region subproblem owe the method (Nocedal and Wright, "Numerical Optimization", chapter 4).
/// </summary>
public class SubproblemProperties
{
    [Property]
    public void A_step_is_inside_the_region_or_on_its_boundary_and_says_which(LinearFit fit, bool isMatrixFree)
    {
        var proposal = fit.Step(isMatrixFree, fit.Radius);
        var least = proposal.IsInterior ? 0 : 1 - 1e-9;
        Assert.InRange(fit.LengthOf(proposal.Step) / fit.Radius, least, TrustRegion.Overshoot);
    }

    [Property]
    public void The_predicted_decrease_is_that_of_the_linear_model(LinearFit fit, bool isMatrixFree)
    {
        var proposal = fit.Step(isMatrixFree, fit.Radius);
        Assert.Equal(fit.DecreaseAt(proposal.Step), proposal.Decrease, 1e-12);
        Assert.Equal(fit.DecreaseAt(proposal.Step), fit.Model(isMatrixFree).Decrease(proposal.Step), 1e-12);
    }

    [Property]
    public void A_step_gains_at_least_what_the_Cauchy_point_does(LinearFit fit, bool isMatrixFree) =>
        Assert.True(fit.DecreaseAt(fit.Step(isMatrixFree, fit.Radius).Step) >= fit.DecreaseAt(fit.CauchyPoint()) - 1e-12);

    [Property]
    public void Without_a_region_the_step_solves_the_normal_equations(LinearFit fit, bool isMatrixFree)
    {
        var proposal = fit.Step(isMatrixFree, double.PositiveInfinity);
        var first = fit.GradientAt(new double[fit.Scales.Length]).Max(Math.Abs);
        Assert.True(proposal.IsInterior);
        Assert.InRange(fit.GradientAt(proposal.Step).Max(Math.Abs) / first, 0, isMatrixFree ? 0.1 : 1e-12);
    }

    [Property]
    public void A_scale_of_0_holds_its_parameter(LinearFit fit, bool isMatrixFree) =>
        Assert.Equal(0, fit.Model(isMatrixFree).Step([0, .. fit.Scales[1..]], fit.Radius).Step[0]);

    [Property]
    public void Steihaugs_step_goes_forward_to_the_boundary(RayInBall ray)
    {
        var uu = Reductions.Dot(ray.From, ray.From);
        var tau = Steihaug.StepToBoundary(uu, Reductions.Dot(ray.From, ray.Along), Reductions.Dot(ray.Along, ray.Along), ray.Radius);
        double[] end = [.. ray.From.Zip(ray.Along, (u, p) => u + tau * p)];
        Assert.True(tau >= 0);
        Assert.Equal(1, Math.Sqrt(Reductions.Dot(end, end)) / ray.Radius, 1e-12);
    }

    public sealed class RayInBall : Drawn
    {
        public RayInBall(Choices draw)
            : base(draw)
        {
            From = draw.Vector(draw.Whole(1, 8));
            Along = draw.Vector(From.Length, 0.1, 1);
            Radius = Math.Sqrt(Reductions.Dot(From, From)) + draw.Magnitude(1e-6, 1e6);
        }

        public double[] From { get; }

        public double[] Along { get; }

        public double Radius { get; }
    }
}
