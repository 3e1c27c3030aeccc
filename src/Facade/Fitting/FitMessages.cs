using System.Collections.Immutable;
using CgFunctional.Pure.Fitting;
using static System.FormattableString;

namespace CgFunctional.Fitting;

/// <summary>Puts the end of a fit into words.</summary>
internal static class FitMessages
{
    private const int MostNamed = 10;

    public static string Of(FitState at) =>
        at.Status switch
        {
            MinimizeStatus.Converged => "A further step would gain nothing: the parameters are at a local minimum.",
            MinimizeStatus.ConvergedToPrecision => "The parameters are at a local minimum, as far as rounding or noise lets one tell.",
            MinimizeStatus.NotFinite =>
                $"A {(double.IsFinite(at.Model.Cost) ? "derivative" : "residual")} is not finite at the start, or was not written. Check the data, and start inside the model's domain.",
            MinimizeStatus.Cancelled => Invariant($"Stopped on request after {at.Iteration} steps. Start from these parameters to go on."),
            _ => Invariant($"The budget ran out after {at.Iteration} steps. Allow more, or start nearer."),
        };

    /// <summary>Which parameters have no standard error, and what the others' rest on.</summary>
    public static IEnumerable<string> Notes(FitOptions options, FitStatistics statistics)
    {
        var states = statistics.Uncertainty.States;
        if (states.Contains(ParameterState.Undetermined))
            yield return $"The data do not determine {Named(options, states, ParameterState.Undetermined)}.";
        if (states.Contains(ParameterState.OnBound))
            yield return $"On a bound, and so without a standard error: {Named(options, states, ParameterState.OnBound)}.";
        if (states.Contains(ParameterState.Unknown))
            yield return WhyNoErrors(statistics);
        else if (options.Sigmas is not null || options.Weights is not null)
            yield return HowWeighted(options, statistics);
    }

    private static string WhyNoErrors(FitStatistics statistics) =>
        statistics.IsFactored
            ? "There are no standard errors, since too few rows are left to give their scale."
            : "There are no standard errors, since the Jacobian is too large to factor.";

    private static string HowWeighted(FitOptions options, FitStatistics statistics)
    {
        var given = options.Sigmas is null ? "weights" : "deviations";
        var how = statistics.IsAbsolute ? "absolute" : "relative, and the residuals give the errors' scale";
        return $"The given {given} are taken as {how}.";
    }

    private static string Named(FitOptions options, ImmutableArray<ParameterState> states, ParameterState wanted)
    {
        var all = Enumerable.Range(0, states.Length).Where(j => states[j] == wanted).ToList();
        var first = string.Join(", ", all.Take(MostNamed).Select(options.NameOf));
        return all.Count > MostNamed ? Invariant($"{first} and {all.Count - MostNamed} more") : first;
    }
}
