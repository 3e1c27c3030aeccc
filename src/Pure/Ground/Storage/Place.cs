using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The kinds of state that a recycling <see cref="Workspace"/> keeps a place for. Each holds one type.</summary>
internal enum Place
{
    Arrived,
    Memory,
    ProductsInMetric,
    Last,
    LinearIterate,
    Descended,
}

/// <summary>Places for a value that states share. A transition can still read the one that it was given after making three more.</summary>
internal struct Turns
{
    private const int Count = 4;

    private Boxes boxes;
    private int turn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> Next<T>()
        where T : struct
    {
        return Unsafe.As<StrongBox<T>>(boxes[++turn & (Count - 1)] ??= new StrongBox<T>());
    }

    [InlineArray(Count)]
    private struct Boxes
    {
        private object? first;
    }
}
