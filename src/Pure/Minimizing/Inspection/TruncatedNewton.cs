using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Newton's step by linear CG on differences of the gradient, with the memory as preconditioner. The right-hand side is the gradient plus
/// a fixed pseudo-random vector, which has a part along every eigenvector. So CG cannot end while any curvature is unseen or negative.
/// </summary>
/// <param name="Newton">The step on the span of the directions taken.</param>
/// <param name="IsComplete">The residual vanished.</param>
/// <param name="Lagging">A step in each variable whose derivative no probe changed much, so that it is far from its own minimum.</param>
/// <param name="Doubts">Directions that deserve a section of their own.</param>
internal sealed record TruncatedNewton(NewtonStep Newton, bool IsComplete, double[] Lagging, List<double[]> Doubts)
{
    /// <summary>The length of a probe, as a share of each variable's size. Its error is as small, and ε over it is smaller.</summary>
    private const double Reach = 1e-6;

    /// <summary>The squared residual at which CG ends. Each part began near 1, and fewer than one in a hundred this small.</summary>
    private const double Vanished = 1e-4;

    /// <summary>Runs come to rest on saddles when symmetry keeps a derivative at exactly 0, so such a variable weighs more.</summary>
    private const double SymmetryWeight = 100;

    /// <summary>A variable lags if it has more than this share of its size to go.</summary>
    private const double Lag = 1e-3;

    public static TruncatedNewton Of(ref Sampler sampler, in Iterate at, double[] sizes, int products, double noise)
    {
        var x = at.Point.X;
        var g = at.Point.G;
        var run = sampler.Run;
        var vectors = sampler.Run.Vectors;
        double[] New() => new double[x.Length];
        double[] units = New();
        double[] r = New();
        double[] p = New();
        double[] hp = New();
        double[] z = New();
        double[] step = New();
        double[] response = New();
        double[] moved = New();
        var widths = run.Objective.IsDifferenced ? at.Stencil.Widths : null;
        for (var i = 0; i < x.Length; i++)
        {
            var (below, above) = run.Objective.RoomOf(i, x[i]);
            var isFree = Math.Min(below, above) > Lag * Reach * sizes[i];
            units[i] = isFree ? widths?[i] ?? Math.Sqrt(at.Memory.Diagonal?[i] ?? 1) : 0;
            z[i] = units[i] * g[i];
        }

        var weight = vectors.Measure(z).Euclidean is var length and > 0 ? Math.Sqrt(x.Length) / length : 0;
        for (var i = 0; i < x.Length; i++)
            r[i] = units[i] == 0 ? 0 : (weight * z[i] + Scatter.At(i) * (g[i] == 0 ? SymmetryWeight : 1)) / units[i];
        var promise = 0.0;
        var rz = 0.0;
        var doubts = new List<double[]>();
        for (var k = 0; k < products && Residual(run, units, r, z) > Vanished; k++)
        {
            if (at.Memory.Count > 0 || run.Method.Preconditioner is not null)
                at.Memory.Times(r, run.Method.Preconditioner, run.Workspace, z, hp);
            else
                TensorPrimitives.Multiply(z, units, z);
            (var before, rz, var speed) = (rz, vectors.Dot(r, z), 0.0);
            for (var i = 0; i < x.Length; i++)
            {
                p[i] = units[i] == 0 ? 0 : z[i] + (k == 0 ? 0 : rz / before * p[i]);
                speed = Math.Max(speed, Math.Abs(p[i]) / (widths?[i] ?? Reach * sizes[i]));
            }

            var h = Math.Min(1 / speed, sampler.Room(Ray.Along(p)).Above / 2);
            var rise = sampler.Evaluate(k == 0 ? Need.Both : Need.Slope, Ray.Along(p), h, hp) - at.Point.Value;
            var slope = vectors.Dot(g, p);
            var curvature = vectors.AddScaledThenDot(hp, -1, g, hp, p) / h;
            var defect = k == 0 ? Math.Abs(rise - h * (slope + h * curvature / 2)) : 0;
            if (sampler.Refusal is not null || !(curvature > 0 && defect <= 0.15 * h * h * curvature + 1e4 * noise))
            {
                doubts.Add(p);
                break;
            }

            promise += slope / curvature * slope / 2;
            vectors.AddScaled(step, -slope / curvature, p, step);
            for (var i = 0; i < x.Length; i++)
            {
                r[i] = units[i] == 0 ? 0 : r[i] - rz / curvature * hp[i] / h;
                moved[i] = Math.Max(moved[i], Math.Abs(h * p[i]));
                response[i] = Math.Max(response[i], Math.Abs(hp[i]));
            }
        }

        var isComplete = doubts.Count == 0 && Residual(run, units, r, z) <= Vanished;
        var zero = Decrement.SizeOfZero(at, vectors.Measure(x).Max);
        for (var i = 0; i < x.Length; i++)
        {
            var way = g[i] == 0 ? 0 : Math.Min(Math.Abs(g[i]) / response[i], 1 / Rounding.Epsilon) * moved[i];
            response[i] = way > Lag * Math.Max(Math.Abs(x[i]), zero) ? -Math.CopySign(way, g[i]) : 0;
        }

        if (run.Objective.Box is not null && FallsFromBounds(ref sampler, sizes, z, hp))
            doubts.Add(z);
        return new(new NewtonStep(step, promise), isComplete, response, doubts);
    }

    private static double Residual(Run run, double[] units, double[] r, double[] scaled)
    {
        TensorPrimitives.Multiply(r, units, scaled);
        return run.Vectors.Dot(scaled, scaled);
    }

    /// <summary>
    /// A variable at its bound may have no slope there, and fall just inside. One gradient with all of them moved in shows that, and
    /// <paramref name="inward"/> gets the direction of those that do.
    /// </summary>
    private static bool FallsFromBounds(ref Sampler sampler, double[] sizes, double[] inward, double[] gradient)
    {
        for (var i = 0; i < sizes.Length; i++)
        {
            var (below, above) = sampler.Run.Objective.RoomOf(i, sampler.Centre.X[i]);
            inward[i] =
                (
                    below == 0 ? 1
                    : above == 0 ? -1
                    : 0
                ) * Math.Min(Reach * sizes[i], Math.Max(below, above) / 2);
        }

        if (!Array.Exists(inward, entry => entry != 0))
            return false;
        sampler.Evaluate(Need.Slope, Ray.Along(inward), 1, gradient);
        for (var i = 0; i < sizes.Length; i++)
            inward[i] = inward[i] * gradient[i] < 0 ? inward[i] : 0;
        return sampler.Refusal is null && Array.Exists(inward, entry => entry != 0);
    }
}
