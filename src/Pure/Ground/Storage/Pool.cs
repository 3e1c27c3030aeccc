using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// The vectors of a recycling <see cref="Workspace"/>. The lasting ones come first, oldest first. The others in use follow, in the order in
/// which they were last named, so that each is usually found at once. The free ones are last, with the warmest first.
/// </summary>
internal sealed class Pool(int length)
{
    private double[][] arrays = new double[32][];
    private int[] order = new int[32];
    private int count;
    private int lasting;

    public int Held { get; set; }

    public double[] Take()
    {
        if (Held == count)
            Add(new double[length]);
        return arrays[order[Held++]];
    }

    public double[] TakeLasting()
    {
        var vector = Take();
        MoveDown(Held - 1, lasting++);
        return vector;
    }

    public void Adopt(double[] vector, bool isLasting)
    {
        Add(vector);
        MoveDown(count - 1, isLasting ? lasting++ : Held);
        Held++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReleaseAll(int newest)
    {
        if (lasting > newest)
            DropOldest(newest);
        Held = lasting;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(double[] vector)
    {
        for (var place = Held; place < count; place++)
        {
            if (arrays[order[place]] == vector)
            {
                MoveDown(place, Held++);
                return;
            }
        }
    }

    private void DropOldest(int kept)
    {
        for (; lasting > kept; lasting--)
        {
            var oldest = order[0];
            order.AsSpan(1, lasting - 1).CopyTo(order);
            order[lasting - 1] = oldest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveDown(int from, int to)
    {
        var places = order;
        for (var index = places[from]; from > to; from--)
        {
            places[from] = places[from - 1];
            places[from - 1] = index;
        }
    }

    private void Add(double[] vector)
    {
        if (count == order.Length)
        {
            Array.Resize(ref order, 2 * count);
            Array.Resize(ref arrays, 2 * count);
        }

        order[count] = count;
        arrays[count] = vector;
        count++;
    }
}
