using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>A step's vectors and numbers, with the β that gave its direction a successor.</summary>
internal sealed record PastStep(double[] G0, double[] D, double[] Y, double Alpha, double F0, double Beta)
{
    public const int Vectors = 3;

    public double[] this[int index] =>
        index == 0 ? G0
        : index == 1 ? D
        : Y;
}

/// <summary>A rule that reads more than one step's <see cref="Products"/>: the search's constants, or earlier steps.</summary>
internal abstract class RuleContext
{
    public const int MostSteps = 2;

    /// <summary>How many steps before the last it reads.</summary>
    public abstract int Lookback { get; }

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
