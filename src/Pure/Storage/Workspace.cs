using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.Kernels;
using CgFunctional.Pure.QuasiNewton;

namespace CgFunctional.Pure.Storage;

/// <summary>
/// Where transitions get their vectors. A fresh workspace allocates each one, so old states stay valid. A recycling one suits a driver
/// that keeps only the newest state: between transitions it takes back whatever that state does not hold. No transition can tell which it
/// has.
/// </summary>
internal sealed class Workspace
{
    private readonly int length;
    private readonly Pool<double>? vectors;
    private readonly Pool<CurvaturePair>? tables;
    private readonly object?[] places = new object?[8];
    private readonly StrongBox<Iterate>?[] iterates = new StrongBox<Iterate>?[3];
    private int turn;

    private Workspace(int length, bool recycles, int threads, CancellationToken cancellation)
    {
        (this.length, Vectors, Cancellation) = (length, new Vectors(threads), cancellation);
        (vectors, tables) = recycles ? (new Pool<double>(), new Pool<CurvaturePair>()) : (null, null);
    }

    public Vectors Vectors { get; }

    public CancellationToken Cancellation { get; }

    public static Workspace Fresh(int length) => new(length, recycles: false, threads: 1, CancellationToken.None);

    public static Workspace Recycling(int length, int threads, CancellationToken cancellation) =>
        new(length, recycles: true, threads, cancellation);

    /// <summary>A vector with arbitrary contents.</summary>
    public double[] New() => vectors?.Take(length) ?? new double[length];

    /// <summary>Room for at least so many pairs.</summary>
    public CurvaturePair[] NewPairs(int count) => tables?.Take(count) ?? new CurvaturePair[count];

    /// <summary>x + scale·d.</summary>
    public double[] Sum(double[] x, double scale, double[] d)
    {
        var sum = New();
        Vectors.AddScaled(x, scale, d, sum);
        return sum;
    }

    /// <summary>scale·x.</summary>
    public double[] Scaled(double scale, double[] x)
    {
        var scaled = New();
        Vectors.Scale(scale, x, scaled);
        return scaled;
    }

    /// <summary>Takes back every vector, for <see cref="Hold(double[])"/> to keep some. False if this workspace does not recycle.</summary>
    public bool ReleaseAll()
    {
        if (vectors is null || tables is null)
            return false;
        (vectors.Held, tables.Held) = (0, 0);
        return true;
    }

    /// <summary>A place for a state. When recycling, it is that of the last state of the same <paramref name="kind"/>.</summary>
    public StrongBox<T> Place<T>(int kind)
        where T : struct => vectors is null ? new StrongBox<T>() : Unsafe.As<StrongBox<T>>(places[kind] ??= new StrongBox<T>());

    /// <summary>A place for an iterate. A transition can still read the one that it was given after making two more.</summary>
    public StrongBox<Iterate> NewIterate() => vectors is null ? new() : iterates[turn = (turn + 1) % iterates.Length] ??= new();

    /// <summary>A vector that was made elsewhere, as by reading a file, to be reused with the rest. Call it once for each.</summary>
    public void Adopt(double[] vector) => vectors?.Add(vector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(double[]? vector)
    {
        if (vector is not null)
            vectors?.Hold(vector);
    }

    /// <summary>Makes these the next vectors to be handed out, in order, unless they are held.</summary>
    public void Offer(double[]? first, double[]? second = null)
    {
        var held = vectors?.Held ?? 0;
        Hold(first);
        Hold(second);
        vectors?.Held = held;
    }

    public void Hold(CurvaturePair[]? table)
    {
        if (table is not null)
            tables?.Hold(table);
    }

    /// <summary>
    /// The arrays in use come first, in the order in which they were last named, so that each is usually found at once. The free ones
    /// follow, with the warmest first.
    /// </summary>
    private sealed class Pool<T>
    {
        private readonly List<T[]> arrays = new(8);
        private int[] order = new int[8];

        public int Held { get; set; }

        public T[] Take(int length)
        {
            if (Held == arrays.Count)
                Add(new T[length]);
            var index = order[Held++];
            return arrays[index].Length >= length ? arrays[index] : arrays[index] = new T[length];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Hold(T[] array)
        {
            ReadOnlySpan<T[]> all = CollectionsMarshal.AsSpan(arrays);
            var (places, held) = (order, Held);
            for (var place = held; place < all.Length; place++)
            {
                if (all[places[place]] == array)
                {
                    for (var index = places[place]; place > held; place--)
                        (places[place], places[place - 1]) = (places[place - 1], index);
                    Held = held + 1;
                    return;
                }
            }
        }

        public void Add(T[] array)
        {
            if (arrays.Count == order.Length)
                Array.Resize(ref order, 2 * order.Length);
            order[arrays.Count] = arrays.Count;
            arrays.Add(array);
        }
    }
}
