namespace CgFunctional.Pure.Minimizing;

/// <summary>A line through the point: along a vector, or else along one coordinate.</summary>
/// <param name="Axis">The coordinate that it follows, or that the vector was made from; or −1.</param>
/// <param name="Vector">The vector.</param>
internal readonly record struct Ray(int Axis, double[]? Vector = null)
{
    public static Ray Along(double[] vector) => new(-1, vector);

    public double this[int index] => Vector?[index] ?? (index == Axis ? 1 : 0);
}

/// <summary>
/// Evaluates f around a point, within the bounds and the budget. Once a call is refused, all are NaN. Local to one transition.
/// </summary>
internal struct Sampler(Run run, in Iterate at)
{
    public readonly Run Run = run;
    public readonly Point Centre = at.Point;
    public readonly double Fall = Decrement.Fall(at);
    public readonly bool HasVanished = Decrement.HasVanished(at);
    public Evaluator Evaluator = run.EvaluatorAt(at);
    private double[]? moved;
    private double[]? unused;
    private bool isCentred;

    public MinimizeStatus? Refusal { get; private set; }

    /// <summary>The lowest sample: f − f(centre) at a step along a ray.</summary>
    public (Ray Ray, double Step, double Rise) Lowest { get; set; }

    /// <summary>f − f(centre) at a step along a ray; and the gradient there, if given a place for it.</summary>
    public double Rise(Ray ray, double step, double[]? gradient = null)
    {
        if (gradient is null && Run.Objective.Value is null)
            unused ??= Run.Workspace.New();
        var rise = Evaluate(gradient is null ? Need.Value : Need.Both, ray, step, gradient ?? unused ?? []) - Centre.Value;
        if (rise < Lowest.Rise && double.IsFinite(rise))
            Lowest = (ray, step, rise);
        return rise;
    }

    public double Evaluate(Need need, Ray ray, double step, double[] gradient)
    {
        moved ??= Run.Workspace.New();
        if (ray.Vector is null && isCentred)
            moved[ray.Axis] = Run.Objective.Inside(ray.Axis, Centre.X[ray.Axis] + step);
        else
            Place(ray, step, moved);
        var value = (Refusal ??= Evaluator.Refusal(need, moved.Length)) is null ? Evaluator.Evaluate(need, moved, gradient) : double.NaN;
        if (isCentred = ray.Vector is null)
            moved[ray.Axis] = Centre.X[ray.Axis];
        return value;
    }

    public readonly double[] Place(Ray ray, double step, double[] into)
    {
        for (var i = 0; i < into.Length; i++)
            into[i] = Run.Objective.Inside(i, ray[i] == 0 ? Centre.X[i] : Centre.X[i] + step * ray[i]);
        return into;
    }

    public readonly double Along(Ray ray, double[] vector) => ray.Vector is { } along ? Run.Vectors.Dot(along, vector) : vector[ray.Axis];

    /// <summary>The step that rounding really makes of one along a coordinate.</summary>
    public readonly double Taken(Ray ray, double step) => ray.Vector is null ? Centre.X[ray.Axis] + step - Centre.X[ray.Axis] : step;

    /// <summary>The longest step that the method allows along a ray.</summary>
    public readonly double Longest(Ray ray) =>
        double.IsFinite(Run.Method.MaxStep) && ray.Vector is { } vector
            ? Run.Method.MaxStep / Run.Vectors.Measure(vector).Euclidean
            : Run.Method.MaxStep;

    /// <summary>The longest steps backwards and forwards, and the least one that changes x reliably.</summary>
    public readonly (double Below, double Above, double Least) Room(Ray ray)
    {
        var below = Longest(ray) / 2;
        var above = Longest(ray) / 2;
        var least = double.PositiveInfinity;
        for (var i = ray.Vector is null ? ray.Axis : 0; i < (ray.Vector?.Length ?? ray.Axis + 1); i++)
        {
            if (ray[i] == 0)
                continue;
            var (down, up) = Run.Objective.RoomOf(i, Centre.X[i]);
            var speed = Math.Abs(ray[i]);
            below = Math.Min(below, (ray[i] > 0 ? down : up) / speed);
            above = Math.Min(above, (ray[i] > 0 ? up : down) / speed);
            least = Math.Min(least, Differences.LeastStep(Centre.X[i]) / speed);
        }

        return (below, above, ray.Vector is null ? least : 1e3 * least);
    }
}
