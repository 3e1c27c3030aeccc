using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The uncertainty of a maximum-likelihood estimate: the inverse of the Hessian of the negative log-likelihood.</summary>
internal static class ObservedInformation
{
    public static Uncertainty At(Objective objective, double[] x)
    {
        var n = x.Length;
        var states = Uncertainty.StatesIn(x, objective.Box);

        // Differences span a small fraction of each conditional standard error. Those of differences need a larger one.
        var (fraction, tolerance) = objective.IsDifferenced ? (3e-3, 1e-5) : (1e-4, 1e-8);
        double[] widths = [.. x.Select((_, j) => states[j] == ParameterState.Estimated ? fraction * Deviation(objective, x, j) : 0)];
        var stepped = objective.With(null, null, [.. widths.Select((width, j) => width > 0 ? width : Differences.StepAt(x[j]))]);
        double[][] hessian = [.. widths.Select((width, j) => width > 0 ? Column(stepped, x, j, width) : new double[n])];
        double[] scales = [.. hessian.Select((column, j) => column[j] > 0 && double.IsFinite(column[j]) ? 1 / Math.Sqrt(column[j]) : 0)];
        double[][] scaled =
        [
            .. scales.Select(
                (_, i) =>
                    (double[])
                        [.. scales.Select((_, j) => scales[i] * scales[j] == 0 ? 0 : scales[i] * (hessian[i][j] + hessian[j][i]) / 2), 0]
            ),
        ];
        var spectrum = Spectrum.Of(scaled, scales, tolerance);
        bool CurvesUp(double[] v) =>
            scales.Select((_, i) => v[i] * scales.Select((scale, j) => scaled[i][j] * scale * v[j]).Sum()).Sum() > 0;
        var kept = spectrum with { Squares = [.. spectrum.Squares.Select((square, k) => CurvesUp(spectrum.Rows[k]) ? square : 0)] };
        return Uncertainty.Of(x, states, kept, scales, square => 1 / Math.Sqrt(square), null);
    }

    /// <summary>1/√(∂²f/∂xⱼ²), from a second difference of about a tenth of that; 0 if f does not curve upwards.</summary>
    private static double Deviation(Objective objective, double[] x, int j)
    {
        double F(double step) =>
            objective.Value?.Invoke(Moved(objective, x, j, step)) ?? objective.Evaluate(Moved(objective, x, j, step), new double[x.Length]);
        var (below, above) = objective.RoomOf(j, x[j]);
        var centre = F(0);
        var width = x[j] == 0 ? 1e-3 : 1e-3 * Math.Abs(x[j]);
        for (var round = 0; round < 30; round++)
        {
            var step =
                width <= Math.Min(below, above) ? width
                : above > below ? Math.Min(width, above / 2)
                : -Math.Min(width, below / 2);
            var rise = width <= Math.Min(below, above) ? F(step) + F(-step) - 2 * centre : F(2 * step) - 2 * F(step) + centre;
            if (rise is > 1e-4 and < 1 || (rise > 0 && rise < 1 && Math.Abs(step) < width))
                return Math.Abs(step) / Math.Sqrt(rise);
            width *= rise < 1 ? 20 : 0.1;
        }

        return 0;
    }

    private static double[] Column(Objective objective, double[] x, int j, double width)
    {
        double[] up = Moved(objective, x, j, width);
        double[] down = Moved(objective, x, j, -width);
        double[] above = new double[x.Length];
        double[] below = new double[x.Length];
        objective.Evaluate(up, above);
        objective.Evaluate(down, below);
        return [.. above.Select((slope, i) => (slope - below[i]) / (up[j] - down[j]))];
    }

    private static double[] Moved(Objective objective, double[] x, int j, double step) =>
        [.. x.Select((value, i) => i == j ? objective.Inside(j, value + step) : value)];
}
