namespace CgFunctional.Samples;

/// <summary>Fits a Weibull distribution to lifetimes in seconds by maximum likelihood: no gradient, awkward units and limits.</summary>
internal static class BoundedLikelihood
{
    public static bool Run()
    {
        double[] lifetimes = [.. Enumerable.Range(1, 50).Select(i => 3e7 * Math.Sqrt(-Math.Log(1 - (i - 0.5) / 50)))];
        double Loss(ReadOnlySpan<double> p)
        {
            var scale = p[0];
            var shape = p[1];
            return lifetimes.Sum(t => Math.Log(scale / shape) - (shape - 1) * Math.Log(t / scale) + Math.Pow(t / scale, shape));
        }

        var limits = Bounds.From(lower: [1, 0.5], upper: [double.PositiveInfinity, 2]);
        var fit = Cg.Minimize(Loss, [1e7, 1], new MinimizeOptions { Bounds = limits });
        Console.WriteLine($"{fit.Status}: scale {fit.X[0]:G6} s, shape {fit.X[1]}, in {fit.FunctionEvaluations} calls.");

        // The free optimum has shape 2.03, so the upper bound holds, exactly.
        return fit.Succeeded && fit.X[1] == 2;
    }
}
