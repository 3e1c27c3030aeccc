using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>The uncertainty of a maximum-likelihood estimate: the inverse of the Hessian of the negative log-likelihood.</summary>
internal static class ObservedInformation
{
    private const int MostRounds = 30;

    /// <summary>A second difference of 1 spans one standard error. One above this is clear of rounding, and still local.</summary>
    private const double LeastSecondDifference = 1e-4;

    public static Uncertainty At(Objective objective, double[] x)
    {
        // Differences span a small fraction of each conditional standard error. Those of differences need a larger one, and err more.
        var fraction = objective.IsDifferenced ? 3e-3 : 1e-4;
        var precision = objective.IsDifferenced ? 1e-5 : 1e-8;
        var states = Uncertainty.StatesIn(x, objective.Box);
        double[] intervals =
        [
            .. states.Select((state, j) => state == ParameterState.Estimated ? fraction * Deviation(objective, x, j) : 0),
        ];
        var hessian = Hessian(objective, x, intervals);
        double[] scales = [.. hessian.Select((column, j) => column[j] > 0 && double.IsFinite(column[j]) ? 1 / Math.Sqrt(column[j]) : 0)];
        var scaled = SymmetricWithScaledRows(hessian, scales);
        var svd = Svd.Of(scaled, scales, precision);

        // Singular values have no sign, and a direction that curves down has no variance.
        double[] positive = [.. svd.Squares.Select((square, k) => Curvature(scaled, scales, svd.Rows[k]) > 0 ? square : 0)];
        return Uncertainty.Of(x, states, svd with { Squares = positive }, scales, square => 1 / Math.Sqrt(square), null);
    }

    /// <summary>By central differences of the gradient. A variable without an interval gets zeros.</summary>
    private static double[][] Hessian(Objective objective, double[] x, double[] intervals)
    {
        var stepped = objective.With(steps: [.. intervals.Select((interval, j) => interval > 0 ? interval : Differences.StepAt(x[j]))]);
        return [.. intervals.Select((interval, j) => interval > 0 ? Column(stepped, x, j, interval) : new double[x.Length])];
    }

    /// <summary>The rows of S·(H + Hᵀ)/2, each with a right-hand side of 0. <see cref="Svd"/> scales the columns.</summary>
    private static double[][] SymmetricWithScaledRows(double[][] hessian, double[] scales)
    {
        var n = scales.Length;
        var rows = Jagged.Of(n, n + 1);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
                rows[i][j] = scales[i] * scales[j] == 0 ? 0 : scales[i] * (hessian[i][j] + hessian[j][i]) / 2;
        }

        return rows;
    }

    /// <summary>v·S·H·S·v.</summary>
    private static double Curvature(double[][] scaledRows, double[] scales, double[] v) =>
        scaledRows.Select((row, i) => v[i] * scales.Select((scale, j) => row[j] * scale * v[j]).Sum()).Sum();

    /// <summary>1/√(∂²f/∂xⱼ²), from a second difference over less than that; 0 if f does not curve upwards.</summary>
    private static double Deviation(Objective objective, double[] x, int j)
    {
        double F(double step) => ValueAt(objective, Moved(objective, x, j, step));
        var room = objective.RoomOf(j, x[j]);
        var centre = F(0);
        var interval = x[j] == 0 ? 1e-3 : 1e-3 * Math.Abs(x[j]);
        for (var round = 0; round < MostRounds; round++)
        {
            var (step, other) = room.StepsFor(interval);
            var second = room.AllowsBothSides(interval) ? F(step) + F(other) - 2 * centre : F(other) - 2 * F(step) + centre;
            var least = Math.Abs(step) < interval ? 0 : LeastSecondDifference;
            if (second > least && second < 1)
                return Math.Abs(step) / Math.Sqrt(second);
            interval *= second < 1 ? 20 : 0.1;
        }

        return 0;
    }

    private static double ValueAt(Objective objective, double[] x) =>
        objective.Value?.Invoke(x) ?? objective.Evaluate(x, new double[x.Length]);

    private static double[] Column(Objective objective, double[] x, int j, double interval)
    {
        var up = Moved(objective, x, j, interval);
        var down = Moved(objective, x, j, -interval);
        var above = new double[x.Length];
        var below = new double[x.Length];
        objective.Evaluate(up, above);
        objective.Evaluate(down, below);
        return [.. above.Select((slope, i) => (slope - below[i]) / (up[j] - down[j]))];
    }

    private static double[] Moved(Objective objective, double[] x, int j, double step) =>
        [.. x.Select((value, i) => i == j ? objective.Inside(j, value + step) : value)];
}
