using static CgFunctional.Real;

namespace CgFunctional.Tests.Regression.Support;

/// <summary>The NIST models as a user would write them. The benchmarks share this file.</summary>
internal static class NistModels
{
    private const double Tau = Math.Tau;

    /// <summary>The residuals' targets. Nelson's model is of log y.</summary>
    public static double[] Observed(this NistSet set) =>
        [.. set.Rows.Select(row => set.Name == "Nelson" ? PortableMath.Log(row[0]) : row[0])];

    public static Func<double[], FitResult> Exact(this NistSet set)
    {
        var model = Of(set.Name);
        var x = set.Rows.Select(row => row[1]).ToArray();
        var y = set.Observed();
        return start =>
            set.Rows[0].Length == 2
                ? Cg.Fit((b, t) => model(b, t, 0), x, y, start)
                : Cg.Fit((b, row) => model(b, row[1], row[2]), set.Rows, y, start);
    }

    public static ResidualFunction BlackBox(this NistSet set)
    {
        var model = Of(set.Name);
        var y = set.Observed();
        return (p, residuals) =>
        {
            var b = Array.ConvertAll(p.ToArray(), value => (Real)value);
            for (var i = 0; i < y.Length; i++)
                residuals[i] = model(b, set.Rows[i][1], set.Rows[i][^1]).Value - y[i];
        };
    }

    private static Real Square(Real x) => x * x;

    private static Func<Real[], Real, Real, Real> Of(string name) =>
        name switch
        {
            "Bennett5" => (b, x, _) => b[0] * Pow(b[1] + x, -1 / b[2]),
            "BoxBOD" or "Misra1a" => (b, x, _) => b[0] * (1 - Exp(-b[1] * x)),
            "Chwirut1" or "Chwirut2" => (b, x, _) => Exp(-b[0] * x) / (b[1] + b[2] * x),
            "DanWood" => (b, x, _) => b[0] * Pow(x, b[1]),
            "ENSO" => (b, x, _) =>
                b[0]
                + b[1] * Cos(Tau * x / 12)
                + b[2] * Sin(Tau * x / 12)
                + b[4] * Cos(Tau * x / b[3])
                + b[5] * Sin(Tau * x / b[3])
                + b[7] * Cos(Tau * x / b[6])
                + b[8] * Sin(Tau * x / b[6]),
            "Eckerle4" => (b, x, _) => b[0] / b[1] * Exp(-0.5 * Square((x - b[2]) / b[1])),
            "Gauss1" or "Gauss2" or "Gauss3" => (b, x, _) =>
                b[0] * Exp(-b[1] * x) + b[2] * Exp(-Square((x - b[3]) / b[4])) + b[5] * Exp(-Square((x - b[6]) / b[7])),
            "Hahn1" or "Thurber" => (b, x, _) => (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1.0 + x * (b[4] + x * (b[5] + x * b[6]))),
            "Kirby2" => (b, x, _) => (b[0] + x * (b[1] + x * b[2])) / (1.0 + x * (b[3] + x * b[4])),
            "Lanczos1" or "Lanczos2" or "Lanczos3" => (b, x, _) => b[0] * Exp(-b[1] * x) + b[2] * Exp(-b[3] * x) + b[4] * Exp(-b[5] * x),
            "MGH09" => (b, x, _) => b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]),
            "MGH10" => (b, x, _) => b[0] * Exp(b[1] / (x + b[2])),
            "MGH17" => (b, x, _) => b[0] + b[1] * Exp(-x * b[3]) + b[2] * Exp(-x * b[4]),
            "Misra1b" => (b, x, _) => b[0] * (1 - 1 / Square(1 + b[1] * x / 2)),
            "Misra1c" => (b, x, _) => b[0] * (1 - 1 / Sqrt(1 + 2 * b[1] * x)),
            "Misra1d" => (b, x, _) => b[0] * b[1] * x / (1 + b[1] * x),
            "Nelson" => (b, x, z) => b[0] - b[1] * x * Exp(-b[2] * z),
            "Rat42" => (b, x, _) => b[0] / (1 + Exp(b[1] - b[2] * x)),
            "Rat43" => (b, x, _) => b[0] / Pow(1 + Exp(b[1] - b[2] * x), 1 / b[3]),
            "Roszman1" => (b, x, _) => b[0] - b[1] * x - 2 * Atan(b[2] / (x - b[3])) / Tau,
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
}
