namespace CgFunctional.Pure.Minimizing;

/// <summary>Looks for a point that is lower by more than noise could make it.</summary>
internal static class DescentSearch
{
    private const int MostBacktracks = 20;
    private const int MostExtensions = 40;

    /// <summary>Armijo's condition, as a share of the decrease predicted for a whole step.</summary>
    private const double SufficientDecrease = 0.2;

    /// <summary>Backtracks along Newton's step, and then follows whichever ray gave the lowest sample for as long as f falls.</summary>
    public static Descent Run(Sampler sampler, QuadraticModel model)
    {
        var newton = Ray.Along(model.Newton.Step);
        var leastDecrease = NoiseEstimate.Band / 2 * model.Noise;
        Backtrack(sampler, newton, model);
        if (sampler.Lowest.Rise < -leastDecrease)
            Extend(sampler, newton);
        var (ray, step, rise) = sampler.Lowest;
        if (sampler.Refusal is not null || !(rise < -leastDecrease))
            return new Descent.NotFound();
        var length = ray.Vector is { } vector ? sampler.Run.Vectors.Measure(vector).Max : 1;
        return new Descent.Found(sampler.Place(ray, step, sampler.Run.Workspace.New()), rise, Math.Abs(step) * length);
    }

    private static void Backtrack(Sampler sampler, Ray newton, QuadraticModel model)
    {
        var step = Math.Min(1, sampler.LongestStep(newton));
        for (var tries = 0; tries < MostBacktracks && step * model.Newton.Decrease > model.Noise; tries++)
        {
            if (sampler.Rise(newton, step) < -SufficientDecrease * step * model.Newton.Decrease)
                return;
            step /= 4;
        }
    }

    /// <summary>Newton's step has about the right length, and a difference interval is far too short, so that grows faster.</summary>
    private static void Extend(Sampler sampler, Ray newton)
    {
        for (var tries = 0; tries < MostExtensions; tries++)
        {
            var (ray, step, rise) = sampler.Lowest;
            var longer = step * (ray == newton ? 2 : 4);
            if (Math.Abs(longer) > sampler.LongestStep(ray) || !(sampler.Rise(ray, longer) < rise))
                return;
        }
    }
}
