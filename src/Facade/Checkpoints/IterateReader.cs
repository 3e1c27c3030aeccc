using System.Runtime.InteropServices;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Checkpoints;

/// <summary>Reads what <see cref="IterateWriter"/> wrote, allocating only for what the file really holds.</summary>
internal sealed class IterateReader(BinaryReader reader, int length)
{
    public static Arrived Read(BinaryReader reader, int version) => new IterateReader(reader, reader.ReadInt32()).Read(version);

    private Arrived Read(int version)
    {
        double[] x = Vector();
        double[] g = Vector();
        double[]? d = Optional();
        double[]? g0 = Optional();
        double[]? z = Optional();
        var best = new Incumbent(Optional() ?? x, new Merit(Number(), Number(), Number()));
        var count = reader.ReadInt32();
        if (count is < 0 or > Method.MaxMemory)
            throw new FormatException("its memory size is out of range.");
        CurvaturePair[] pairs = [.. Enumerable.Range(0, count).Select(_ => new CurvaturePair(Vector(), Vector(), Number()))];
        var memory = new CurvatureMemory(pairs, Number(), Optional());
        var point = new Point(x, Number(), g, new Norms(Number(), Number()));
        var scale = Number();
        var last = Products();
        var slope = Number();
        var size = new Norms(Number(), Number());
        var dMd = Number();
        var gz = Number();
        var beta = Number();
        var restart = (RestartReason)Integer();
        var isNewtonLike = Flag();
        var magnitude = Number();
        var noise = new NoiseLevel(Number(), Number());
        var progress = new Progress(
            magnitude,
            Number(),
            Number(),
            Range: Number(),
            LastGain: Integer(),
            QuadraticSteps: Integer(),
            Last: last,
            Conditions: default
        );
        var interpolation = new InterpolationState(Integer(), Integer(), Flag(), false);
        var counts = new Counts(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());

        // The iteration and the unwritten entry are stored too, but follow from the rest.
        var phase = Integer();
        var isEstimate = Flag();
        var conditions = (StepConditions)Integer();
        _ = Integer();
        var steps = Integer();
        _ = Integer();
        var at = new Iterate(point, scale, best, counts, progress with { Conditions = conditions })
        {
            Memory = memory,
            Interpolation = interpolation with { IsEstimate = isEstimate },
            Noise = noise,
        };

        // Version 1 did not keep the start, so its history begins here.
        at =
            version >= 2
                ? WithTail(at)
                : at with
                {
                    History = new History(point.Value / scale, 0, 0, last.Alpha * size.Max, last.Alpha * size.Max, 0, 0),
                    Progress = at.Progress with { LastGradientGain = last.K },
                };
        if (version >= 3)
            at = WithSecondTail(at);
        SearchDirection Direction(double[] along) =>
            new(along, slope, size, beta, restart, steps - phase % 2, isNewtonLike, z is null ? null : new Metric(z, gz, dMd));
        return new Arrived(
            new(at),
            (phase, d, g0) switch
            {
                (0, _, _) => Continuation.Restart(restart),
                (1, not null, not null) => Continuation.After(Direction(d), g0),
                (2, not null, _) => Continuation.Along(Direction(d)),
                _ => throw new FormatException("its phase does not fit its vectors."),
            }
        );
    }

    private Iterate WithTail(in Iterate at)
    {
        var progress = at.Progress with { LastGradientGain = Integer() };
        var interpolation = at.Interpolation with
        {
            SlopeSteps = new(Integer(), Integer(), Number()),
            IsGradientExact = Flag(),
            WasEstimate = Flag(),
        };
        var isBounded = Flag();
        var projected = new Norms(Number(), Number());
        var saved = Optional();
        var merit = new Merit(Number(), Number(), Number());
        var read = at with
        {
            Progress = progress,
            Interpolation = interpolation,
            Point = at.Point with { Projected = isBounded ? projected : null },
            Retrace = new Retrace(saved is null ? null : new Incumbent(saved, merit), Integer()),
            Stencil = new Stencil(Optional(), Number(), Number(), Number(), Integer()),
            History = new History(Number(), Number(), Number(), Number(), Number(), Integer(), Integer()),
        };
        var values = Integer();
        var steps = Integer();
        var baseline = Number();
        if (values is < 0 or > 1000 || steps is < 0 or > RuleContext.MostSteps)
            throw new FormatException("its count of earlier steps is out of range.");
        return read with
        {
            Baseline = values == 0 ? null : new Baseline(baseline, [.. Enumerable.Range(0, values).Select(_ => Number())]),
            Past =
                steps == 0
                    ? null
                    : [.. Enumerable.Range(0, steps).Select(_ => new PastStep(Vector(), Vector(), Vector(), Number(), Number(), Number()))],
        };
    }

    private Iterate WithSecondTail(in Iterate at)
    {
        var roughness = Number();
        var isSingular = Flag();
        var count = Integer();
        if (count is < 0 or >= PackedMemory.Capacity || (count > 0 && (at.Memory.Pairs.Count > 0 || length < 2 * PackedMemory.Capacity)))
            throw new FormatException("its memory size is out of range.");
        return at with
        {
            Stencil = at.Stencil with { Roughness = roughness },
            Counts = at.Counts with { HasMetSingularBound = isSingular },
            Memory = at.Memory with { Packed = Enumerable.Range(0, count).Select(_ => Packed()).ToArray() },
        };
    }

    private PackedPair Packed()
    {
        var entries = Vector();
        var sUnit = Number();
        var yUnit = Number();
        var sy = Number();
        var earlier = default(PerPair);
        foreach (ref var product in earlier)
            product = Number();
        return new PackedPair(entries, sUnit, yUnit, sy, earlier);
    }

    private Products Products() =>
        new()
        {
            GG = Number(),
            GG0 = Number(),
            GD = Number(),
            GY = Number(),
            G0G0 = Number(),
            G0D = Number(),
            G0Y = Number(),
            DD = Number(),
            DY = Number(),
            YY = Number(),
            Alpha = Number(),
            F = Number(),
            F0 = Number(),
            K = Integer(),
            N = Integer(),
        };

    private double Number() => reader.ReadDouble();

    private int Integer() => (int)reader.ReadInt64();

    private bool Flag() => Integer() != 0;

    private double[]? Optional() => reader.ReadBoolean() ? Vector() : null;

    private double[] Vector()
    {
        if (length < 1 || (long)length * sizeof(double) > reader.BaseStream.Length - reader.BaseStream.Position)
            throw new FormatException("it declares more numbers than it holds.");
        var vector = new double[length];
        const int Piece = 1 << 20;
        for (var i = 0; i < length; i += Piece)
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(vector.AsSpan(i, Math.Min(Piece, length - i))));
        return vector;
    }
}
