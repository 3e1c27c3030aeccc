using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// The linearization of one call of a model: for each node, its two parents and its slopes in them. The variables are the first nodes.
/// A node's number never recurs, which is how a <see cref="Real"/> from an earlier call is known. One tape serves one thread.
/// </summary>
internal sealed class ReverseTape
{
    private Link[] links = new Link[256];
    private double[] adjoints = [];
    private Real[] variables = [];
    private long first = 1;

    public ReverseTape()
    {
        Trace = new Trace(this);
        Sums = new RowSum(this);
    }

    public int Count { get; private set; }

    public Trace Trace { get; }

    public RowSum Sums { get; }

    public bool WantsGradient { get; private set; }

    public int Threads { get; private set; }

    /// <summary>Forgets the last call, and returns the variables of a new one.</summary>
    public Real[] Begin(ReadOnlySpan<double> x, bool wantsGradient, int threads)
    {
        first += Count;
        Count = x.Length;
        WantsGradient = wantsGradient;
        Threads = threads;
        variables = variables.Length == x.Length ? variables : new Real[x.Length];
        links = links.Length > Count ? links : new Link[2 * Count];
        for (var i = 0; i < x.Length; i++)
        {
            // Storing a reference costs more than the rest, and is needed only if the model has overwritten its argument.
            ref var variable = ref variables[i];
            if (variable.Tape != this)
                variable = At(i, 0, 1);
            Unsafe.AsRef(in variable.Id) = first + i;
            Unsafe.AsRef(in variable.Peek) = x[i];
            Unsafe.AsRef(in variable.Slope) = 1;
        }

        return variables;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Record(ReverseTape? tape, long a, double byA, ReverseTape? tapeOfB, long b, double byB)
    {
        if (tape is not null && tape == tapeOfB)
        {
            var count = tape.Count;
            var table = tape.links;
            var origin = tape.first;
            if ((ulong)(a - origin) < (ulong)count && (ulong)(b - origin) < (ulong)count && (uint)count < (uint)table.Length)
            {
                table[count] = new Link((uint)(a - origin), (uint)(b - origin), byA, byB);
                tape.Count = count + 1;
                return origin + count;
            }
        }

        return RecordRarely(tape, a, byA, tapeOfB, b, byB);
    }

    /// <summary>The place of a number that depends on the variables.</summary>
    public int PlaceOf(in Real number)
    {
        if (number.Tape != this || (ulong)(number.Id - first) >= (ulong)Count)
            ThrowStale();
        return (int)(number.Id - first);
    }

    public Real At(int place, double value, double slope) => new(this, first + place, value, slope);

    /// <summary>Forgets the nodes from <paramref name="place"/> on.</summary>
    public void Rewind(int place) => Count = place;

    /// <summary>A zero for each node, to be seeded and swept.</summary>
    public Span<double> ClearAdjoints(int from = 0)
    {
        if (adjoints.Length < Count)
            Array.Resize(ref adjoints, links.Length);
        adjoints.AsSpan(from, Count - from).Clear();
        return adjoints.AsSpan(0, Count);
    }

    /// <summary>Passes the adjoints of the nodes from <paramref name="place"/> on to their parents, last first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SweepBack(int place, bool isCareful = true)
    {
        // Every parent was checked as it was recorded.
        var table = links.AsSpan(0, Count);
        ref var weights = ref MemoryMarshal.GetReference(adjoints.AsSpan(0, Count));

        // A node's parent is often the node before it, whose share then stays in a register.
        var carried = 0.0;
        for (var k = table.Length - 1; k >= place; k--)
        {
            ref readonly var link = ref table[k];
            var weight = Unsafe.Add(ref weights, k) + carried;
            carried = isCareful ? Ops.Chain(weight, link.ByB) : weight * link.ByB;
            var share = isCareful ? Ops.Chain(weight, link.ByA) : weight * link.ByA;
            if (link.B + 1 == k)
            {
                Unsafe.Add(ref weights, link.A) += share;
                continue;
            }

            Unsafe.Add(ref weights, link.B) += carried;
            carried = share;
            if (link.A + 1 != k)
            {
                Unsafe.Add(ref weights, link.A) += share;
                carried = 0;
            }
        }

        if (place > 0)
            Unsafe.Add(ref weights, place - 1) += carried;
    }

    /// <summary>How far every node moves when the variables move by <paramref name="step"/>.</summary>
    public ReadOnlySpan<double> SweepForward(ReadOnlySpan<double> step)
    {
        var moves = ClearAdjoints(Count);
        step.CopyTo(moves);
        for (var k = step.Length; k < moves.Length; k++)
        {
            ref readonly var link = ref links[k];
            moves[k] = Ops.Chain(moves[(int)link.A], link.ByA) + Ops.Chain(moves[(int)link.B], link.ByB);
        }

        return moves;
    }

    /// <summary>Writes the gradient of a result, unless there is no room for one, and returns its value.</summary>
    public double Finish(in Real result, Span<double> gradient)
    {
        var place = result.Id == 0 ? -1 : PlaceOf(result);
        if (place < 0 || gradient.IsEmpty)
        {
            gradient.Clear();
            return result.Value;
        }

        // Only a NaN shows that 0·∞ was met, and that the slower sweep is needed.
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var weights = ClearAdjoints();
            weights[place] = result.Slope;
            if (attempt == 0)
                SweepBack(gradient.Length, isCareful: false);
            else
                SweepBack(gradient.Length);
            weights[..gradient.Length].CopyTo(gradient);
            if (!double.IsNaN(Reductions.Sum(gradient)))
                break;
        }

        return result.Value;
    }

    public static void ThrowStale() =>
        throw new InvalidOperationException(
            "A Real was kept from another call of a model, or from a term of Real.Sum. Keep its Value, or compute it again in each call."
        );

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long RecordRarely(ReverseTape? tape, long a, double byA, ReverseTape? tapeOfB, long b, double byB)
    {
        // A constant has no node, so the other operand stands in with a slope of 0.
        if (a == 0)
        {
            tape = tapeOfB;
            a = b;
            byA = 0;
        }

        if (b == 0)
        {
            tapeOfB = tape;
            b = a;
            byB = 0;
        }

        if (tape is null)
            return 0;
        tape.PlaceOf(new Real(tape, a, 0, 0));
        tape.PlaceOf(new Real(tapeOfB, b, 0, 0));
        if (tape.Count == tape.links.Length)
            Array.Resize(ref tape.links, 2 * tape.Count);
        return Record(tape, a, byA, tape, b, byB);
    }

    private readonly record struct Link(uint A, uint B, double ByA, double ByB);
}
