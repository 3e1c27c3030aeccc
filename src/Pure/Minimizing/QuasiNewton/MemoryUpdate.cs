using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>Takes a step into a <see cref="CurvatureMemory"/>, and applies the new matrix to the gradient.</summary>
internal static class MemoryUpdate
{
    /// <summary>The iterate with the step α·d taken into its memory, and g·H·g. H·g is written to z, which may be g0.</summary>
    public static (Shared<Iterate> At, double GZ) After(
        Run run,
        Shared<Iterate> iterate,
        double[] d,
        double[] g0,
        double alpha,
        double[] z
    ) =>
        run.Memory.IsPacked && iterate.Value.Memory.Pairs.Count == 0
            ? InFloats(run, iterate, d, g0, alpha, z)
            : InDoubles(run, iterate, d, g0, alpha, z);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Shared<Iterate> At, double GZ) InDoubles(
        Run run,
        Shared<Iterate> iterate,
        double[] d,
        double[] g0,
        double alpha,
        double[] z
    )
    {
        ref readonly var at = ref iterate.Value;
        var workspace = run.Workspace;
        var g = at.Point.G;
        var pairs = workspace.Lengthened(at.Memory.Pairs);
        var overlaps = AddPair(workspace, pairs, alpha, d, g0, g, alpha * at.LastStep.DY);
        var initial = FittedTo(pairs[^1], at.LastStep.YY, at.Memory.Diagonal, run.Method.Preconditioner, workspace);
        var gz = TwoLoop.Apply(pairs, initial, g, z, workspace);
        var drift = MemoryGrowth.Drift(pairs, overlaps, isQuadratic: at.Progress.QuadraticSteps > 0);
        var (next, steadySteps) = MemoryGrowth.After(run.Memory, g.Length, pairs.Count, at.Memory.SteadySteps, drift);
        var kept = pairs.Slice(Math.Max(pairs.Count - (next - 1), 0));
        return (run.Remember(iterate, new CurvatureMemory(kept, initial.Gamma, initial.Diagonal) { SteadySteps = steadySteps }), gz);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Shared<Iterate> At, double GZ) InFloats(
        Run run,
        Shared<Iterate> iterate,
        double[] d,
        double[] g0,
        double alpha,
        double[] z
    )
    {
        ref readonly var at = ref iterate.Value;
        var (memory, gz) = PackedMemory.After(at.Memory, d, g0, at.Point.G, at.LastStep with { Alpha = alpha }, z, run.Workspace);
        return (run.Remember(iterate, memory), gz);
    }

    /// <summary>Fills the last place with the step α·d from the gradient g0 to g. Returns y·s′ and s·y′ for the pair before.</summary>
    private static TwoSums AddPair(
        Workspace workspace,
        Span<CurvaturePair> pairs,
        double alpha,
        double[] d,
        double[] g0,
        double[] g,
        double sy
    )
    {
        var s = workspace.NewLasting();
        var y = workspace.NewLasting();

        // A first pair is compared with itself.
        var before = pairs.Length == 1 ? new CurvaturePair(s, y, sy, 0) : pairs[^2];
        var overlaps = PairKernels.Form(alpha, d, g0, g, s, y, before.S, before.Y, workspace.Vectors.Threads);
        pairs[^1] = new CurvaturePair(s, y, sy, overlaps.First);
        return overlaps;
    }

    /// <summary>The initial matrix, fitted to the newest pair, whose y·y is given.</summary>
    private static InitialMatrix FittedTo(
        CurvaturePair pair,
        double yy,
        double[]? diagonal,
        Preconditioner? preconditioner,
        Workspace workspace
    )
    {
        var (s, y, sy, _) = pair;
        var weighed = workspace.InPlaceOf(diagonal);
        if (preconditioner is not null)
        {
            preconditioner.Solve(y, weighed);
            return new InitialMatrix(sy / Math.Abs(workspace.Vectors.Dot(y, weighed)), null, preconditioner, Scratch: weighed);
        }

        if (diagonal is null)
            Array.Fill(weighed, sy / yy);
        var yDy = DiagonalKernels.Update(diagonal ?? weighed, s, y, sy, weighed, workspace.Vectors.Threads);
        return new InitialMatrix(sy / yDy, weighed, null, null);
    }
}
