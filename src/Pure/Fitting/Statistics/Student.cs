namespace CgFunctional.Pure.Fitting;

/// <summary>Student's t distribution.</summary>
internal static class Student
{
    /// <summary>Beyond this many degrees of freedom, two corrections to the normal quantile give nine digits.</summary>
    private const int MostSummed = 2000;

    /// <summary>The t for which |T| ≤ t has this probability. With no degrees of freedom given, T is normal.</summary>
    public static double Quantile(double level, int? degrees)
    {
        double low = 1e-20;
        double high = 1e20;
        for (var round = 0; round < 62; round++)
        {
            var t = Math.Sqrt(low * high);
            (low, high) =
                (degrees is <= MostSummed and { } few ? Within(t, few) : PortableMath.Erf(t / Math.Sqrt(2))) < level ? (t, high) : (low, t);
        }

        var z = high * high;
        return degrees is > MostSummed and { } many ? high * (1 + (z + 1 + (5 * z * z + 16 * z + 3) / 24 / many) / 4 / many) : high;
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
