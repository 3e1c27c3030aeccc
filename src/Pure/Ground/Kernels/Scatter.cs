namespace CgFunctional.Pure.Ground;

/// <summary>Fixed numbers with no pattern, for vectors that must not be special.</summary>
internal static class Scatter
{
    /// <summary>A fixed pseudo-random number of magnitude 0.5 to 1, by the finalizer of SplitMix64.</summary>
    public static double At(long index)
    {
        var bits = unchecked((ulong)(index + 1) * 0x9E3779B97F4A7C15);
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return ((bits & 1 << 20) == 0 ? 1 : -1) * (0.5 + Math.ScaleB(bits >> 40, -25));
    }

    /// <summary>Multiples of the golden ratio, less their whole parts. They fill [0, 1) evenly.</summary>
    public static double Evenly(int index) => index * 0.6180339887498949 % 1;
}
