using System.Collections.Immutable;
using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Newton's step by linear CG on differences of the gradient (Nocedal and Wright, "Numerical Optimization", Algorithm 7.1). The right-hand
/// side is the gradient plus a fixed pseudo-random vector, which has a part along every eigenvector. So CG cannot end while any curvature
/// is unseen or negative.
/// </summary>
/// <param name="Newton">The step on the span of the directions taken.</param>
/// <param name="Check">It is complete if the residual vanished.</param>
/// <param name="DiagonalStep">−gᵢ/Hᵢᵢ, roughly, in the variables for which that is not small; 0 in the others.</param>
/// <param name="SuspectDirections">Those along which f may fall: its curvature is not positive, it is no parabola, or a bound is not active.</param>
internal sealed record TruncatedNewton(
    NewtonStep Newton,
    MinimumCheck Check,
    double[] DiagonalStep,
    ImmutableArray<double[]> SuspectDirections
)
{
    /// <summary>The squared residual at which CG ends. Each of its parts began near 1, and fewer than one in a hundred this small.</summary>
    private const double ResidualTolerance = 1e-4;

    /// <summary>Runs come to rest on saddles when symmetry keeps a derivative at exactly 0, so such a variable weighs more.</summary>
    private const double SymmetryWeight = 100;

    public bool IsWellPreconditioned => SuspectDirections.IsEmpty && !Array.Exists(DiagonalStep, entry => entry != 0);

    public static TruncatedNewton Solve(Sampler sampler, double[] sizes, int mostProducts, double noise)
    {
        var hessian = new ReducedHessian(sampler, sizes, noise);
        var vectors = sampler.Run.Vectors;
        var n = sizes.Length;
        var r = RightHandSide(sampler, hessian.Scales);
        var p = new double[n];
        var z = new double[n];
        var newton = new NewtonStep(new double[n], 0);
        var rz = 0.0;
        ImmutableArray<double[]> suspects = [];
        for (var k = 0; k < mostProducts && hessian.ScaledSquare(r) > ResidualTolerance; k++)
        {
            var before = rz;
            rz = hessian.Precondition(r, z);
            for (var i = 0; i < n; i++)
                p[i] = hessian.Scales[i] == 0 ? 0 : z[i] + (k == 0 ? 0 : rz / before * p[i]);
            if (hessian.Times(p, checksValue: k == 0) is not var (hp, curvature, h))
            {
                suspects = [p];
                break;
            }

            newton = Extended(newton, p, vectors.Dot(sampler.Centre.G, p), curvature, vectors);
            for (var i = 0; i < n; i++)
                r[i] = hessian.Scales[i] == 0 ? 0 : r[i] - rz / curvature * hp[i] / h;
        }

        var check = suspects.IsEmpty && hessian.ScaledSquare(r) <= ResidualTolerance ? MinimumCheck.Complete : MinimumCheck.Partial;
        if (ActiveBounds.DescentOff(sampler, sizes) is { } inward)
            suspects = suspects.Add(inward);
        return new TruncatedNewton(newton, check, hessian.DiagonalStep(), suspects);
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

    /// <summary>The directions are conjugate, so Newton's step is the sum of the steps to the minimizer along each.</summary>
    private static NewtonStep Extended(NewtonStep newton, double[] p, double slope, double curvature, Vectors vectors)
    {
        vectors.AddScaled(newton.Step, -slope / curvature, p, newton.Step);
        return newton with { Decrease = newton.Decrease + slope / curvature * slope / 2 };
    }
}
