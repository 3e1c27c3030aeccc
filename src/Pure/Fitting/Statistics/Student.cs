namespace CgFunctional.Pure.Fitting;

/// <summary>Student's t distribution.</summary>
internal static class Student
{
    /// <summary>Beyond this many degrees of freedom, two corrections to the normal quantile give nine digits.</summary>
    private const int MostSummed = 2000;

    /// <summary>The t for which |T| ≤ t has this probability. With no degrees of freedom given, T is normal.</summary>
    public static double Quantile(double level, int? degrees)
    {
        if (degrees is { } few and <= MostSummed)
            return Solve(t => Within(t, few), level);
        var z = Solve(t => PortableMath.Erf(t / Math.Sqrt(2)), level);
        if (degrees is not { } many)
            return z;

        // The Cornish-Fisher expansion in 1/ν.
        var square = z * z;
        return z * (1 + (square + 1 + (5 * square * square + 16 * square + 3) / 24 / many) / 4 / many);
    }

    /// <summary>Bisects the exponent of t. So many rounds narrow forty decades to rounding.</summary>
    private static double Solve(Func<double, double> probability, double level)
    {
        var low = 1e-20;
        var high = 1e20;
        for (var round = 0; round < 62; round++)
        {
            var t = Math.Sqrt(low * high);
            if (probability(t) < level)
                low = t;
            else
                high = t;
        }

        return high;
    }

    /// <summary>
    /// The finite series in cos θ, for tan θ = t/√ν. See Abramowitz and Stegun, "Handbook of Mathematical Functions", 26.7.
    /// </summary>
    private static double Within(double t, int degrees)
    {
        var cos = Math.Sqrt(degrees / (degrees + t * t));
        var sum = 0.0;
        var term = degrees % 2 == 0 ? 1 : cos;
        for (var k = degrees % 2; k <= degrees - 2; k += 2)
        {
            sum += term;
            term = term * cos * cos * (k + 1) / (k + 2);
        }

        sum *= t / Math.Sqrt(degrees + t * t);
        return degrees % 2 == 0 ? sum : 2 / Math.PI * (PortableMath.Atan(t / Math.Sqrt(degrees)) + sum);
    }
}
