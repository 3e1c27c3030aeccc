namespace CgFunctional.Pure.Minimizing;

/// <summary>What seven values of f at one small spacing along a ray show of its noise.</summary>
/// <param name="ThirdDifference">The typical size of their third differences, scaled so that it estimates the error of one value.</param>
/// <param name="Repeats">How many equal the one before.</param>
/// <param name="IsMonotone">They never go both up and down.</param>
/// <param name="LeastChange">The least change between neighbours that is not 0.</param>
/// <param name="IsSinglePrecision">Each is exactly a float.</param>
internal readonly record struct DifferenceTable(
    double ThirdDifference,
    int Repeats,
    bool IsMonotone,
    double LeastChange,
    bool IsSinglePrecision
)
{
    /// <summary>Uneven, so that a fast oscillation cannot pass for a slow one.</summary>
    private static ReadOnlySpan<double> Nodes => [0, 1.07, 1.93, 3.19, 4.01, 4.87, 6.13];

    public bool MostlyRepeats => Repeats > Nodes.Length / 2;

    /// <summary>The table that begins so many spacings from the centre; null if f is not finite there.</summary>
    public static DifferenceTable? Sample(Sampler sampler, Ray ray, double spacing, double offset)
    {
        Span<double> rises = stackalloc double[Nodes.Length];
        rises[0] = offset == 0 ? 0 : sampler.UnrecordedRise(ray, spacing * offset);
        for (var j = 1; j < rises.Length; j++)
        {
            rises[j] = sampler.UnrecordedRise(ray, spacing * (offset + Nodes[j]));
            if (!double.IsFinite(rises[j]) || !double.IsFinite(rises[0]))
                return null;
        }

        return Of(sampler.Centre.Value, rises);
    }

    private static DifferenceTable Of(double centre, ReadOnlySpan<double> rises)
    {
        var ups = 0;
        var downs = 0;
        var leastChange = double.PositiveInfinity;
        var isSingle = IsFloat(centre);
        for (var j = 1; j < rises.Length; j++)
        {
            var change = rises[j] - rises[j - 1];
            ups += change > 0 ? 1 : 0;
            downs += change < 0 ? 1 : 0;
            if (change != 0)
                leastChange = Math.Min(leastChange, Math.Abs(change));
            isSingle &= IsFloat(centre + rises[j]);
        }

        return new DifferenceTable(ThirdDifferences(rises), rises.Length - 1 - ups - downs, ups == 0 || downs == 0, leastChange, isSingle);
    }

    private static bool IsFloat(double value) => (float)value == value;

    /// <summary>A normal error averages about three quarters of its deviation in size, so the four sizes are summed over 3.</summary>
    private static double ThirdDifferences(ReadOnlySpan<double> rises)
    {
        var sum = 0.0;
        for (var first = 0; first + 4 <= rises.Length; first++)
            sum += NormalizedDifference(Nodes.Slice(first, 4), rises.Slice(first, 4)) / 3;
        return sum;
    }

    /// <summary>The size of the divided difference, with its weights scaled to length 1.</summary>
    private static double NormalizedDifference(ReadOnlySpan<double> nodes, ReadOnlySpan<double> values)
    {
        var difference = 0.0;
        var squares = 0.0;
        for (var j = 0; j < nodes.Length; j++)
        {
            var weight = 1.0;
            for (var k = 0; k < nodes.Length; k++)
                weight /= k == j ? 1 : nodes[j] - nodes[k];
            difference += weight * values[j];
            squares += weight * weight;
        }

        return Math.Abs(difference) / Math.Sqrt(squares);
    }
}
