using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The Hessian in the variables that are not on a bound, known by its products: H·p ≈ (∇f(x + h·p) − ∇f(x))/h. The run's own quasi-Newton
/// matrix preconditions it. The products also give a rough diagonal.
/// </summary>
internal sealed class ReducedHessian : ICgSystem
{
    /// <summary>The step of a product, as a share of each variable's size. Its error is as small, and ε over it is smaller.</summary>
    public const double RelativeStep = 1e-6;

    /// <summary>A change in a variable of less than this share of its size, or of the step of a product, does not matter.</summary>
    private const double Slight = 1e-3;

    /// <summary>f may differ from the parabola that its gradients give by this share of the second difference.</summary>
    private const double ParabolaTolerance = 0.15;

    /// <summary>The noise has not been measured here, so that test allows for so many times its lower bound.</summary>
    private const double NoiseAllowance = 1e4;

    private readonly Sampler sampler;
    private readonly double[] sizes;
    private readonly double noise;
    private readonly double[] product;
    private readonly double[] preconditioned;

    /// <summary>For each variable, the most that a product has moved it.</summary>
    private readonly double[] largestMove;

    /// <summary>And the most that one has changed its derivative.</summary>
    private readonly double[] largestChange;

    public ReducedHessian(Sampler sampler, double[] sizes, double noise)
    {
        this.sampler = sampler;
        this.sizes = sizes;
        this.noise = noise;
        product = new double[sizes.Length];
        preconditioned = new double[sizes.Length];
        largestMove = new double[sizes.Length];
        largestChange = new double[sizes.Length];
        Scales = new double[sizes.Length];
        for (var i = 0; i < sizes.Length; i++)
            Scales[i] = ScaleOf(i);
    }

    /// <summary>About 1/√Hᵢᵢ, up to a common factor; 0 for a variable on a bound.</summary>
    public double[] Scales { get; }

    public Vectors Vectors => Run.Vectors;

    public bool IsPreconditioned => true;

    public double[]? InverseDiagonal => null;

    private Run Run => sampler.Run;

    private double[]? Intervals => Run.Objective.IsDifferenced ? sampler.At.Stencil.Intervals : null;

    /// <summary>
    /// H·p, valid until the next call, and p·H·p. Null if that is not positive or, when asked to check, if f itself does not bear it out.
    /// </summary>
    public Image? Times(double[] p, bool checksValue)
    {
        var g = sampler.Centre.G;
        var h = StepAlong(p);
        var rise = sampler.Evaluate(checksValue ? Need.Both : Need.Slope, Ray.Along(p), h, product) - sampler.Centre.Value;
        var curvature = Run.Vectors.AddScaledThenDot(product, -1, g, product, p) / h;
        var error = checksValue ? Math.Abs(rise - h * (Run.Vectors.Dot(g, p) + h * curvature / 2)) : 0;
        var isParabola = error <= ParabolaTolerance * h * h * curvature + NoiseAllowance * noise;
        if (sampler.Refusal is not null || !(curvature > 0 && isParabola))
            return null;
        for (var i = 0; i < p.Length; i++)
        {
            largestMove[i] = Math.Max(largestMove[i], Math.Abs(h * p[i]));
            largestChange[i] = Math.Max(largestChange[i], Math.Abs(product[i]));
            product[i] = Scales[i] == 0 ? 0 : product[i] / h;
        }

        return new Image(p, product, curvature);
    }

    public (double[] Z, double RZ) Precondition(double[] r)
    {
        var z = preconditioned;
        if (sampler.At.Memory.Count > 0 || Run.Method.Preconditioner is not null)
        {
            sampler.At.Memory.Times(r, Run.Method.Preconditioner, Run.Workspace, z, scratch: product);
            for (var i = 0; i < z.Length; i++)
                z[i] = Scales[i] == 0 ? 0 : z[i];
        }
        else
        {
            TensorPrimitives.Multiply(r, Scales, z);
            TensorPrimitives.Multiply(z, Scales, z);
        }

        return (z, Vectors.Dot(r, z));
    }

    public double[] Successor(double[] vector) => vector;

    /// <summary>r·r in the scaled variables.</summary>
    public double ScaledSquare(double[] r)
    {
        TensorPrimitives.Multiply(r, Scales, product);
        return Run.Vectors.Dot(product, product);
    }

    /// <summary>
    /// −gᵢ/Hᵢᵢ where that is more than slight, with Hᵢᵢ taken as the largest change over the largest move. CG can overlook a variable of
    /// very little curvature, which may still be far from its own minimum.
    /// </summary>
    public double[] DiagonalStep()
    {
        var x = sampler.Centre.X;
        var g = sampler.Centre.G;
        var sizeOfZero = VariableSizes.OfZero(sampler.At, Run.Vectors.Measure(x).Max);
        var step = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var distance = g[i] == 0 ? 0 : Math.Min(Math.Abs(g[i]) / largestChange[i], 1 / Rounding.Epsilon) * largestMove[i];
            if (distance > Slight * Math.Max(Math.Abs(x[i]), sizeOfZero))
                step[i] = -Math.CopySign(distance, g[i]);
        }

        return step;
    }

    private double ScaleOf(int i)
    {
        var isFree = Run.Objective.RoomOf(i, sampler.Centre.X[i]).Narrower > Slight * RelativeStep * sizes[i];
        return isFree ? Intervals?[i] ?? Math.Sqrt(sampler.At.Memory.Diagonal?[i] ?? 1) : 0;
    }

    /// <summary>The h that moves no variable by more than its difference interval, or more than half way to a bound.</summary>
    private double StepAlong(double[] p)
    {
        var intervals = Intervals;
        var longest = 0.0;
        for (var i = 0; i < p.Length; i++)
            longest = Math.Max(longest, Math.Abs(p[i]) / (intervals?[i] ?? RelativeStep * sizes[i]));
        return Math.Min(1 / longest, sampler.RoomAlong(Ray.Along(p)).Above / 2);
    }
}
