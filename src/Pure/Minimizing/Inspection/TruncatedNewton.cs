using System.Collections.Immutable;
using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Newton's step by linear CG on differences of the gradient (Nocedal and Wright, "Numerical Optimization", Algorithm 7.1). The right-hand
/// side is the gradient plus a fixed pseudo-random vector, which has a part along every eigenvector. So CG cannot end while any curvature
/// is unseen or negative.
/// </summary>
/// <param name="Newton">The step on the span of the directions taken.</param>
/// <param name="Check">It is complete if the residual vanished.</param>
/// <param name="DiagonalStep">−gᵢ/Hᵢᵢ, roughly, in the variables for which that is not small; 0 in the others.</param>
/// <param name="SuspectDirections">
/// Those along which f may fall: its curvature is not positive, it is no parabola, or a bound is not active.
/// </param>
internal sealed record TruncatedNewton(
    NewtonStep Newton,
    MinimumCheck Check,
    double[] DiagonalStep,
    ImmutableArray<double[]> SuspectDirections
)
{
    /// <summary>
    /// The squared residual at which CG ends. Each of its parts began near 1, and fewer than one in a hundred this small.
    /// </summary>
    private const double ResidualTolerance = 1e-4;

    /// <summary>Runs come to rest on saddles when symmetry keeps a derivative at exactly 0, so such a variable weighs more.</summary>
    private const double SymmetryWeight = 100;

    public bool IsWellPreconditioned => SuspectDirections.IsEmpty && !Array.Exists(DiagonalStep, entry => entry != 0);

    public static TruncatedNewton Solve(Sampler sampler, double[] sizes, int mostProducts, double noise)
    {
        var hessian = new ReducedHessian(sampler, sizes, noise);
        var cg = CgStep.Start(hessian, RightHandSide(sampler, hessian.Scales));
        var newton = new NewtonStep(new double[sizes.Length], 0);
        ImmutableArray<double[]> suspects = [];
        for (var k = 0; k < mostProducts && hessian.ScaledSquare(cg.R) > ResidualTolerance; k++)
        {
            if (hessian.Times(cg.Direction.P, checksValue: k == 0) is not { } image)
            {
                suspects = [cg.Direction.P];
                break;
            }

            newton = Extended(sampler, newton, image);
            cg = CgStep.Take(hessian, cg, image);
        }

        var isComplete = suspects.IsEmpty && hessian.ScaledSquare(cg.R) <= ResidualTolerance;
        if (ActiveBounds.DescentOff(sampler, sizes) is { } inward)
            suspects = suspects.Add(inward);
        return new TruncatedNewton(newton, isComplete ? MinimumCheck.Complete : MinimumCheck.Partial, hessian.DiagonalStep(), suspects);
    }

    /// <summary>In the scaled variables, the gradient with a mean square of 1, plus a number of about that size in each entry.</summary>
    private static double[] RightHandSide(Sampler sampler, double[] scales)
    {
        var g = sampler.Centre.G;
        var b = new double[g.Length];
        TensorPrimitives.Multiply(scales, g, b);
        var length = sampler.Run.Vectors.Measure(b).Euclidean;
        var weight = length > 0 ? Math.Sqrt(b.Length) / length : 0;
        for (var i = 0; i < b.Length; i++)
        {
            var random = Scatter.At(i) * (g[i] == 0 ? SymmetryWeight : 1);
            b[i] = scales[i] == 0 ? 0 : (weight * b[i] + random) / scales[i];
        }

        return b;
    }

    /// <summary>
    /// CG's own x answers the other right-hand side. But its directions are conjugate, so Newton's step is the sum of the steps to the
    /// minimizer along each.
    /// </summary>
    private static NewtonStep Extended(Sampler sampler, NewtonStep newton, in Image along)
    {
        var slope = sampler.Run.Vectors.Dot(sampler.Centre.G, along.P);
        sampler.Run.Vectors.AddScaled(newton.Step, -slope / along.Curvature, along.P, newton.Step);
        return newton with { Decrease = newton.Decrease + slope / along.Curvature * slope / 2 };
    }
}
