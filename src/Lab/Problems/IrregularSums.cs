using static CgFunctional.Lab.Problems.Shapes;
using static CgFunctional.PortableMath;

namespace CgFunctional.Lab.Problems;

/// <summary>The coupled problems that fit none of the <see cref="Shapes"/>, written as loops.</summary>
internal static class IrregularSums
{
    public static double Bdqrtic(ReadOnlySpan<double> x, Tally g)
    {
        double sum = 0;
        double total = 0;
        double last = x[^1];
        for (var i = 0; i + 4 < x.Length; i++)
        {
            double r = 3 - 4 * x[i];
            double q = Square(x[i]) + 2 * Square(x[i + 1]) + 3 * Square(x[i + 2]) + 4 * Square(x[i + 3]) + 5 * last * last;
            sum += r * r + q * q;
            total += q;
            g.Add(i, 4 * q * x[i] - 8 * r);
            for (var j = 1; j < 4; j++)
                g.Add(i + j, 4 * (j + 1) * q * x[i + j]);
        }

        g.Add(x.Length - 1, 20 * total * last);
        return sum;
    }

    public static double Broyden(ReadOnlySpan<double> x, Tally g)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            // The tally ignores the two indices past the ends, which stand for constants.
            var r = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < x.Length ? x[i + 1] : 0) + 1;
            sum += r * r;
            g.Add(i - 1, -2 * r);
            g.Add(i, 2 * r * (3 - 4 * x[i]));
            g.Add(i + 1, -4 * r);
        }

        return sum;
    }

    public static double Dixmaan(ReadOnlySpan<double> x, Tally g)
    {
        var sum = 1.0;
        var m = x.Length / 3;
        for (var i = 0; i < x.Length; i++)
        {
            double a = x[i];
            double weight = (i + 1.0) / x.Length;
            sum += weight * a * a;
            g.Add(i, 2 * weight * a);
            if (i < 2 * m)
            {
                sum += 0.125 * a * a * Fourth(x[i + m]);
                g.Add(i, 0.25 * a * Fourth(x[i + m]));
                g.Add(i + m, 0.5 * a * a * Cube(x[i + m]));
            }

            if (i < m)
            {
                sum += 0.125 * weight * a * x[i + 2 * m];
                g.Add(i, 0.125 * weight * x[i + 2 * m]);
                g.Add(i + 2 * m, 0.125 * weight * a);
            }
        }

        return sum;
    }

    public static double Trigonometric(ReadOnlySpan<double> x, Tally g)
    {
        double cosines = 0;
        double sum = 0;
        double residuals = 0;
        foreach (var entry in x)
            cosines += Cos(entry);
        for (var i = 0; i < x.Length; i++)
        {
            double sine = Sin(x[i]);
            double cosine = Cos(x[i]);
            double r = x.Length - cosines + (i + 1) * (1 - cosine) - sine;
            sum += r * r;
            residuals += r;
            g.Add(i, 2 * r * ((i + 1) * sine - cosine));
        }

        for (var i = 0; g.IsWanted && i < x.Length; i++)
            g.Add(i, 2 * residuals * Sin(x[i]));
        return sum;
    }

    public static double Nondquar(ReadOnlySpan<double> x, Tally g)
    {
        double sum = 0;
        double pull = 0;
        for (var i = 0; i + 2 < x.Length; i++)
        {
            double t = x[i] + x[i + 1] + x[^1];
            double slope = 4 * Cube(t);
            sum += Fourth(t);
            pull += slope;
            g.Add(i, slope);
            g.Add(i + 1, slope);
        }

        g.Add(x.Length - 1, pull);
        return sum;
    }

    public static double Staircase(ReadOnlySpan<double> x, Tally g)
    {
        double sum = 0;
        double prefix = 0;
        double prefixes = 0;
        for (var i = 0; i < x.Length; i++)
        {
            g.Add(i, -2 * prefixes);
            prefix += x[i];
            prefixes += prefix;
            sum += prefix * prefix;
        }

        // Entry i is twice the sum of the prefixes from i on: all of them, less those before.
        for (var i = 0; g.IsWanted && i < x.Length; i++)
            g.Add(i, 2 * prefixes);
        return sum;
    }

    public static double Tridia(ReadOnlySpan<double> x, Tally g)
    {
        var sum = 0.0;
        for (var i = 1; i < x.Length; i++)
        {
            double r = 2 * x[i] - x[i - 1];
            double weighted = (i + 1) * r;
            sum += weighted * r;
            g.Add(i - 1, -2 * weighted);
            g.Add(i, 4 * weighted);
        }

        return sum;
    }
}
