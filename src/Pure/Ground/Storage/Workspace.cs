using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// Where transitions get their vectors. A fresh workspace allocates each one, so old states stay valid. A recycling one suits a driver
/// that keeps only the newest state: between transitions it takes back whatever that state does not hold. No transition can tell which it
/// has.
/// </summary>
internal sealed class Workspace
{
    /// <summary>Vectors up to this long take so little room that they are taken back only when many have been handed out.</summary>
    public const int Short = 64;

    private const int ManyShort = 48;

    private readonly Store? store;
    private readonly Pool? vectors;

    private Workspace(int length, Store? store, int threads, CancellationToken cancellation)
    {
        Length = length;
        Vectors = new Vectors(threads);
        Cancellation = cancellation;
        this.store = store;
        vectors = store?.Vectors;
    }

    public int Length { get; }

    public Vectors Vectors { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>It recycles, and its vectors are long enough to be worth taking back within a step.</summary>
    public bool IsTight => vectors is not null && Length > Short;

    /// <summary>It recycles, and should now take back what it can.</summary>
    public bool IsDue => vectors is not null && (Length > Short || vectors.Held > ManyShort);

    public static Workspace Fresh(int length) => new(length, store: null, threads: 1, CancellationToken.None);

    public static Workspace Recycling(int length, int threads, CancellationToken cancellation) =>
        Recycling(new Store(length), threads, cancellation);

    /// <summary>In a store that no other run is using. Whatever the last one left there is taken back.</summary>
    public static Workspace Recycling(Store store, int threads, CancellationToken cancellation)
    {
        store.Vectors.ReleaseAll(0);
        return new Workspace(store.Length, store, threads, cancellation);
    }

    /// <summary>A vector with arbitrary contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] New() => vectors is null ? Allocated() : vectors.Take();

    /// <summary>
    /// A vector for a transition that cannot halt, which the next state does not hold <paramref name="spent"/> beside. It may be that one.
    /// </summary>
    public double[] InPlaceOf(double[]? spent) => vectors is not null && spent is not null ? spent : New();

    /// <summary>
    /// A vector for the memory. Such vectors are dropped in the order in which they came, so a count says which are held.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] NewLasting() => vectors is null ? Allocated() : vectors.TakeLasting();

    /// <summary>A list with one more place, at its end, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArraySegment<T> Lengthened<T>(ArraySegment<T> list) => store is null ? Copied(list) : store.Lengthened(list);

    /// <summary>A vector of this workspace, as one that outlives it. A short one is copied, so that the store can serve again.</summary>
    public double[] Released(double[] vector) => vectors is null || IsTight ? vector : [.. vector];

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

    /// <summary>Takes back every vector but the newest lasting ones, for <see cref="Hold(double[])"/> to keep some.</summary>
    public void ReleaseAll(int lasting = 0) => vectors?.ReleaseAll(lasting);

    /// <summary>
    /// A state in a place of its own. When recycling, that is the place of the last state of the same <paramref name="kind"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Next<T> Placed<T>(Place kind, scoped in T state)
        where T : struct
    {
        var box = PlaceOf<T>(kind);
        box.Value = state;
        return new Next<T>(in box.Value);
    }

    /// <summary>That place, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> PlaceOf<T>(Place kind)
        where T : struct => store is null ? new() : store.PlaceOf<T>(kind);

    /// <summary>A place for an iterate, whose type is the same throughout a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> NewIterate<T>()
        where T : struct => store is null ? new() : store.NextIterate<T>();

    /// <summary>A place for the products of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<Products> NewProducts() => store is null ? new() : store.NextProducts();

    /// <summary>A place for a direction, whose type is the same throughout a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> NewDirection<T>()
        where T : struct => store is null ? new() : store.NextDirection<T>();

    public Shared<Products> Share(scoped in Products step)
    {
        var box = NewProducts();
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double[] Allocated() => new double[Length];

    private static T[] Copied<T>(ArraySegment<T> list)
    {
        var longer = new T[list.Count + 1];
        list.AsSpan().CopyTo(longer);
        return longer;
    }
}
