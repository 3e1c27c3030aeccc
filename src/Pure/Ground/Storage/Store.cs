using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>All that a recycling <see cref="Workspace"/> reuses. It serves one run at a time, and may then serve another of its length.</summary>
internal sealed class Store(int length)
{
    /// <summary>The room of a first table.</summary>
    private const int LeastRoom = 64;

    private readonly object?[] places = new object?[(int)Place.Descended + 1];
    private Turns iterates;
    private Turns products;
    private Turns directions;
    private Array? table;
    private Array? spareTable;

    public int Length => length;

    public Pool Vectors { get; } = new(length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> PlaceOf<T>(Place kind)
        where T : struct => Unsafe.As<StrongBox<T>>(places[(int)kind] ??= new StrongBox<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> NextIterate<T>()
        where T : struct => iterates.Next<T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<Products> NextProducts() => products.Next<Products>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> NextDirection<T>()
        where T : struct => directions.Next<T>();

    /// <summary>A list with room for one more. It grows where it lies, since a state that holds it cannot see past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArraySegment<T> Lengthened<T>(ArraySegment<T> list) =>
        list.Array is { } room && room == table && list.Offset + list.Count < room.Length
            ? new ArraySegment<T>(room, list.Offset, list.Count + 1)
            : Moved(list);

    /// <summary>A state holds one table, so two take turns. Each has room for its list to slide along it for a while.</summary>
    private ArraySegment<T> Moved<T>(ArraySegment<T> list)
    {
        var count = list.Count + 1;
        var room = spareTable is T[] spare && spare.Length >= 2 * count ? spare : new T[Math.Max(4 * count, LeastRoom)];
        list.AsSpan().CopyTo(room);
        spareTable = table;
        table = room;
        return new ArraySegment<T>(room, 0, count);
    }
}
