using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Fitting;

/// <summary>A step, the decrease that the linear model predicts for it, and whether it is the model's own minimizer.</summary>
internal readonly record struct Proposal(double[] Step, double Decrease, bool IsWhole);

/// <summary>The model ‖r + J·s‖² of the cost near a point.</summary>
/// <param name="Cost">The cost there.</param>
/// <param name="Gradient">Jᵀr, which is half the cost's gradient.</param>
/// <param name="Norms">The lengths of J's columns.</param>
internal abstract record Linearization(double Cost, double[] Gradient, double[] Norms)
{
    public bool IsFinite => double.IsFinite(Cost + Reductions.Sum(Norms));

    /// <summary>The best step s = scales·u with ‖u‖ within the radius. A scale of 0 holds its parameter.</summary>
    public abstract Proposal Step(double[] scales, double radius);

    public abstract double Decrease(double[] step);
}

/// <summary>A small Jacobian, as its triangular factor.</summary>
/// <param name="Factor">R, and Qᵀr.</param>
/// <param name="Precision">The relative error of J's columns.</param>
internal sealed record Factored(Triangle Factor, double Precision)
    : Linearization(Factor.Cost, Products(Factor.Rows, withResidual: true), Products(Factor.Rows, withResidual: false))
{
    /// <summary>
    /// Levenberg and Marquardt's step, with λ from Newton's method on 1/‖u‖, after Moré, "The Levenberg-Marquardt algorithm".
    /// </summary>
    public override Proposal Step(double[] scales, double radius)
    {
        var (rows, squares) = Spectrum.Of(Factor.Rows, scales, 4 * Rounding.Epsilon);
        var n = scales.Length;
        var damping = 0.0;
        for (var round = 0; round < 50; round++)
        {
            double length = 0;
            double slope = 0;
            for (var i = 0; i < n; i++)
            {
                var share = squares[i] == 0 ? 0 : rows[i][n] / (squares[i] + damping);
                length += squares[i] * share * share;
                slope += share == 0 ? 0 : squares[i] * share * share / (squares[i] + damping);
            }

            if (!(Math.Sqrt(length) > 1.05 * radius))
                break;
            damping += (Math.Sqrt(length) / radius - 1) * (length / slope);
        }

        var step = new double[n];
        var decrease = 0.0;
        for (var i = 0; i < n; i++)
        {
            var share = squares[i] == 0 ? 0 : rows[i][n] / (squares[i] + damping);
            decrease += share * share * squares[i] * (squares[i] + 2 * damping);
            for (var j = 0; j < n; j++)
                step[j] -= share * rows[i][j] * scales[j];
        }

        return new Proposal(step, decrease, damping == 0);
    }

    public override double Decrease(double[] step) =>
        Factor.Rows.Sum(row => Reductions.Dot(step, row.AsSpan(0, step.Length)) is var move ? -move * (2 * row[^1] + move) : 0);

    private static double[] Products(double[][] rows, bool withResidual)
    {
        var sums = new double[rows.Length];
        for (var j = 0; j < sums.Length; j++)
        {
            for (var i = 0; i <= j; i++)
                sums[j] += rows[i][j] * rows[i][withResidual ? ^1 : j];
            sums[j] = withResidual ? sums[j] : Math.Sqrt(sums[j]);
        }

        return sums;
    }
}
