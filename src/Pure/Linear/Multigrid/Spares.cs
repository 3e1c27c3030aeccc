namespace CgFunctional.Pure.Linear;

/// <summary>
/// The arrays of matrices that a set-up has finished with, for the next ones. Memory that is new to the process costs more to touch than
/// the arithmetic that fills it.
/// </summary>
internal sealed class Spares
{
    private readonly List<(int[] Columns, double[] Values)> kept = [];

    /// <summary>The matrix's entries may no longer be read.</summary>
    public void Give(SparseRows spent) => kept.Add((spent.Columns, spent.Values));

    /// <summary>The shortest arrays with room for so many entries. Their contents are arbitrary.</summary>
    public (int[] Columns, double[] Values) Take(int entries)
    {
        var fitting = kept.FindAll(spare => spare.Columns.Length >= entries);
        if (fitting.Count == 0)
            return (GC.AllocateUninitializedArray<int>(entries), GC.AllocateUninitializedArray<double>(entries));
        var shortest = fitting.MinBy(spare => spare.Columns.Length);
        kept.Remove(shortest);
        return shortest;
    }
}
