using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>A number for each pair of a <see cref="PackedMemory"/>.</summary>
[InlineArray(PackedMemory.Capacity)]
internal struct PerPair
{
    private double first;
}

/// <summary>A <see cref="CurvaturePair"/> in single precision, scaled into its range.</summary>
/// <param name="Entries">The floats of s and then those of y, in the room of one vector.</param>
/// <param name="SUnit">What 1 stands for in s.</param>
/// <param name="YUnit">The same in y.</param>
/// <param name="SY">s·y before rounding. H is positive definite for any positive number here.</param>
/// <param name="Earlier">This y times each earlier s, latest first.</param>
internal readonly record struct PackedPair(double[] Entries, double SUnit, double YUnit, double SY, PerPair Earlier)
{
    public readonly PerPair Earlier = Earlier;

    public Span<float> S => MemoryMarshal.Cast<double, float>(Entries.AsSpan())[..Entries.Length];

    public Span<float> Y => MemoryMarshal.Cast<double, float>(Entries.AsSpan())[Entries.Length..];
}

/// <summary>
/// The two-loop recursion for long vectors, where it is bound by memory traffic. With each sᵢ·yⱼ known, its loops run on scalars, and the
/// vectors move in three passes (Byrd, Nocedal and Schnabel, "Representations of quasi-Newton matrices and their use in limited memory
/// methods").
/// </summary>
internal static class PackedMemory
{
    public const int Capacity = 11;

    /// <summary>A vector's length is scaled to 2^this, which leaves room below for entries in very different units.</summary>
    private const int Exponent = 100;

    /// <summary>The memory with the step α·d from the gradient g0 to g taken in, and g·H·g. H·g is written to z, which may be g0.</summary>
    public static (CurvatureMemory Memory, double GZ) After(
        in CurvatureMemory memory,
        double[] d,
        double[] g0,
        double[] g,
        in Products step,
        double[] z,
        Workspace workspace
    )
    {
        var count = memory.Packed.Count;
        var sy = step.Alpha * step.DY;

        var diagonal = workspace.InPlaceOf(memory.Diagonal);
        var newest = new PackedPair(
            workspace.NewLasting(),
            UnitOf(step.Alpha * Math.Sqrt(step.DD)),
            UnitOf(Math.Sqrt(step.YY)),
            sy,
            default
        );
        var pairs = workspace.Lengthened(memory.Packed);
        pairs[count] = newest;
        if (memory.Diagonal is null)
            Array.Fill(diagonal, sy / step.YY);
        var parts = workspace.New();
        var old = memory.Diagonal ?? diagonal;
        var first = PackedKernels.Run(new PackedKernels.Project(pairs, g, (d, step.Alpha, g0, old), parts), parts, workspace);
        PerPair earlier = default;
        for (var i = 0; i < count; i++)
            earlier[count - 1 - i] = first.Second[i];
        pairs[count] = new(newest.Entries, newest.SUnit, newest.YUnit, sy, earlier);
        var (gamma, gz) = Finish(pairs, first.First, g, old, new(first.Sums[0], first.Sums[1], sy, diagonal), 0, z, parts, workspace);
        return (new CurvatureMemory(default, gamma, diagonal) { Packed = pairs.Slice(Math.Max(pairs.Count - (Capacity - 1), 0)) }, gz);
    }

    /// <summary>z ← H·g; returns g·z.</summary>
    public static double Times(in CurvatureMemory memory, double[] diagonal, double[] g, double[] z, double[] scratch, Workspace workspace)
    {
        var sg = PackedKernels.Run(new PackedKernels.Project(memory.Packed, g, null, scratch), scratch, workspace).First;
        return Finish(memory.Packed, sg, g, diagonal, null, memory.Gamma ?? 1, z, scratch, workspace).GZ;
    }

    private static (double Gamma, double GZ) Finish(
        ArraySegment<PackedPair> segment,
        in PerPair sg,
        double[] g,
        double[] diagonal,
        DiagonalUpdate? update,
        double gamma,
        double[] z,
        double[] parts,
        Workspace workspace
    )
    {
        ReadOnlySpan<PackedPair> pairs = segment;
        PerPair weights = default;
        for (var i = pairs.Length - 1; i >= 0; i--)
        {
            var dot = sg[i];
            for (var j = i + 1; j < pairs.Length; j++)
                dot -= weights[j] * pairs[j].Earlier[j - 1 - i];
            weights[i] = dot / pairs[i].SY;
        }

        var (yz, _, sums) = PackedKernels.Run(new PackedKernels.Reduce(segment, weights, g, diagonal, update, z, parts), parts, workspace);
        gamma = update is { SY: var sy } ? sy / sums[0] : gamma;
        var gz = gamma * sums[1];
        for (var i = 0; i < pairs.Length; i++)
        {
            var dot = gamma * yz[i];
            for (var j = 0; j < i; j++)
                dot += weights[j] * pairs[i].Earlier[i - 1 - j];
            weights[i] -= dot / pairs[i].SY;
            gz += weights[i] * sg[i];
        }

        Blocks.Run(new PackedKernels.Expand(segment, weights, gamma, z), g.Length, workspace.Vectors.Threads);
        return (gamma, gz);
    }

    private static double UnitOf(double length) => Math.ScaleB(1, Math.Clamp(Math.ILogB(length), -900, 1000) - Exponent);
}
