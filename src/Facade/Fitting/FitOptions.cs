using CgFunctional.Pure;
using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>Settings for <c>Cg.Fit</c> and <c>Cg.LeastSquares</c>. Immutable.</summary>
public sealed record FitOptions
{
    /// <summary>Limits on the parameters. The start is moved inside, and the model is never called outside.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>The parameters, counting from 0, that keep their starting values.</summary>
    public IReadOnlyList<int>? Fixed { get; init; }

    /// <summary>What each squared residual is multiplied by. A row of weight 0 is left out.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>The standard deviation of each row, in place of a weight of 1/σ².</summary>
    public IReadOnlyList<double>? Sigmas { get; init; }

    /// <summary>
    /// Take those deviations or weights as absolute. By default only their ratios matter, and the residuals give the errors' scale.
    /// </summary>
    public bool AbsoluteSigmas { get; init; }

    /// <summary>What a weighted residual costs. Default: its square.</summary>
    public Loss Loss { get; init; } = Loss.Squared;

    /// <summary>The most steps. Default 10,000.</summary>
    public int MaxIterations { get; init; } = 10_000;

    /// <summary>No step begins after this many calls of the residuals, differences included. Default: no limit.</summary>
    public long MaxEvaluations { get; init; } = long.MaxValue;

    /// <summary>
    /// Threads for the rows of a large <c>Fit</c>, or the calls of a difference Jacobian. With more than 1, the default, your model is
    /// called from several at once. The result's bits do not depend on it.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>Called at the start and after each step. Return false to end the fit as <see cref="MinimizeStatus.Cancelled"/>.</summary>
    public Func<StepReport, bool>? Progress { get; init; }

    /// <summary>What messages call the parameters.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    internal string NameOf(int parameter) => Names?[parameter] ?? FormattableString.Invariant($"p[{parameter}]");

    internal FitRun ToRun(Func<Box, Residuals> residuals, ReadOnlySpan<double> start, CancellationToken cancellation)
    {
        Require.FiniteVector(start);
        Require.AtLeast(Threads, 1, nameof(Threads));
        ArgumentNullException.ThrowIfNull(Loss);
        var n = start.Length;
        var bounds = (Bounds ?? Bounds.AtLeast(double.NegativeInfinity)).For(start.Length);
        Require.That(bounds.Lower.Length == n, $"There are {n} parameters, but bounds for {bounds.Lower.Length}.", nameof(start));
        Require.That(Names is null || Names.Count == n, $"There are {n} parameters, but {Names?.Count} names.", nameof(start));
        var box = new Box([.. bounds.Lower], [.. bounds.Upper]);
        var x = start.ToArray();
        box.Project(x);
        foreach (var j in Fixed ?? [])
        {
            Require.Between(j, 0, n - 1, nameof(Fixed));
            box.Lower[j] = x[j];
            box.Upper[j] = x[j];
        }

        var source = residuals(box);
        var stop = new StopRule
        {
            MaxIterations = (int)Require.AtLeast(MaxIterations, 0),
            MaxEvaluations = Require.AtLeast(MaxEvaluations, 1),
        };
        return new FitRun(source, new Weighting(Factors(source.Count), Loss), box, x, stop, cancellation);
    }

    /// <summary>What each residual is multiplied by: the square root of its weight.</summary>
    private double[]? Factors(int rows)
    {
        Require.That(Weights is null || Sigmas is null, $"Give Weights or Sigmas, not both.", nameof(Sigmas));
        if ((Weights ?? Sigmas) is not { } given)
            return null;
        var name = Weights is null ? nameof(Sigmas) : nameof(Weights);
        Require.That(given.Count == rows, $"There are {rows} rows, but {given.Count} {name}.", name);
        double[] factors = [.. given.Select(entry => Weights is null ? 1 / entry : Math.Sqrt(entry))];
        var bad = Array.FindIndex(factors, factor => !(factor >= 0 && double.IsFinite(factor)));
        if (bad >= 0)
            Require.That(false, $"Entry {bad} (counting from 0) of {name} is {given[bad]}, which gives no weight.", name);
        return factors;
    }
}
