using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>φ(α) = f(x + α·d), projected into any bounds. It keeps its last trial and its lowest, and is local to one search.</summary>
internal ref struct LineFunction
{
    /// <summary>No search accepts a rise of more than this share of |f|.</summary>
    private const double MostRise = 1e-6;

    private readonly Run run;
    private readonly ref readonly Iterate from;
    private readonly ref readonly SearchDirection direction;
    private Trial last;
    private Evaluator evaluator;
    private double lowestStep;
    private Merit lowest;

    public LineFunction(Run run, OnLine line)
    {
        this.run = run;
        from = ref line.Iterate.Value;
        direction = ref line.SharedDirection.Value;
        evaluator = run.EvaluatorAt(from);
        Point = new Point(run.Workspace.New(), double.NaN, run.Workspace.New(), default);
    }

    [UnscopedRef]
    public readonly ref readonly Trial Last => ref last;

    /// <summary>The point of the last trial. Its value is NaN unless its gradient is known too.</summary>
    public Point Point { get; private set; }

    /// <summary>The limit or cancellation that has ruled out another trial.</summary>
    public MinimizeStatus? Refusal { get; private set; }

    public readonly bool WasInterrupted => evaluator.WasInterrupted;

    public readonly Counts Counts => evaluator.Counts;

    public bool MayEvaluate(Need need)
    {
        Refusal = evaluator.Refusal(need, Point.X.Length, run.Method.LineSearch.CallsInHand);
        return Refusal is null;
    }

    /// <summary>Makes a trial, which is then the last.</summary>
    public void Try(double step, Need need)
    {
        if (step != Last.Step)
            Place(step, Point.X);
        var known = evaluator.Delivers(need);
        var value = evaluator.Evaluate(run.Objective.IsDifferenced ? Need.Value : known, Point.X, Point.G);
        if (known == Need.Value)
            last = OfValue(step, value);
        else if (run.Objective.IsDifferenced)
            last = ByDifferences(step, value);
        else
            last = OfGradient(step, value, known);
        if (Point.IsFinite && !WasInterrupted)
            Consider(step, Merit.Of(value, Point.Stationarity, from.Scale));
    }

    /// <summary>The run's best point, with the trials considered.</summary>
    public readonly Incumbent Best()
    {
        var (x, merit) = from.Best;
        if (lowestStep > 0 && lowest.Beats(merit))
        {
            x = lowestStep == Last.Step ? Point.X : Place(lowestStep, run.Workspace.New());
            merit = lowest;
        }

        return new Incumbent(x, merit);
    }

    /// <summary>The step at which a bound first bends the path, rounded up so that it reaches the bound.</summary>
    public double FirstBend()
    {
        if (run.Objective.Box is not { } box)
            return double.PositiveInfinity;
        box.Nearness(from.Point.X, direction.D, evaluator.Scratch);
        return (1 + 4 * Rounding.Epsilon) / run.Vectors.Measure(evaluator.Scratch).Max;
    }

    /// <summary>g·s, for the gradient at the start and the step s to the last trial.</summary>
    public double ChordSlope() => run.Vectors.AddScaledThenDot(Point.X, -1, from.Point.X, evaluator.Scratch, from.Point.G);

    /// <summary>Whether the last trial meets a paper's own condition. One that ends the run need not.</summary>
    public readonly bool Meets(StepTest condition)
    {
        if (run.MeetsTolerance(Point, from.Scale))
            return true;
        var products = ProductsKernel.Measure(Point.G, from.Point.G, direction.D, run.Vectors.Threads).Products;
        return condition.Holds(
            products with
            {
                Alpha = Last.Step,
                F = Point.Value,
                F0 = from.Point.Value,
                K = from.Progress.Iteration + 1,
            },
            run
        );
    }

    /// <summary>A value alone, unless it completes a trial that had only the slope.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Trial OfValue(double step, double value)
    {
        var completesLast = Last.Known == Need.Slope && step == Last.Step;
        Point = Point with { Value = completesLast ? value : double.NaN };
        return completesLast ? Described(step, value, Last.Slope, Need.Both) : Described(step, value, double.NaN, Need.Value);
    }

    private Trial OfGradient(double step, double value, Need known)
    {
        var (slope, gradient) = run.Vectors.DotAndNorms(Point.G, Tangent());
        Point = new Point(Point.X, value, Point.G, gradient) { Projected = evaluator.Projected(Point.X, Point.G) };
        return Described(step, value, slope, known);
    }

    /// <summary>Where f has risen too far to be accepted, the slope of a parabola will do, and saves n calls.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Trial ByDifferences(double step, double value)
    {
        if (!(value <= from.Reference + Math.Max(MostRise * from.Progress.Magnitude, from.Noise.Measured)))
        {
            Point = Point with { Value = double.NaN };
            return new Trial(step, value, 2 * (value - from.Point.Value) / step - direction.Slope);
        }

        evaluator.Differentiate(Point.X, value, Point.G);
        return OfGradient(step, value, Need.Both);
    }

    private readonly Trial Described(double step, double value, double slope, Need known) =>
        new(step, value, slope, known)
        {
            IsFirst = Last.Step == 0,
            LowersGradient = Point.Gradient.Max < from.Point.Gradient.Max,
            EndsRun = known != Need.Value && run.Stop.HasTolerance && run.MeetsTolerance(Point, from.Scale),
        };

    private void Consider(double step, in Merit merit)
    {
        if (lowestStep != 0 && !merit.Beats(lowest))
            return;
        lowestStep = step;
        lowest = merit;
    }

    private readonly double[] Place(double step, double[] x)
    {
        run.Vectors.AddScaled(from.Point.X, step, direction.D, x);
        run.Objective.Box?.Project(x);
        return x;
    }

    /// <summary>The direction of the projected path at the last trial.</summary>
    private double[] Tangent()
    {
        if (run.Objective.Box is not { } box)
            return direction.D;
        box.Feasible(Point.X, direction.D, evaluator.Scratch);
        return evaluator.Scratch;
    }
}
