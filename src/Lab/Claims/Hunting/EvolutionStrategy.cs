using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// The (1+1) evolution strategy with covariance adaptation, after Igel, Suttorp and Hansen. Margins have kinks,
/// cliffs and long narrow valleys, which it follows without a gradient.
/// </summary>
internal static class EvolutionStrategy
{
    private const double TargetSuccess = 2.0 / 11;

    /// <summary>Starts from the origin.</summary>
    public static (double[] Point, double Value) Minimize(Func<double[], double> function, int size, long evaluations, Random random)
    {
        double[] best = new double[size];
        double[] trial = new double[size];
        double[] draw = new double[size];
        double[] step = new double[size];
        double[][] shape = [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => i == j ? 1.0 : 0).ToArray())];
        double value = evaluations > 0 ? function(best) : double.PositiveInfinity;
        double sigma = 0.3;
        double success = TargetSuccess;
        double learning = 2.0 / (size * size + 6);
        for (var evaluation = 1; evaluation < evaluations; evaluation++)
        {
            for (var i = 0; i < size; i++)
                draw[i] = random.Normal();
            for (var i = 0; i < size; i++)
            {
                step[i] = Pure.Ground.Reductions.Dot(shape[i], draw);
                trial[i] = best[i] + sigma * step[i];
            }

            var trialValue = function(trial);
            var improved = trialValue < value;
            success += ((improved ? 1 : 0) - success) / 12;
            sigma = Math.Min(3, sigma * PortableMath.Exp((success - TargetSuccess) / ((1 + size / 2.0) * (1 - TargetSuccess))));

            // A step size that has collapsed has found a local minimum or a plateau, and starts over.
            if (sigma < 1e-5)
                sigma = 1;
            if (improved)
            {
                (best, trial) = (trial, best);
                value = trialValue;
                Stretch(shape, draw, step, Math.Min(0.3, 3 * learning));
            }
        }

        return (best, value);
    }

    /// <summary>Updates the factor A so that A·Aᵀ becomes (1 − rate)·A·Aᵀ + rate·step·stepᵀ, where step = A·draw.</summary>
    private static void Stretch(double[][] shape, double[] draw, double[] step, double rate)
    {
        double keep = Math.Sqrt(1 - rate);
        double squared = Pure.Ground.Reductions.Dot(draw, draw);
        double gain = keep / squared * (Math.Sqrt(1 + rate * squared / (1 - rate)) - 1);
        for (var i = 0; i < draw.Length; i++)
        {
            for (var j = 0; j < draw.Length; j++)
                shape[i][j] = keep * shape[i][j] + gain * step[i] * draw[j];
        }
    }
}
