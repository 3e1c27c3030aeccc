namespace CgFunctional.Pure.Ground;

/// <summary>Small dense matrices, as arrays of rows or of columns.</summary>
internal static class Jagged
{
    /// <summary>So many vectors of zeros.</summary>
    public static double[][] Of(int count, int length)
    {
        var vectors = new double[count][];
        for (var j = 0; j < count; j++)
            vectors[j] = new double[length];
        return vectors;
    }
}
