using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Problems;

/// <summary>What a problem is beyond a function to minimize.</summary>
internal abstract record Application;

/// <summary>A noisy picture, which a point of the problem restores.</summary>
internal sealed record Restoration(Picture Original, Picture Noisy, Func<IReadOnlyList<double>, Picture> Restore) : Application;

/// <summary>Monotone equations on a convex set, which are solved in place of the minimization.</summary>
internal record Equations(LinearMap Map, Projection Project) : Application
{
    /// <summary>½‖F‖², so that the problem has an objective like any other.</summary>
    public Problem ToProblem(string name, IEnumerable<double> start) =>
        new(name, Objective.FromValue((ReadOnlySpan<double> x) => Residual(x).Sum(value => value * value) / 2), [.. start])
        {
            Application = this,
        };

    public double[] Residual(ReadOnlySpan<double> x)
    {
        var values = new double[x.Length];
        Map(x, values);
        return values;
    }
}

/// <summary>Equations in (u, v), whose root gives the signal u − v.</summary>
internal sealed record Recovery(LinearMap Map, Projection Project, double[] Signal) : Equations(Map, Project)
{
    public double[] Recovered(IReadOnlyList<double> w) => [.. Signal.Select((_, i) => w[i] - w[Signal.Length + i])];

    public double Error(IReadOnlyList<double> w) => Recovered(w).Select((value, i) => (value - Signal[i]) * (value - Signal[i])).Average();
}
