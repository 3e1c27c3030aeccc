namespace CgFunctional.Pure.Minimizing;

/// <summary>The typical size of each variable, which says what a small change in it is.</summary>
internal static class VariableSizes
{
    /// <summary>However small the others are, some variable has at least this share of <see cref="OfZero"/> as its size.</summary>
    private const double LeastShare = 1e-2;

    /// <summary>The diagonal is only an estimate, so it may raise a size by at most this factor.</summary>
    private const double MostRaised = 10;

    /// <summary>
    /// The size of a variable whose best value is 0, where ‖x‖∞ is as given: that of x now or at the start, but at most 1.
    /// </summary>
    public static double OfZero(in Iterate at, double size)
    {
        var extent = Math.Max(at.Start.Size, size);
        return extent is > 0 and < 1 ? extent : 1;
    }

    /// <summary>|xᵢ|. For a variable near 0, it is what the quasi-Newton diagonal suggests, in proportion to the others.</summary>
    public static double[] Of(Run run, in Iterate at)
    {
        var x = at.Point.X;
        var diagonal = at.Memory.Diagonal;
        double[] sizes = [.. x.Select((_, i) => Math.Sqrt(diagonal?[i] ?? 1))];
        var sizeOfZero = OfZero(at, run.Vectors.Measure(x).Max);
        var unit = Math.Max(MeanRatio(x, sizes), LeastShare * sizeOfZero / sizes.Max());
        for (var i = 0; i < x.Length; i++)
        {
            var suggested = Math.Min(unit * sizes[i], MostRaised * Math.Max(Math.Abs(x[i]), sizeOfZero));
            sizes[i] = Math.Max(Math.Abs(x[i]), run.Objective.Sizes?[i] ?? suggested);
        }

        return sizes;
    }

    /// <summary>The geometric mean of |xᵢ|/scaleᵢ over the entries that are not 0, as a power of two; 0 if there are none.</summary>
    private static double MeanRatio(double[] x, double[] scales)
    {
        var exponents = 0.0;
        var count = 0;
        for (var i = 0; i < x.Length; i++)
        {
            if (x[i] == 0)
                continue;
            exponents = exponents + Math.ILogB(x[i]) - Math.ILogB(scales[i]);
            count++;
        }

        return count > 0 ? Math.ScaleB(1, (int)(exponents / count)) : 0;
    }
}
