using System.Runtime.InteropServices;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Checkpoints;

/// <summary>
/// Writes an iterate in format version 3. Each version adds a tail to the last. <see cref="IterateReader"/> reads the same fields in the same
/// order.
/// </summary>
internal static class IterateWriter
{
    public static void Write(BinaryWriter writer, in Arrived state)
    {
        var at = state.At;
        var course = state.Continuation;
        var point = at.Point;
        var progress = at.Progress;
        var memory = at.Memory;
        var last = at.Progress.Last;
        var direction = course.Direction ?? new SearchDirection { Restart = course.Reason };
        writer.Write(point.X.Length);
        Numbers(writer, point.X);
        Numbers(writer, point.G);
        Optional(writer, course.Direction?.D);
        Optional(writer, course.Step?.G0);
        Optional(writer, direction.Metric?.Z);
        Optional(writer, at.Best.X == point.X ? null : at.Best.X);
        Numbers(writer, at.Best.Merit.Value, at.Best.Merit.GradientMax, at.Best.Merit.GradientEuclidean);
        writer.Write(memory.Pairs.Count);
        foreach (var pair in memory.Pairs.AsSpan())
        {
            Numbers(writer, pair.S);
            Numbers(writer, pair.Y);
            writer.Write(pair.SY);
        }

        writer.Write(memory.Gamma ?? 1);
        Optional(writer, memory.Diagonal);
        Numbers(writer, point.Value, point.Gradient.Squared, point.Gradient.Max, at.Scale);
        Numbers(
            writer,
            last.GG,
            last.GG0,
            last.GD,
            last.GY,
            last.G0G0,
            last.G0D,
            last.G0Y,
            last.DD,
            last.DY,
            last.YY,
            last.Alpha,
            last.F,
            last.F0
        );
        Integers(writer, last.K, last.N);
        Numbers(
            writer,
            direction.Slope,
            direction.Length.Squared,
            direction.Length.Max,
            direction.Metric?.DMD ?? 0,
            direction.Metric?.GZ ?? 0,
            direction.Beta
        );
        Integers(writer, (int)direction.Restart, direction.IsNewtonLike ? 1 : 0);
        Numbers(
            writer,
            progress.Magnitude,
            at.Noise.Measured,
            at.Noise.Limit,
            progress.LowestValue,
            progress.LowestGradient,
            progress.Range
        );
        Integers(
            writer,
            progress.LastGain,
            progress.QuadraticSteps,
            at.Interpolation.Streak,
            at.Interpolation.Unchecked,
            at.Interpolation.IsOff ? 1 : 0
        );
        Integers(writer, at.Counts.Values, at.Counts.Gradients, at.Counts.Calls);
        var phase =
            course.Direction is null ? 0
            : course.Step is null ? 2
            : 1;
        Integers(
            writer,
            phase,
            at.Interpolation.IsEstimate ? 1 : 0,
            (int)progress.Conditions,
            progress.Iteration,
            direction.StepsSinceRestart + phase % 2,
            Evaluator.Unwritten(point.G)
        );
        WriteTail(writer, at);
        Numbers(writer, at.Stencil.Roughness);
        Integers(writer, at.Counts.HasMetSingularBound ? 1 : 0, memory.Packed.Count);
        foreach (var pair in memory.Packed.AsSpan())
        {
            Numbers(writer, pair.Entries);
            Numbers(writer, [pair.SUnit, pair.YUnit, pair.SY, .. pair.Earlier]);
        }
    }

    private static void WriteTail(BinaryWriter writer, in Iterate at)
    {
        var interpolation = at.Interpolation;
        var history = at.History;
        var stencil = at.Stencil;
        var saved = at.Retrace.Saved.GetValueOrDefault();
        Integers(writer, at.Progress.LastGradientGain, interpolation.SlopeSteps.Credit, interpolation.SlopeSteps.Allowed);
        Numbers(writer, interpolation.SlopeSteps.Fall);
        Integers(writer, interpolation.IsGradientExact ? 1 : 0, interpolation.WasEstimate ? 1 : 0, at.Point.Projected is null ? 0 : 1);
        Numbers(writer, at.Point.Stationarity.Squared, at.Point.Stationarity.Max);
        Optional(writer, saved.X);
        Numbers(writer, saved.Merit.Value, saved.Merit.GradientMax, saved.Merit.GradientEuclidean);
        Integers(writer, at.Retrace.Until);
        Optional(writer, stencil.Widths);
        Numbers(writer, stencil.Forward, stencil.Resolution, stencil.Value);
        Integers(writer, stencil.Iteration);
        Numbers(writer, history.StartValue, history.StartSize, history.StartGradient, history.LastDistance, history.Drift);
        Integers(writer, history.Inspections, history.InspectedAt, at.Baseline?.Recent.Length ?? 0, at.Past?.Length ?? 0);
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
