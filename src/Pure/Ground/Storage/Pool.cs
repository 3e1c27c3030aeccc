using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// The vectors of a recycling <see cref="Workspace"/>. The lasting ones wait in a queue, oldest first. Of the others, those in use come
/// first, and the free ones follow.
/// Both lists hold indices, which are cheaper to move than references.
/// </summary>
internal sealed class Pool(int length)
{
    private readonly Queue<int> lasting = new();
    private double[][] arrays = new double[32][];
    private int[] others = new int[32];
    private int made;
    private int count;

    /// <summary>How many were in use before the last release. The latest of those are the likeliest to be held again.</summary>
    private int used;

    /// <summary>How many of the others are in use.</summary>
    public int Held { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Take()
    {
        if (Held == count)
            Add(null);
        return arrays[others[Held++]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] TakeLasting()
    {
        if (Held == count)
            Add(null);
        var index = others[Held];
        others[Held] = others[--count];
        lasting.Enqueue(index);
        return arrays[index];
    }

    public void Adopt(double[] vector, bool isLasting)
    {
        Add(vector);
        (others[count - 1], others[Held]) = (others[Held], others[count - 1]);
        _ = isLasting ? TakeLasting() : Take();
    }

    /// <summary>Frees every vector but so many of the newest lasting ones.</summary>
    public void ReleaseAll(int newest)
    {
        while (lasting.Count > newest)
            others[count++] = lasting.Dequeue();
        used = Held;
        Held = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(double[] vector)
    {
        var place = PlaceOf(vector);
        if (place < Held)
            return;
        (others[place], others[Held]) = (others[Held], others[place]);
        Held++;
    }

    /// <summary>Where a vector lies among the free ones; −1 if it is not one.</summary>
    private int PlaceOf(double[] vector)
    {
        for (var place = used - 1; place >= Held; place--)
        {
            if (arrays[others[place]] == vector)
                return place;
        }

        for (var place = Math.Max(used, Held); place < count; place++)
        {
            if (arrays[others[place]] == vector)
                return place;
        }

        return -1;
    }

    /// <summary>One more free vector: this one, or else a new one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Add(double[]? vector)
    {
        if (made == arrays.Length)
        {
            Array.Resize(ref others, 2 * made);
            Array.Resize(ref arrays, 2 * made);
        }

        arrays[made] = vector ?? new double[length];
        others[count++] = made++;
    }
}
