using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Projection steps on F(x) = (diagonal + skew)·x, which is monotone. The hunt runs them in doubles, and the replay in balls.
/// </summary>
internal sealed class ProjectionWalk<T>
    where T : struct, IReal<T>
{
    private readonly StoredFunction function;
    private readonly StoredMap map;
    private readonly T sigma;

    public ProjectionWalk(
        StoredFunction function,
        StoredMap map,
        IEnumerable<double> start,
        Hypothesis hypothesis,
        CompiledClaim statement,
        Turn<T> turn
    )
    {
        this.function = function;
        this.map = map;
        sigma = T.From(hypothesis.C1);
        T[] x = [.. start.Select(T.From)];
        var lipschitz = map.Skew.Aggregate(T.From(function.Curvatures.Max()), (sum, entry) => sum + T.From(Math.Abs(entry)));
        Walk = new(new(x, T.From(0), Apply(x)), new(lipschitz, T.From(double.NaN), T.From(double.NaN)), hypothesis, statement, turn);
    }

    public Walk<T> Walk { get; }

    /// <summary>Takes a step, and returns whether it certainly met the hypothesis.</summary>
    public bool Step(double length)
    {
        var alpha = T.From(length);
        var x = (T[])[.. Walk.X];
        var d = Walk[Basis.DNew];
        var trial = Apply([.. x.Select((entry, i) => entry + alpha * d[i])]);
        var fall = T.From(0) - Walk<T>.Dot(trial, d);
        var passes = T.Apply(Op.LessOrEqual, sigma * alpha * Walk<T>.Dot(d, d), fall).Approximation == 1;
        var reach = T.From(map.Relaxation) * alpha * fall / Walk<T>.Dot(trial, trial);
        T[] next = [.. x.Select((entry, i) => entry - reach * trial[i])];
        var isAdmitted = Walk.Arrive(alpha, T.From(0), Apply(next));
        next.CopyTo(Walk.X, 0);
        return passes && isAdmitted;
    }

    private T[] Apply(T[] x)
    {
        T[] values = [.. x.Select((entry, i) => T.From(function.Curvatures[i]) * entry)];
        var k = 0;
        for (var i = 1; i < x.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var entry = T.From(map.Skew[k++]);
                values[i] += entry * x[j];
                values[j] -= entry * x[i];
            }
        }

        return values;
    }
}

internal sealed class MapOracle(
    CounterexampleFile file,
    StoredFunction function,
    StoredMap map,
    Hypothesis hypothesis,
    CompiledClaim statement,
    Turn<Ball> turn
) : Oracle
{
    private readonly ProjectionWalk<Ball> run = new(function, map, file.Start, hypothesis, statement, turn);

    public override Walk<Ball> Walk => run.Walk;

    public override string Description =>
        $"g = F(x) = (D + S - S')x, with D = diag({List(function.Curvatures)}) and ({List(map.Skew)}) below the diagonal of S; relaxation {Files.Numbers.Write(map.Relaxation)}";

    /// <summary>The quadratic whose gradient is the map's symmetric part.</summary>
    public override SmoothFunction Function => new(function.Curvatures, [], file.Start);

    public override string? Step(double alpha) => run.Step(alpha) ? null : $"the hypothesis ({hypothesis})";

    private static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => Files.Numbers.Write(value)));
}
