using CgFunctional.Pure.Ground;

namespace CgFunctional.Minimizing;

/// <summary>
/// Each thread keeps the store of its last small run for the next, so that a loop of small problems leaves little garbage. A run that has
/// taken the store owns it, and one that starts inside its objective makes its own.
/// </summary>
internal static class SpareStore
{
    [ThreadStatic]
    private static Store? spare;

    public static Store Take(int length)
    {
        var kept = spare;
        if (kept?.Length != length)
            return new Store(length);
        spare = null;
        return kept;
    }

    /// <summary>For a store whose run has ended.</summary>
    public static void Leave(Store store)
    {
        if (store.Length <= Workspace.Short)
            spare = store;
    }
}
