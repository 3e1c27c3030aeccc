using System.Numerics.Tensors;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Evaluates f around a point, within the bounds and the budget. It counts its calls and keeps the lowest value, so it is the one thing
/// that changes while a transition measures f. It never outlives that transition.
/// </summary>
internal sealed class Sampler(Run run, Iterate at)
{
    /// <summary>Along a vector, rounding bends the ray unless the step is this many times the least that x can resolve.</summary>
    private const double StraightStep = 1e3;

    private readonly Iterate at = at;
    private Evaluator evaluator = run.EvaluatorAt(at);
    private double[]? moved;
    private double[]? unusedGradient;
    private bool isMovedAtCentre;

    public Run Run => run;

    /// <summary>The iterate that the samples surround.</summary>
    public ref readonly Iterate At => ref at;

    public Point Centre => at.Point;

    public Counts Counts => evaluator.Counts;

    public long CallsLeft => evaluator.CallsLeft;

    /// <summary>The limit or cancellation that has stopped it from calling f. From then on every sample is NaN.</summary>
    public MinimizeStatus? Refusal { get; private set; }

    /// <summary>The lowest result of <see cref="Rise"/>; it is 0 until one is below the centre.</summary>
    public RaySample Lowest { get; private set; }

    /// <summary>f − f(centre) at a step along a ray; and the gradient there, if given a place for it.</summary>
    public double Rise(Ray ray, double step, double[]? gradient = null)
    {
        var rise = gradient is null ? UnrecordedRise(ray, step) : Evaluate(Need.Both, ray, step, gradient) - Centre.Value;
        if (rise < Lowest.Rise && double.IsFinite(rise))
            Lowest = new RaySample(ray, step, rise);
        return rise;
    }

    /// <summary>The same, for a sample of noise, which is no place to go on from.</summary>
    public double UnrecordedRise(Ray ray, double step)
    {
        if (run.Objective.Value is null)
            unusedGradient ??= run.Workspace.New();
        return Evaluate(Need.Value, ray, step, unusedGradient ?? []) - Centre.Value;
    }

    /// <summary>f, the gradient or both at a step along a ray.</summary>
    public double Evaluate(Need need, Ray ray, double step, double[] gradient)
    {
        moved ??= run.Workspace.New();
        if (ray.OnlyAxis is not { } axis)
        {
            isMovedAtCentre = false;
            return TensorPrimitives.IsNaNAny<double>(Place(ray, step, moved)) ? Undefined(gradient) : Call(need, moved, gradient);
        }

        // One step along an axis after another changes only one entry.
        if (!isMovedAtCentre)
            Place(ray, 0, moved);
        moved[axis] = run.Objective.Inside(axis, Centre.X[axis] + step);
        var value = double.IsNaN(step) ? Undefined(gradient) : Call(need, moved, gradient);
        moved[axis] = Centre.X[axis];
        isMovedAtCentre = true;
        return value;
    }

    /// <summary>The point at a step along a ray, projected on the bounds.</summary>
    public double[] Place(Ray ray, double step, double[] into)
    {
        for (var i = 0; i < into.Length; i++)
            into[i] = run.Objective.Inside(i, ray[i] == 0 ? Centre.X[i] : Centre.X[i] + step * ray[i]);
        return into;
    }

    public double Dot(Ray ray, double[] vector) => ray.OnlyAxis is { } axis ? vector[axis] : run.Vectors.Dot(ray.Vector ?? [], vector);

    /// <summary>The step that rounding really makes of one along an axis.</summary>
    public double Rounded(Ray ray, double step) => ray.OnlyAxis is { } axis ? Centre.X[axis] + step - Centre.X[axis] : step;

    /// <summary>The longest step that the method allows along a ray.</summary>
    public double LongestStep(Ray ray) =>
        double.IsFinite(run.Method.MaxStep) && ray.Vector is { } vector
            ? run.Method.MaxStep / run.Vectors.Measure(vector).Euclidean
            : run.Method.MaxStep;

    /// <summary>The least step along a ray that changes x reliably.</summary>
    public double LeastStep(Ray ray)
    {
        if (ray.OnlyAxis is { } axis)
            return Differences.LeastStep(Centre.X[axis]);
        var least = double.PositiveInfinity;
        for (var i = 0; i < Centre.X.Length; i++)
        {
            if (ray[i] != 0)
                least = Math.Min(least, Differences.LeastStep(Centre.X[i]) / Math.Abs(ray[i]));
        }

        return StraightStep * least;
    }

    /// <summary>The steps along a ray that stay within the bounds, and within half the longest step, so that two can be added.</summary>
    public Room RoomAlong(Ray ray)
    {
        var half = LongestStep(ray) / 2;
        var room = new Room(half, half);
        if (ray.OnlyAxis is { } axis)
            return Within(room, axis, 1);
        for (var i = 0; i < Centre.X.Length; i++)
        {
            if (ray[i] != 0)
                room = Within(room, i, ray[i]);
        }

        return room;
    }

    /// <summary>The room that is left once a variable that moves at this rate is kept within its bounds.</summary>
    private Room Within(Room room, int index, double rate)
    {
        var own = run.Objective.RoomOf(index, Centre.X[index]);
        var along = rate > 0 ? own : new Room(own.Above, own.Below);
        return new Room(Math.Min(room.Below, along.Below / Math.Abs(rate)), Math.Min(room.Above, along.Above / Math.Abs(rate)));
    }

    /// <summary>A ray that has overflowed leads to no point, and f is not asked about it.</summary>
    private static double Undefined(double[] gradient)
    {
        Array.Fill(gradient, double.NaN);
        return double.NaN;
    }

    private double Call(Need need, double[] x, double[] gradient)
    {
        Refusal ??= evaluator.Refusal(need, x.Length);
        return Refusal is null ? evaluator.Evaluate(need, x, gradient) : double.NaN;
    }
}
