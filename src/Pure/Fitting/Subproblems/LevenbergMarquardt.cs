namespace CgFunctional.Pure.Fitting;

/// <summary>
/// The nearly exact solution of the subproblem (Moré, "The Levenberg-Marquardt algorithm: implementation and theory"). With the scaled
/// Jacobian as U·Σ·Vᵀ, it is u(λ) = −Σ σᵢ·(uᵢ·r)/(σᵢ² + λ)·vᵢ, for the λ ≥ 0 that brings ‖u‖ within the radius.
/// </summary>
internal static class LevenbergMarquardt
{
    /// <summary>Newton's method takes two or three rounds. This only guards against rounding.</summary>
    private const int MostRounds = 50;

    public static Proposal Step(Svd svd, double[] scales, double radius)
    {
        var damping = Damping(svd, radius);
        var step = new double[scales.Length];
        var decrease = 0.0;
        for (var i = 0; i < svd.Squares.Length; i++)
        {
            var weight = Weight(svd, i, damping);
            decrease += weight * weight * svd.Squares[i] * (svd.Squares[i] + 2 * damping);
            for (var j = 0; j < step.Length; j++)
                step[j] -= weight * svd.Rows[i][j] * scales[j];
        }

        return new Proposal(step, decrease, IsInterior: damping == 0);
    }

    /// <summary>λ, by Newton's method on 1/Δ − 1/‖u(λ)‖, which is nearly linear (Nocedal and Wright, Algorithm 4.3).</summary>
    private static double Damping(Svd svd, double radius)
    {
        var damping = 0.0;
        for (var round = 0; round < MostRounds; round++)
        {
            var (square, fall) = SquaredLength(svd, damping);
            if (!(Math.Sqrt(square) > TrustRegion.Overshoot * radius))
                break;
            damping += (Math.Sqrt(square) / radius - 1) * (square / fall);
        }

        return damping;
    }

    /// <summary>‖u(λ)‖², and half the rate at which it falls with λ.</summary>
    private static (double Square, double Fall) SquaredLength(Svd svd, double damping)
    {
        var square = 0.0;
        var fall = 0.0;
        for (var i = 0; i < svd.Squares.Length; i++)
        {
            var weight = Weight(svd, i, damping);
            if (weight == 0)
                continue;
            var term = svd.Squares[i] * weight * weight;
            square += term;
            fall += term / (svd.Squares[i] + damping);
        }

        return (square, fall);
    }

    /// <summary>(uᵢ·r)/(σᵢ² + λ); 0 for a singular value that does not count.</summary>
    private static double Weight(Svd svd, int i, double damping) => svd.Squares[i] == 0 ? 0 : svd.Rows[i][^1] / (svd.Squares[i] + damping);
}
