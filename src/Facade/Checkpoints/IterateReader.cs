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
        var x = Vector();
        var g = Vector();
        var d = Optional();
        var g0 = Optional();
        var z = Optional();
        var best = new Incumbent(Optional() ?? x, Merit());
        var memory = Memory();
        var point = new Point(x, Number(), g, Norms());
        var scale = Number();
        var last = Products();
        var direction = Direction(d ?? [], z);
        var magnitude = Number();
        var noise = new NoiseLevel(Number(), Number());
        var progress = Progress(last.K, magnitude);
        var interpolation = new InterpolationState(Integer(), Integer(), Flag(), IsEstimate: false);
        var counts = new Counts(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        var phase = (StoredPhase)Integer();
        var isEstimate = Flag();
        var conditions = (StepConditions)Integer();
        _ = Integer(); // The iteration, which the products hold too.
        var stepsSinceRestart = Integer() - (phase == StoredPhase.AfterStep ? 1 : 0);
        _ = Integer(); // The first unwritten entry, which the gradient shows.

        // Version 1 did not keep the start, so its history begins here.
        var background = new Background(new StartingPoint(point.Value / scale, 0, 0), noise) { Scale = scale };
        var distance = last.Alpha * direction.Length.Max;
        progress = progress with { Conditions = conditions, LastDistance = distance, RecentDistance = distance };
        var at = new Iterate(point, best, counts, progress, new Shared<Products>(last), background)
        {
            SharedMemory = new(memory),
            Interpolation = interpolation with { IsEstimate = isEstimate },
        };
        if (version >= 2)
            at = WithVersion2(at);
        if (version >= 3)
            at = WithVersion3(at);
        if (version >= 4)
            at = at.WithMemory(at.Memory with { SteadySteps = Integer() });
        return new Arrived(new(at), Course(phase, direction with { StepsSinceRestart = stepsSinceRestart }, g0));
    }

    private static Continuation Course(StoredPhase phase, in SearchDirection direction, double[]? g0) =>
        phase switch
        {
            StoredPhase.Restart => Continuation.Restart(direction.Restart),
            StoredPhase.AfterStep when direction.D.Length > 0 && g0 is not null => Continuation.After(new(direction), g0),
            StoredPhase.Unsearched when direction.D.Length > 0 => Continuation.Along(new(direction)),
            _ => throw new FormatException("its phase does not fit its vectors."),
        };

    private CurvatureMemory Memory()
    {
        var count = reader.ReadInt32();
        if (count is < 0 or > Method.MaxMemory)
            throw new FormatException("its memory size is out of range.");
        var pairs = Repeat(count, () => new CurvaturePair(Vector(), Vector(), Number(), Overlap: 0));
        for (var i = 1; i < count; i++)
            pairs[i] = pairs[i] with { Overlap = PairKernels.Overlap(pairs[i], pairs[i - 1]) };
        return new CurvatureMemory(pairs, Number(), Optional());
    }

    private SearchDirection Direction(double[] d, double[]? z)
    {
        var slope = Number();
        var size = Norms();
        var dMd = Number();
        var gz = Number();
        var beta = Number();
        var restart = (RestartReason)Integer();
        return new SearchDirection(d, slope, size, beta, restart, 0, IsNewtonLike: Flag(), new Metric(z, gz, dMd));
    }

    private Progress Progress(int iteration, double magnitude) =>
        new()
        {
            Iteration = iteration,
            LastGradientGain = iteration,
            Magnitude = magnitude,
            LowestValue = Number(),
            LowestGradient = Number(),
            Range = Number(),
            LastGain = Integer(),
            QuadraticSteps = Integer(),
        };

    private Iterate WithVersion2(in Iterate at)
    {
        var lastGradientGain = Integer();
        var interpolation = at.Interpolation with
        {
            SlopeSteps = new(Integer(), Integer(), Number()),
            IsGradientExact = Flag(),
            WasEstimate = Flag(),
        };
        var isBounded = Flag();
        var projected = Norms();
        var background = at.Background with
        {
            Retrace = Retrace(),
            Stencil = new Stencil(Optional(), Number(), Number(), Number(), Integer()),
            Start = new StartingPoint(Number(), Number(), Number()),
        };
        var progress = at.Progress with { LastGradientGain = lastGradientGain, LastDistance = Number(), RecentDistance = Number() };
        var read = at with
        {
            Point = at.Point with { Projected = isBounded ? projected : null },
            Progress = progress,
            Interpolation = interpolation,
            Background = background with { Escapes = new Escapes(Integer(), Integer()) },
        };
        return WithEarlierSteps(read);
    }

    private Retrace Retrace()
    {
        var x = Optional();
        var merit = Merit();
        return new Retrace(x is null ? null : new Incumbent(x, merit), Until: Integer());
    }

    private Iterate WithEarlierSteps(in Iterate at)
    {
        var values = Integer();
        var steps = Integer();
        var baseline = Number();
        if (values is < 0 or > LargestRecentSearch.LongestWindow || steps is < 0 or > RuleContext.MostSteps)
            throw new FormatException("its count of earlier steps is out of range.");
        return at with
        {
            Baseline = values == 0 ? null : new Baseline(baseline, Repeat(values, Number)),
            Past = steps == 0 ? null : Repeat(steps, () => new PastStep(Vector(), Vector(), Vector(), Number(), Number(), Number())),
        };
    }

    private Iterate WithVersion3(in Iterate at)
    {
        var roughness = Number();
        var hasMetSingularBound = Flag();
        var count = Integer();
        var mayBePacked = at.Memory.Pairs.Count == 0 && length >= 2 * PackedMemory.Capacity;
        if (count is < 0 or >= PackedMemory.Capacity || (count > 0 && !mayBePacked))
            throw new FormatException("its memory size is out of range.");
        return at with
        {
            Background = at.Background with { Stencil = at.Stencil with { Roughness = roughness } },
            Counts = at.Counts with { HasMetSingularBound = hasMetSingularBound },
            SharedMemory = new(at.Memory with { Packed = Repeat(count, Packed) }),
        };
    }

    private static T[] Repeat<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    private Merit Merit() => new(Number(), Number(), Number());

    private Norms Norms() => new(Number(), Number());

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
