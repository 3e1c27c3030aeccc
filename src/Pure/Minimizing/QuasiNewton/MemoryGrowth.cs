namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// How many pairs a memory that is not set keeps. An old pair helps only while the Hessian is the one that it measured, and it costs time
/// in proportion to n. So the memory gains a pair at each step that is steady, and loses one at each that is not; and the more it holds,
/// the steadier a step must be.
/// </summary>
internal static class MemoryGrowth
{
    /// <summary>A step is steady if its drift, times n, times the pairs, is at most this. So a small memory always grows.</summary>
    private const double DriftBudget = 700;

    /// <summary>Where n times the pairs is more than this, they outweigh the rest of an iteration, and the memory is dear.</summary>
    private const int Cheap = 20_000;

    /// <summary>
    /// On a quadratic, CG would end in n steps. A run that has been steady for so many times that has lost its conjugacy, which is what a
    /// dear memory restores. A shorter run ends sooner without one.
    /// </summary>
    private const int Overdue = 2;

    /// <summary>
    /// How far the Hessian changed between the last two steps, from 0 to 1. A constant one makes each line a parabola, and has y·s′ = s·y′,
    /// as both are s′·A·s. The second test needs no value of f, so a step taken on the slope alone cannot mislead it.
    /// </summary>
    public static double Drift(ReadOnlySpan<CurvaturePair> pairs, TwoSums overlaps, bool isQuadratic)
    {
        if (!isQuadratic || pairs.Length < 2)
            return 1;
        var size = Math.Sqrt(pairs[^1].SY) * Math.Sqrt(pairs[^2].SY);
        return double.MinNumber(1, Math.Abs(overlaps.First - overlaps.Second) / size);
    }

    /// <summary>The pairs that the next step will use, after one that used so many; and the new count of steady steps.</summary>
    public static (int Pairs, int SteadySteps) After(MemorySize size, int n, int pairs, int steadySteps, double drift)
    {
        var numbers = (double)pairs * n;
        if (drift * numbers > DriftBudget)
            return (Math.Clamp(pairs - 1, size.Least, size.Pairs), Math.Max(steadySteps - 1, 0));
        var mayGrow = numbers < Cheap || steadySteps >= (long)Overdue * n;
        return (Math.Clamp(mayGrow ? pairs + 1 : pairs, size.Least, size.Pairs), steadySteps + 1);
    }
}
