using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>Whether a parameter has a standard error and, if not, why.</summary>
public enum ParameterState
{
    /// <summary>The data determine it.</summary>
    Estimated,

    /// <summary>It was held at its start, or between equal bounds.</summary>
    Fixed,

    /// <summary>It ended on a bound.</summary>
    OnBound,

    /// <summary>Other values fit as well, alone or together with changes in other parameters.</summary>
    Undetermined,

    /// <summary>The run did not succeed, or has too many parameters or too few rows.</summary>
    Unknown,
}

/// <summary>How well the data determine each parameter, to first order. Whatever is not known is NaN. Immutable.</summary>
public sealed class Uncertainty
{
    /// <summary>A parameter with more than this squared share in the null space of the Jacobian is undetermined.</summary>
    private const double NullShare = 1e-8;

    private readonly double[,]? covariance;
    private readonly int? degrees;

    private Uncertainty(ImmutableArray<double> x, ImmutableArray<ParameterState> states, double[,]? covariance, int? degrees)
    {
        X = x;
        States = states;
        this.covariance = covariance;
        this.degrees = degrees;
        StandardErrors = [.. x.Select((_, j) => Math.Sqrt(Entry(j, j)))];
    }

    /// <summary>For each parameter, whether it has a standard error.</summary>
    public ImmutableArray<ParameterState> States { get; }

    /// <summary>The standard error of each parameter.</summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>A copy of the covariance matrix; empty if no parameter is <see cref="ParameterState.Estimated"/> among very many.</summary>
    public double[,] Covariance
    {
        get
        {
            var n = covariance is null && X.Length > Residuals.MostFactored ? 0 : X.Length;
            var copy = new double[n, n];
            for (var i = 0; i < n; i++)
            {
                for (var j = 0; j < n; j++)
                    copy[i, j] = Entry(i, j);
            }

            return copy;
        }
    }

    internal ImmutableArray<double> X { get; }

    /// <summary>The correlation of two parameters' estimates.</summary>
    public double Correlation(int first, int second) => Entry(first, second) / StandardErrors[first] / StandardErrors[second];

    /// <summary>
    /// The estimate ± so many standard errors: by Student's t where the residuals gave the scale, and otherwise the normal law.
    /// </summary>
    public (double Low, double High) ConfidenceInterval(int parameter, double level = 0.95)
    {
        var half = Quantile(level) * StandardErrors[parameter];
        return (X[parameter] - half, X[parameter] + half);
    }

    internal double Quantile(double level)
    {
        Require.That(level is > 0 and < 1, $"A confidence level lies between 0 and 1, and {level} does not.", nameof(level));
        return Student.Quantile(level, degrees);
    }

    /// <summary>The variance of a function of the parameters with this gradient. It can exist where theirs do not.</summary>
    internal double VarianceOf(double[] gradient) =>
        covariance is null ? double.NaN : gradient.Select((a, i) => a * gradient.Select((b, j) => b * covariance[i, j]).Sum()).Sum();

    internal static Uncertainty Unknown(double[] x, ParameterState[] states) =>
        new([.. x], [.. states.Select(state => state == ParameterState.Estimated ? ParameterState.Unknown : state)], null, null);

    /// <summary>
    /// The covariance is Σ variance(σ²)·v·vᵀ over the singular vectors that count, taken back through the columns' scales.
    /// </summary>
    internal static Uncertainty Of(
        double[] x,
        ParameterState[] states,
        Svd svd,
        double[] scales,
        Func<double, double> variance,
        int? degrees
    )
    {
        var n = x.Length;
        var covariance = new double[n, n];
        var inRange = new double[n];
        foreach (var (row, square) in Enumerable.Zip(svd.Rows, svd.Squares).Where(pair => pair.Second > 0))
        {
            var weight = variance(square) / square;
            for (var i = 0; i < n; i++)
            {
                inRange[i] += row[i] * row[i] / square;
                for (var j = 0; j < n; j++)
                    covariance[i, j] += weight * (row[i] * scales[i] * (row[j] * scales[j]));
            }
        }

        return new([.. x], [.. states.Select((state, j) => Judged(state, nullShare: 1 - inRange[j]))], covariance, degrees);
    }

    internal static ParameterState[] StatesIn(double[] x, Box? box) =>
        [.. x.Select((value, j) => StateOf(box?.RoomOf(j, value) ?? Room.Unbounded))];

    private static ParameterState Judged(ParameterState state, double nullShare) =>
        state == ParameterState.Estimated && !(nullShare < NullShare) ? ParameterState.Undetermined : state;

    private static ParameterState StateOf(Room room) =>
        room switch
        {
            { Narrower: > 0 } => ParameterState.Estimated,
            { Wider: 0 } => ParameterState.Fixed,
            _ => ParameterState.OnBound,
        };

    private double Entry(int i, int j) =>
        States[i] == ParameterState.Estimated && States[j] == ParameterState.Estimated && covariance is not null
            ? covariance[i, j]
            : double.NaN;
}
