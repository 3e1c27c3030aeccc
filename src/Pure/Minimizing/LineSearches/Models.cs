namespace CgFunctional.Pure.Minimizing;

/// <summary>Minimizers of models of φ through two trials, a before b. Each is NaN where its model has none.</summary>
internal static class Models
{
    public static bool ValuesAreInformative(in Trial a, in Trial b, double noise) =>
        Math.Abs(b.Value - a.Value) > noise || (Math.Abs(a.Slope) + Math.Abs(b.Slope)) * (b.Step - a.Step) > 100 * noise;

    /// <summary>From both slopes.</summary>
    public static double Secant(in Trial a, in Trial b) =>
        b.Slope > a.Slope ? a.Step + (b.Step - a.Step) * (a.Slope / (a.Slope - b.Slope)) : double.NaN;

    /// <summary>From both values and the slope at a.</summary>
    public static double Quadratic(in Trial a, in Trial b)
    {
        var width = b.Step - a.Step;
        var bend = (b.Value - a.Value) / width - a.Slope;
        return bend > 0 ? a.Step - width * a.Slope / (2 * bend) : double.NaN;
    }

    /// <summary>From both values and both slopes, in the form that does not cancel when the minimizer is close to a.</summary>
    public static double Cubic(in Trial a, in Trial b)
    {
        var width = b.Step - a.Step;
        var chord = (b.Value - a.Value) / width;
        var scale = Math.Max(Math.Abs(chord), Math.Max(Math.Abs(a.Slope), Math.Abs(b.Slope)));
        double linear = a.Slope / scale;
        double square = (3 * chord - 2 * a.Slope - b.Slope) / scale;
        double cube = (a.Slope + b.Slope - 2 * chord) / scale;
        var root = Math.Sqrt(square * square - 3 * cube * linear);
        return a.Step + width * (square >= 0 ? -linear / (square + root) : (root - square) / (3 * cube));
    }

    /// <summary>The best guess inside a bracket.</summary>
    public static double Between(in Trial a, in Trial b)
    {
        // φ ≈ φ(a) + φ′(a)·t + c·t^power fits the same four numbers. A high power is a steep wall, which it follows better than
        // a cubic. A power near 1 is a corner, which lies where the two tangents meet.
        var width = b.Step - a.Step;
        var power = (b.Slope - a.Slope) / ((b.Value - a.Value) / width - a.Slope);
        return power switch
        {
            > 3 when b.Slope > 0 => a.Step + width * Root(a.Slope / (a.Slope - b.Slope), 1 / (power - 1)),
            > 1 and < 1.25 when b.Slope > 0 => a.Step + width * (1 - 1 / power),
            _ => Cubic(a, b),
        };
    }

    /// <summary>
    /// x^exponent for an exponent in (0, 1), to a few digits. Square roots give the same bits everywhere; Math.Pow does not.
    /// </summary>
    private static double Root(double x, double exponent)
    {
        var result = 1.0;
        for (var bit = 0; bit < 24; bit++)
        {
            x = Math.Sqrt(x);
            exponent *= 2;
            if (exponent >= 1)
            {
                result *= x;
                exponent -= 1;
            }
        }

        return result;
    }
}
