using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>CG on the normal equations, stopped at the boundary of the region (Nocedal and Wright, "Numerical Optimization", Algorithm 7.2).</summary>
internal static class Steihaug
{
    public static Proposal Step(MatrixFreeJacobian jacobian, double[] scales, double radius)
    {
        var n = scales.Length;
        var vectors = Vectors.Serial;
        var u = new double[n];
        var p = new double[n];
        var s = new double[n];
        double[] r = [.. jacobian.Residuals];
        var q = new double[r.Length];
        TensorPrimitives.Multiply(jacobian.Gradient, scales, s);
        vectors.Scale(-1, s, p);
        var first = vectors.Dot(s, s);
        var decrease = 0.0;
        var ss = first;
        var isInterior = false;
        for (var k = 0; k < 1000 + 10 * n && !(isInterior = !(ss > first * (decrease > 1e-3 * jacobian.Cost ? 1e-4 : 1e-6))); k++)
        {
            TensorPrimitives.Multiply(p, scales, s);
            jacobian.Multiply(s, q);
            var qq = vectors.Dot(q, q);
            var reach = StepToBoundary(vectors.Dot(u, u), vectors.Dot(u, p), vectors.Dot(p, p), radius);
            var alpha = Math.Min(ss / qq, reach);
            vectors.AddScaled(u, alpha, p, u);
            decrease += alpha * (2 * ss - alpha * qq);
            if (alpha == reach)
                break;
            vectors.AddScaled(r, alpha, q, r);
            jacobian.Transposed(r, s);
            TensorPrimitives.Multiply(s, scales, s);
            var before = ss;
            ss = vectors.Dot(s, s);
            vectors.Scale(ss / before, p, p);
            vectors.AddScaled(p, -1, s, p);
        }

        TensorPrimitives.Multiply(u, scales, u);
        return new Proposal(u, decrease, isInterior);
    }

    /// <summary>The τ ≥ 0 with ‖u + τ·p‖ = Δ, from u·u, u·p and p·p.</summary>
    public static double StepToBoundary(double uu, double up, double pp, double radius) =>
        (Math.Sqrt(up * up + pp * (radius * radius - uu)) - up) / pp;
}
