using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>φ(α) = f(x + α·d), projected into any bounds, with its last trial. Local to one search.</summary>
internal ref struct LineFunction
{
    public Point Point;
    public Trial Last;
    private readonly Run run;
    private readonly ref readonly Iterate from;
    private readonly ref readonly SearchDirection direction;
    private Evaluator evaluator;

    public LineFunction(Run run, in OnLine line, Evaluator evaluator)
    {
        this.run = run;
        this.evaluator = evaluator;
        from = ref line.At;
        direction = ref line.Direction;
        Point = new Point(run.Workspace.New(), double.NaN, run.Workspace.New(), default);
    }

    public readonly bool WasInterrupted => evaluator.WasInterrupted;

    public readonly Counts Counts => evaluator.Counts;

    public readonly MinimizeStatus? Refusal(Need need, int reserve) => evaluator.Refusal(need, Point.X.Length, reserve);

    public Trial At(double step, Need need)
    {
        var x = Point.X;
        var g = Point.G;
        var known = evaluator.Delivers(need);
        if (step != Last.Step)
            Place(step, x);
        var value = evaluator.Evaluate(run.Objective.IsDifferenced ? Need.Value : known, x, g);
        if (run.Objective.IsDifferenced && known == Need.Both)
        {
            // No search accepts such a rise, so the slope of a parabola will do, and saves n calls.
            if (!(value <= from.Reference + Math.Max(1e-6 * from.Progress.Magnitude, from.Noise.Measured)))
            {
                Point = Point with { Value = double.NaN };
                return Last = new Trial(step, value, 2 * (value - from.Point.Value) / step - direction.Slope);
            }

            evaluator.Differentiate(x, value, g);
        }

        var slope = double.NaN;
        if (known != Need.Value)
        {
            (slope, var gradient) = run.Vectors.DotAndNorms(g, Tangent(x));
            Point = Point with
            {
                Value = value,
                Gradient = gradient,
                Projected = run.Objective.Box is null ? null : evaluator.Projected(x, g),
            };
        }
        else if (Last.Known == Need.Slope && step == Last.Step)
        {
            slope = Last.Slope;
            known = Need.Both;
            Point = Point with { Value = value };
        }
        else
        {
            Point = Point with { Value = double.NaN };
        }

        return Last = new Trial(step, value, slope, known)
        {
            IsFirst = Last.Step == 0,
            LowersGradient = Point.Gradient.Max < from.Point.Gradient.Max,
            EndsRun = known != Need.Value && run.Stop.HasTolerance && run.MeetsTolerance(Point, from.Scale),
        };
    }

    /// <summary>g·s, for the gradient at the start and the step s to the last trial.</summary>
    public double ChordSlope() => run.Vectors.AddScaledThenDot(Point.X, -1, from.Point.X, evaluator.Scratch, from.Point.G);

    /// <summary>What a rule would see after a step to the last trial.</summary>
    public readonly Products Products() =>
        ProductsKernel.Measure(Point.G, from.Point.G, direction.D, run.Vectors.Threads).Products with
        {
            Alpha = Last.Step,
            F = Point.Value,
            F0 = from.Point.Value,
            K = from.Progress.Iteration + 1,
        };

    /// <summary>The point at a step.</summary>
    public readonly double[] X(double step) => step == Last.Step ? Point.X : Place(step, run.Workspace.New());

    private readonly double[] Place(double step, double[] x)
    {
        run.Vectors.AddScaled(from.Point.X, step, direction.D, x);
        run.Objective.Box?.Project(x);
        return x;
    }

    private double[] Tangent(double[] x)
    {
        if (run.Objective.Box is not { } box)
            return direction.D;
        box.Feasible(x, direction.D, evaluator.Scratch);
        return evaluator.Scratch;
    }
}
