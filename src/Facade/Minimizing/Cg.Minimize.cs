using System.Collections.Immutable;
using CgFunctional.Checkpoints;
using CgFunctional.Minimizing;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional;

/// <summary>
/// Conjugate gradient methods in one call. Calls share nothing, so any number may run at once.
/// A wrong argument throws; whatever happens in a run is a status; an exception from your own code comes through unchanged.
/// </summary>
public static partial class Cg
{
    /// <summary>Minimizes a smooth function from <paramref name="start"/>, which is not modified.</summary>
    public static MinimizeResult Minimize(
        ValueAndGradientFunction function,
        ReadOnlySpan<double> start,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Minimize(Objective.From(function), start, options, cancellationToken);

    /// <summary>Minimizes a smooth function that has no gradient, by differences.</summary>
    public static MinimizeResult Minimize(
        ValueFunction function,
        ReadOnlySpan<double> start,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Minimize(Objective.FromValue(function), start, options, cancellationToken);

    /// <summary>Minimizes an objective from <paramref name="start"/>, which is not modified.</summary>
    public static MinimizeResult Minimize(
        Objective objective,
        ReadOnlySpan<double> start,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Minimization.Complete(objective, start, options ?? MinimizeOptions.Default, cancellationToken);

    /// <summary>
    /// The same run as <c>Minimize</c>, lazily: the start, each iterate, and a last item with the result. Each item copies x.
    /// </summary>
    public static IEnumerable<MinimizeStep> Steps(
        Objective objective,
        ReadOnlySpan<double> start,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var first = start.ToArray();
        var settings = options ?? MinimizeOptions.Default;

        // Wrong arguments throw here, not at the first MoveNext.
        Require.FiniteVector(start);
        Minimization.Prepare(objective, new Store(first.Length), settings, cancellationToken);
        return Enumerate();

        IEnumerable<MinimizeStep> Enumerate()
        {
            foreach (var step in Minimization.Start(objective, first, new Store(first.Length), settings, cancellationToken).Steps())
                yield return step;
        }
    }

    /// <inheritdoc cref="Steps(Objective, ReadOnlySpan{double}, MinimizeOptions?, CancellationToken)"/>
    public static IEnumerable<MinimizeStep> Steps(
        Objective objective,
        double[] start,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Steps(objective, start.AsSpan(), options, cancellationToken);

    /// <summary>
    /// Takes up a saved run, and ends with the bits and counts of an unbroken one. The method in <paramref name="options"/> must be
    /// the saved one, and budgets count from the original start. One uncounted evaluation checks that the objective is the same.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, or comes from another problem or method.</exception>
    public static MinimizeResult Resume(
        Objective objective,
        string checkpointPath,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Minimization.Resume(objective, CheckpointFile.Read(checkpointPath), options ?? MinimizeOptions.Default, cancellationToken).Finish();

    /// <inheritdoc cref="Resume(Objective, string, MinimizeOptions?, CancellationToken)"/>
    public static MinimizeResult Resume(
        ValueAndGradientFunction function,
        string checkpointPath,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Resume(Objective.From(function), checkpointPath, options, cancellationToken);

    /// <inheritdoc cref="Resume(Objective, string, MinimizeOptions?, CancellationToken)"/>
    public static MinimizeResult Resume(
        ValueFunction function,
        string checkpointPath,
        MinimizeOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Resume(Objective.FromValue(function), checkpointPath, options, cancellationToken);

    /// <summary>
    /// The entries of the gradient at <paramref name="x"/> that disagree with central differences; empty if none does. Makes 2n calls, and
    /// a few more for each suspect.
    /// </summary>
    public static ImmutableArray<GradientError> CheckGradient(Objective objective, ReadOnlySpan<double> x, double relativeTolerance = 1e-5)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Require.FiniteVector(x);
        Require.Tolerance(relativeTolerance, nameof(relativeTolerance));
        var workspace = Workspace.Fresh(x.Length);
        var evaluator = new Evaluator(objective.For(x.Length), workspace, long.MaxValue, 1, default);
        var point = evaluator.WatchedAt([.. x]);
        Require.That(double.IsFinite(point.Value), $"f is {point.Value} at x; check the gradient inside the domain.", nameof(x));
        var audit = new GradientAudit(evaluator, point, workspace);
        return [.. Enumerable.Range(0, x.Length).Select(i => audit.Check(i, relativeTolerance)).OfType<GradientError>()];
    }
}
