using System.Numerics.Tensors;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure.Fitting;

/// <summary>
/// CG on the normal equations, stopped at the boundary of the region (Nocedal and Wright, "Numerical Optimization", Algorithm 7.2).
/// </summary>
internal static class Steihaug
{
    /// <summary>A step that lowers the cost by more than this share is far from the end of the fit.</summary>
    private const double LargeDecrease = 1e-3;

    /// <summary>Such a step need only bring the squared residual of the equations to this share of the first.</summary>
    private const double LooseTolerance = 1e-4;

    /// <summary>A small decrease is what ends a fit, so it is found more exactly.</summary>
    private const double TightTolerance = 1e-6;

    public static Proposal Step(MatrixFreeJacobian jacobian, double[] scales, double radius)
    {
        var equations = new NormalEquations(jacobian, scales);
        var vectors = equations.Vectors;
        var cg = CgStep.Start(equations, equations.RightHandSide());
        var first = cg.RR;
        var decrease = 0.0;
        for (var k = 0; k < MostSteps(scales.Length); k++)
        {
            var tolerance = decrease > LargeDecrease * jacobian.Cost ? LooseTolerance : TightTolerance;
            if (!(cg.RR > tolerance * first))
                return new Proposal(Unscaled(cg.X, scales), decrease, IsInterior: true);
            var p = cg.Direction.P;
            var image = equations.Times(p);
            var toBoundary = StepToBoundary(vectors.Dot(cg.X, cg.X), vectors.Dot(cg.X, p), vectors.Dot(p, p), radius);
            var alpha = Math.Min(cg.RR / image.Curvature, toBoundary);
            decrease += alpha * (2 * cg.RR - alpha * image.Curvature);
            if (alpha == toBoundary)
            {
                vectors.AddScaled(cg.X, alpha, p, cg.X);
                break;
            }

            cg = CgStep.Take(equations, cg, image);
        }

        return new Proposal(Unscaled(cg.X, scales), decrease, IsInterior: false);
    }

    /// <summary>The τ ≥ 0 with ‖u + τ·p‖ = Δ, from u·u, u·p and p·p.</summary>
    public static double StepToBoundary(double uu, double up, double pp, double radius) =>
        (Math.Sqrt(up * up + pp * (radius * radius - uu)) - up) / pp;

    /// <summary>In exact arithmetic n steps would do. Rounding can make it several times that.</summary>
    private static int MostSteps(int n) => 1000 + 10 * n;

    private static double[] Unscaled(double[] u, double[] scales)
    {
        TensorPrimitives.Multiply(u, scales, u);
        return u;
    }
}
