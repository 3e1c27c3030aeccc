using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>The kinds of state that a recycling <see cref="Workspace"/> keeps a place for. Each holds one type.</summary>
internal enum Place
{
    Arrived,
    Preconditioned,
    OnLine,
    Unevaluated,
    Last,
    LinearIterate,
    Descended,
}

/// <summary>Places for a value that states share. A transition can still read the one that it was given after making two more.</summary>
internal struct Turns
{
    private const int Count = 3;

    private Boxes boxes;
    private int turn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrongBox<T> Next<T>()
        where T : struct
    {
        turn = turn == Count - 1 ? 0 : turn + 1;
        return Unsafe.As<StrongBox<T>>(boxes[turn] ??= new StrongBox<T>());
    }

    [InlineArray(Count)]
    private struct Boxes
    {
        private object? first;
    }
}
