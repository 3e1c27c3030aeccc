namespace CgFunctional.Pure.Roots;

/// <summary>The line search of the projection method. There is no f to lower, so it seeks a point where F still points against d.</summary>
internal static class Backtracking
{
    /// <summary>At the usual factor of a half, a step is far below rounding long before this.</summary>
    private const int MostTrials = 200;

    /// <summary>A first step is at most this many times the last step.</summary>
    private const double MostGrowth = 10;

    /// <summary>The first α with −F(z)·d ≥ σ·α·‖d‖², or at which z is a root; null if there is none.</summary>
    public static (RootTrial? Trial, long Calls) Search(RootRun run, RootState at)
    {
        var z = run.Workspace.New();
        var value = run.Workspace.New();
        var dd = run.Vectors.Dot(at.D, at.D);
        var calls = at.Calls;
        for (var alpha = at.FirstStep; calls < at.Calls + MostTrials && run.HasCallsAfter(calls); alpha *= run.Search.Shrink)
        {
            run.Vectors.AddScaled(at.Here.X, alpha, at.D, z);
            run.Map(z, value);
            calls++;
            var (slope, norms) = run.Vectors.DotAndNorms(value, at.D);
            var point = new RootPoint(z, value, norms.Euclidean);
            var separates = -slope >= run.Search.Sigma * alpha * dd;
            if (double.IsFinite(point.Norm) && (separates || run.IsRoot(point)))
                return (new RootTrial(point, alpha, slope), calls);
        }

        return (null, calls);
    }

    /// <summary>
    /// Half the step at which F·d would have vanished on the last line, from its value at x and at the trial. On a linear F, that is where
    /// the hyperplane lies furthest from x.
    /// </summary>
    public static double NextFirstStep(double slopeAtX, in RootTrial trial)
    {
        var zero = trial.Alpha * slopeAtX / (slopeAtX - trial.Slope);
        var longest = MostGrowth * trial.Alpha;
        return Math.Clamp(zero > 0 ? Math.Min(zero / 2, longest) : longest, 1e-10, 1e10);
    }
}
