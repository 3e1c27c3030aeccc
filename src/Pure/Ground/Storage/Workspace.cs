using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// Where transitions get their vectors. A fresh workspace allocates each one, so old states stay valid. A recycling one suits a driver
/// that keeps only the newest state: between transitions it takes back whatever that state does not hold. No transition can tell which it
/// has.
/// </summary>
internal sealed class Workspace
{
    private readonly Pool? vectors;
    private readonly object?[] places = new object?[(int)Place.Descended + 1];
    private Turns iterates;
    private Turns products;
    private Array? firstTable;
    private Array? secondTable;
    private bool isFirstTableHeld;

    private Workspace(int length, bool recycles, int threads, CancellationToken cancellation)
    {
        Length = length;
        Vectors = new Vectors(threads);
        Cancellation = cancellation;
        vectors = recycles ? new Pool(length) : null;
    }

    public int Length { get; }

    public Vectors Vectors { get; }

    public CancellationToken Cancellation { get; }

    public static Workspace Fresh(int length) => new(length, recycles: false, threads: 1, CancellationToken.None);

    public static Workspace Recycling(int length, int threads, CancellationToken cancellation) =>
        new(length, recycles: true, threads, cancellation);

    /// <summary>A vector with arbitrary contents.</summary>
    public double[] New() => vectors?.Take() ?? new double[Length];

    /// <summary>
    /// A vector for a transition that cannot halt, which the next state does not hold <paramref name="spent"/> beside. It may be that one.
    /// </summary>
    public double[] InPlaceOf(double[]? spent) => vectors is not null && spent is not null ? spent : New();

    /// <summary>
    /// A vector for the memory. Such vectors are dropped in the order in which they came, so a count says which are held.
    /// </summary>
    public double[] NewLasting() => vectors?.TakeLasting() ?? new double[Length];

    /// <summary>
    /// Room for so many pairs, in a run that will come to have <paramref name="capacity"/>. A state holds one table, so two take turns.
    /// </summary>
    public T[] NewTable<T>(int count, int capacity = 0)
    {
        if (vectors is null)
            return new T[count];
        ref var free = ref isFirstTableHeld ? ref secondTable : ref firstTable;
        var table = free is T[] used && used.Length >= Math.Max(count, capacity) ? used : new T[Math.Max(count, capacity)];
        free = table;
        return table;
    }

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

    /// <summary>
    /// Takes back every vector but the newest lasting ones, for <see cref="Hold(double[])"/> to keep some. False if this workspace does not
    /// recycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReleaseAll(int lasting = 0)
    {
        vectors?.ReleaseAll(lasting);
        return vectors is not null;
    }

    /// <summary>
    /// A state in a place of its own. When recycling, that is the place of the last state of the same <paramref name="kind"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Next<T> Placed<T>(Place kind, scoped in T state)
        where T : struct
    {
        var box = vectors is null ? new StrongBox<T>() : Unsafe.As<StrongBox<T>>(places[(int)kind] ??= new StrongBox<T>());
        box.Value = state;
        return new Next<T>(in box.Value);
    }

    /// <summary>A place for an iterate, whose type is the same throughout a run.</summary>
    public StrongBox<T> NewIterate<T>()
        where T : struct => vectors is null ? new() : iterates.Next<T>();

    public Shared<Products> Share(scoped in Products step)
    {
        var box = vectors is null ? new() : products.Next<Products>();
        box.Value = step;
        return new Shared<Products>(box);
    }

    /// <summary>A vector that was made elsewhere, as by reading a file, to be reused with the rest. Call it once for each.</summary>
    public void Adopt(double[] vector, bool isLasting = false) => vectors?.Adopt(vector, isLasting);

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

    public void HoldTable(Array? table) => isFirstTableHeld = table == firstTable;
}
