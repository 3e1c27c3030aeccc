using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>A step's vectors and numbers, with the β that gave its direction a successor.</summary>
internal sealed record PastStep(double[] G0, double[] D, double[] Y, double Alpha, double F0, double Beta)
{
    public const int Vectors = 3;

    public double[] this[int index] =>
        index switch
        {
            0 => G0,
            1 => D,
            _ => Y,
        };

    /// <summary>Adds to a direction so much of each vector of each step.</summary>
    public static void AddTerms(double[] direction, ReadOnlySpan<PastStep> steps, ReadOnlySpan<double> weights, Vectors vectors)
    {
        for (var i = 0; i < steps.Length * Vectors; i++)
            vectors.AddScaled(direction, weights[i], steps[i / Vectors][i % Vectors], direction);
    }

    public void HoldIn(Workspace workspace)
    {
        workspace.Hold(G0);
        workspace.Hold(D);
        workspace.Hold(Y);
    }
}

/// <summary>A rule that reads more than one step's <see cref="Products"/>: the search's constants, or earlier steps.</summary>
internal abstract class RuleContext
{
    public const int MostSteps = 2;

    /// <summary>How many steps before the last it reads.</summary>
    public abstract int Lookback { get; }

    /// <summary>The steps to keep for the next direction, once the newest has been followed by one with this β.</summary>
    public PastStep[] Remembered(PastStep[] steps, double beta) => [steps[0] with { Beta = beta }, .. steps.Skip(1).Take(Lookback - 1)];

    /// <summary>β and the direction.</summary>
    /// <param name="products">The last step's.</param>
    /// <param name="search">The run's search.</param>
    /// <param name="g">The new gradient.</param>
    /// <param name="steps">The last step and those before it, as far as there are any; empty if it reads none.</param>
    /// <param name="vectors">For inner products.</param>
    /// <param name="weights">Gets the direction's coefficient of each vector of the steps before the last.</param>
    public abstract (double Beta, Direction Mix) Turn(
        in Products products,
        LineSearch search,
        double[] g,
        PastStep[] steps,
        Vectors vectors,
        Span<double> weights
    );
}
