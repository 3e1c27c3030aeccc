using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A large Jacobian, known by its products alone.</summary>
internal sealed record Unformed(
    double Cost,
    double[] Gradient,
    double[] Norms,
    double[] Residuals,
    LinearMap Multiply,
    LinearMap Transposed
) : Linearization(Cost, Gradient, Norms)
{
    /// <summary>The lengths of the columns only scale the step, so a few products with random signs estimate them well enough.</summary>
    private const int Probes = 6;

    public static Unformed Of(int n, double[] raw, Weighting weighting, LinearMap multiply, LinearMap transposed)
    {
        double[] residuals = [.. raw];
        double[] scales = new double[weighting.IsPlain ? 0 : raw.Length];
        double[] spare = new double[raw.Length];
        var cost = weighting.Apply(0, residuals, scales);
        LinearMap forward = weighting.IsPlain
            ? multiply
            : (v, into) =>
            {
                multiply(v, into);
                TensorPrimitives.Multiply(into, scales, into);
            };
        LinearMap backward = weighting.IsPlain
            ? transposed
            : (v, into) =>
            {
                TensorPrimitives.Multiply(v, scales, spare);
                transposed(spare, into);
            };
        double[] gradient = new double[n];
        double[] norms = new double[n];
        for (var probe = 0; probe < Probes; probe++)
        {
            for (var i = 0; i < spare.Length; i++)
                spare[i] = Scatter.At((long)probe * spare.Length + i);
            backward(spare, gradient);
            TensorPrimitives.FusedMultiplyAdd(gradient, gradient, norms, norms);
        }

        TensorPrimitives.Divide(norms, Probes, norms);
        TensorPrimitives.Sqrt(norms, norms);
        backward(residuals, gradient);
        return new Unformed(cost, gradient, norms, residuals, forward, backward);
    }

    /// <summary>
    /// CG on the normal equations (CGLS), stopped at the edge of the region as by Steihaug. It is solved the more exactly the less it gains,
    /// since a small gain is what ends a fit.
    /// </summary>
    public override Proposal Step(double[] scales, double radius)
    {
        var n = scales.Length;
        var vectors = Vectors.Serial;
        double[] u = new double[n];
        double[] p = new double[n];
        double[] s = new double[n];
        double[] r = [.. Residuals];
        double[] q = new double[r.Length];
        TensorPrimitives.Multiply(Gradient, scales, s);
        vectors.Scale(-1, s, p);
        var first = vectors.Dot(s, s);
        var decrease = 0.0;
        var ss = first;
        var isWhole = false;
        for (var k = 0; k < 1000 + 10 * n && !(isWhole = !(ss > first * (decrease > 1e-3 * Cost ? 1e-4 : 1e-6))); k++)
        {
            TensorPrimitives.Multiply(p, scales, s);
            Multiply(s, q);
            var qq = vectors.Dot(q, q);
            var pp = vectors.Dot(p, p);
            var up = vectors.Dot(u, p);
            var uu = vectors.Dot(u, u);
            var reach = (Math.Sqrt(up * up + pp * (radius * radius - uu)) - up) / pp;
            var alpha = Math.Min(ss / qq, reach);
            vectors.AddScaled(u, alpha, p, u);
            decrease += alpha * (2 * ss - alpha * qq);
            if (alpha == reach)
                break;
            vectors.AddScaled(r, alpha, q, r);
            Transposed(r, s);
            TensorPrimitives.Multiply(s, scales, s);
            var before = ss;
            ss = vectors.Dot(s, s);
            vectors.Scale(ss / before, p, p);
            vectors.AddScaled(p, -1, s, p);
        }

        TensorPrimitives.Multiply(u, scales, u);
        return new Proposal(u, decrease, isWhole);
    }

    public override double Decrease(double[] step)
    {
        var moved = new double[Residuals.Length];
        Multiply(step, moved);
        return -2 * Reductions.Dot(Gradient, step) - Reductions.Dot(moved, moved);
    }
}
