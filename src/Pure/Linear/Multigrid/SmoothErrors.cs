using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Sixteen random errors, after the smoother has done what it can with them. What is left varies slowly within each component, and apart
/// from the other components, so two neighbours of one component move together: Livne and Brandt's affinity, from "Lean algebraic
/// multigrid (LAMG): fast graph Laplacian linear solver".
/// </summary>
internal sealed class SmoothErrors
{
    /// <summary>Half as many do for most bodies. One that is nearly incompressible needs these.</summary>
    private const int Sweeps = 24;

    /// <summary>For each unknown, its entry in every error, scaled to a length of 1.</summary>
    private readonly Vector512<float>[] errors;

    /// <summary>For a matrix with a unit diagonal.</summary>
    public SmoothErrors(SparseRows a)
    {
        errors = new Vector512<float>[a.Order];
        Scramble();
        for (var sweep = 0; sweep < Sweeps; sweep++)
            Relax(a);
        Normalize();
    }

    /// <summary>The correlation of two unknowns, from −1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Affinity(int i, int j)
    {
        var products = errors[i] * errors[j];
        var eight = products.GetLower() + products.GetUpper();
        var four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[2] + (four[1] + four[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scramble()
    {
        var entries = MemoryMarshal.Cast<Vector512<float>, Vector128<float>>(errors.AsSpan());
        for (var k = 0; k < entries.Length; k++)
            entries[k] = Vector128.Create(Draw(4L * k), Draw(4L * k + 1), Draw(4L * k + 2), Draw(4L * k + 3));

        static float Draw(long index) => (float)Scatter.At(index);
    }

    /// <summary>A sweep of Gauss and Seidel's on A·e = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(SparseRows a)
    {
        var (starts, columns, values) = a;
        var e = errors;
        for (var i = 0; i < e.Length; i++)
        {
            var product = Vector512<float>.Zero;
            for (var k = starts[i]; k < starts[i + 1]; k++)
                product += e[columns[k]] * (float)values[k];
            e[i] -= product;
        }
    }

    /// <summary>An unknown in which the smoother left nothing, or nothing finite, has no affinity with any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalize()
    {
        for (var i = 0; i < errors.Length; i++)
        {
            var squared = Affinity(i, i);
            errors[i] = float.IsNormal(squared) ? errors[i] * (float)(1 / Math.Sqrt(squared)) : Vector512<float>.Zero;
        }
    }
}
