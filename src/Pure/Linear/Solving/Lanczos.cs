namespace CgFunctional.Pure.Linear;

/// <summary>
/// CG's coefficients define the Lanczos tridiagonal matrix, whose extreme eigenvalues approach those of M⁻¹A from inside.
/// </summary>
internal static class Lanczos
{
    /// <summary>The ratio of those eigenvalues: a lower bound on the condition number. NaN before the first step.</summary>
    public static double ConditionEstimate(ReadOnlySpan<(double Alpha, double Beta)> steps)
    {
        if (steps.IsEmpty)
            return double.NaN;
        var trace = 0.0;
        foreach (var (alpha, beta) in steps)
            trace += (1 + beta) / alpha;
        return Eigenvalue(steps, steps.Length, trace) / Eigenvalue(steps, 1, trace);
    }

    /// <summary>The eigenvalue of that rank, from 1, by bisecting its exponent.</summary>
    private static double Eigenvalue(ReadOnlySpan<(double Alpha, double Beta)> steps, int rank, double bound)
    {
        double low = 1e-40 * bound;
        double high = 2 * bound;
        for (var i = 0; i < 40; i++)
        {
            var middle = Math.Sqrt(low) * Math.Sqrt(high);
            if (CountBelow(steps, middle) >= rank)
                high = middle;
            else
                low = middle;
        }

        return high;
    }

    /// <summary>
    /// The matrix is L·D·Lᵀ with Dₖ = 1/αₖ and Lₖ² = βₖ. Counting negative pivots in that form keeps small eigenvalues accurate.
    /// </summary>
    private static int CountBelow(ReadOnlySpan<(double Alpha, double Beta)> steps, double shift)
    {
        var count = 0;
        var carried = -shift;
        foreach (var (alpha, beta) in steps)
        {
            var pivot = 1 / alpha + carried;
            count += pivot < 0 ? 1 : 0;
            carried = (double.IsFinite(carried) ? carried / pivot : 1) * (beta / alpha) - shift;
        }

        return count;
    }
}
