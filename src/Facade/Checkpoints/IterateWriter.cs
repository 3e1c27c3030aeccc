using System.Runtime.InteropServices;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Checkpoints;

/// <summary>
/// Writes an iterate in format version 4. Each version adds a tail to the last. <see cref="IterateReader"/> reads the same fields in the
/// same order.
/// </summary>
internal static class IterateWriter
{
    public static void Write(BinaryWriter writer, in Arrived state)
    {
        Version1(writer, state.At, state.Continuation);
        Version2(writer, state.At);
        Version3(writer, state.At);
        Version4(writer, state.At);
    }

    private static void Version1(BinaryWriter writer, in Iterate at, in Continuation course)
    {
        var point = at.Point;
        var progress = at.Progress;
        var direction = course.Direction ?? new SearchDirection { Restart = course.Reason };
        var phase = PhaseOf(course);
        writer.Write(point.X.Length);
        Numbers(writer, point.X);
        Numbers(writer, point.G);
        Optional(writer, course.Direction?.D);
        Optional(writer, course.G0);
        Optional(writer, direction.Metric.Z);
        Incumbent(writer, at.Best.X == point.X ? null : at.Best.X, at.Best.Merit);
        Memory(writer, at.Memory);
        Numbers(writer, point.Value, point.Gradient.Squared, point.Gradient.Max, at.Scale);
        Products(writer, at.LastStep);
        Direction(writer, direction);
        Numbers(writer, progress.Magnitude, at.Noise.Measured, at.Noise.Limit);
        Numbers(writer, progress.LowestValue, progress.LowestGradient, progress.Range);
        Integers(writer, progress.LastGain, progress.QuadraticSteps);
        Integers(writer, at.Interpolation.Streak, at.Interpolation.Unchecked, Flag(at.Interpolation.IsOff));
        Integers(writer, at.Counts.Values, at.Counts.Gradients, at.Counts.Calls);
        Integers(writer, (int)phase, Flag(at.Interpolation.IsEstimate), (int)progress.Conditions, progress.Iteration);
        Integers(writer, direction.StepsSinceRestart + (phase == StoredPhase.AfterStep ? 1 : 0), Evaluator.Unwritten(point.G));
    }

    private static void Version2(BinaryWriter writer, in Iterate at)
    {
        var interpolation = at.Interpolation;
        var saved = at.Retrace.Saved.GetValueOrDefault();
        Integers(writer, at.Progress.LastGradientGain, interpolation.SlopeSteps.Credit, interpolation.SlopeSteps.Allowed);
        Numbers(writer, interpolation.SlopeSteps.Fall);
        Integers(writer, Flag(interpolation.IsGradientExact), Flag(interpolation.WasEstimate), Flag(at.Point.Projected is not null));
        Numbers(writer, at.Point.Stationarity.Squared, at.Point.Stationarity.Max);
        Incumbent(writer, saved.X, saved.Merit);
        Integers(writer, at.Retrace.Until);
        Optional(writer, at.Stencil.Intervals);
        Numbers(writer, at.Stencil.Forward, at.Stencil.Resolution, at.Stencil.Value);
        Integers(writer, at.Stencil.Iteration);
        Numbers(writer, at.Start.Value, at.Start.Size, at.Start.GradientMax, at.Progress.LastDistance, at.Progress.RecentDistance);
        Integers(writer, at.Escapes.Count, at.Escapes.Iteration, at.Baseline?.Recent.Length ?? 0, at.Past?.Length ?? 0);
        Numbers(writer, at.Baseline?.Value ?? 0);
        Numbers(writer, at.Baseline?.Recent);
        foreach (var step in at.Past ?? [])
        {
            Numbers(writer, step.G0);
            Numbers(writer, step.D);
            Numbers(writer, step.Y);
            Numbers(writer, step.Alpha, step.F0, step.Beta);
        }
    }

    private static void Version3(BinaryWriter writer, in Iterate at)
    {
        Numbers(writer, at.Stencil.Roughness);
        Integers(writer, Flag(at.Counts.HasMetSingularBound), at.Memory.Packed.Count);
        foreach (var pair in at.Memory.Packed.AsSpan())
        {
            Numbers(writer, pair.Entries);
            Numbers(writer, [pair.SUnit, pair.YUnit, pair.SY, .. pair.Earlier]);
        }
    }

    private static void Version4(BinaryWriter writer, in Iterate at) => Integers(writer, at.Memory.SteadySteps);

    private static StoredPhase PhaseOf(in Continuation course) =>
        course switch
        {
            { Direction: null } => StoredPhase.Restart,
            { IsUnsearched: true } => StoredPhase.Unsearched,
            _ => StoredPhase.AfterStep,
        };

    private static void Incumbent(BinaryWriter writer, double[]? x, Merit merit)
    {
        Optional(writer, x);
        Numbers(writer, merit.Value, merit.GradientMax, merit.GradientEuclidean);
    }

    private static void Memory(BinaryWriter writer, in CurvatureMemory memory)
    {
        writer.Write(memory.Pairs.Count);
        foreach (var pair in memory.Pairs.AsSpan())
        {
            Numbers(writer, pair.S);
            Numbers(writer, pair.Y);
            writer.Write(pair.SY);
        }

        writer.Write(memory.Gamma ?? 1);
        Optional(writer, memory.Diagonal);
    }

    private static void Products(BinaryWriter writer, in Products step)
    {
        Numbers(writer, step.GG, step.GG0, step.GD, step.GY, step.G0G0, step.G0D, step.G0Y, step.DD, step.DY, step.YY);
        Numbers(writer, step.Alpha, step.F, step.F0);
        Integers(writer, step.K, step.N);
    }

    private static void Direction(BinaryWriter writer, in SearchDirection direction)
    {
        Numbers(writer, direction.Slope, direction.Length.Squared, direction.Length.Max);
        Numbers(writer, direction.Metric.DMD, direction.Metric.GZ, direction.Beta);
        Integers(writer, (int)direction.Restart, Flag(direction.IsNewtonLike));
    }

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private static void Optional(BinaryWriter writer, double[]? vector)
    {
        writer.Write(vector is not null);
        Numbers(writer, vector);
    }

    private static void Numbers(BinaryWriter writer, params ReadOnlySpan<double> numbers)
    {
        // In pieces, since the hashing stream copies what it is given.
        const int Piece = 8192;
        for (var i = 0; i < numbers.Length; i += Piece)
            writer.Write(MemoryMarshal.AsBytes(numbers.Slice(i, Math.Min(Piece, numbers.Length - i))));
    }

    private static void Integers(BinaryWriter writer, params ReadOnlySpan<long> integers) => writer.Write(MemoryMarshal.AsBytes(integers));
}
