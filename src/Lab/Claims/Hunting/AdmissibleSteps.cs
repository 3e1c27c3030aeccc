using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Names one step among all that a hypothesis admits, in a way that still makes sense when the function changes a little.
/// </summary>
/// <param name="Position">From 0 at the shortest step of an admissible interval to 1 at the longest.</param>
/// <param name="Interval">From 0 to 1: which interval, where there are several. Negative: the step of the real line search.</param>
/// <param name="Alpha">A step that overrides both.</param>
internal readonly record struct StepChoice(double Position, double Interval, double? Alpha = null);

/// <summary>
/// Finds the steps that meet a hypothesis along a walk's next direction. A search visits few of them; a lemma speaks of all.
/// </summary>
internal readonly struct AdmissibleSteps(FunctionWalk<Binary64> walk, SmoothFunction function, Hypothesis hypothesis)
{
    /// <summary>Edges are approached this closely, from inside, so that they stay admissible in exact arithmetic.</summary>
    private const double Inset = 1e-8;

    private const int GridPoints = 28;

    private enum Side
    {
        Short,
        Admissible,
        Long,
    }

    private double Slope => walk.Slope.Approximation;

    private double LengthSquared => walk.Dot(Basis.DNew, Basis.DNew).Approximation;

    /// <summary>The chosen step, or NaN if there is none.</summary>
    public double Pick(StepChoice choice)
    {
        if (hypothesis.Kind == StepKind.Backtracking)
            return walk.Backtrack().Approximation;
        if (choice.Alpha is { } alpha)
            return alpha;
        var lipschitz = walk[Slot.Lipschitz].Approximation;
        if (hypothesis.Kind == StepKind.Any)
        {
            return Math.Sqrt(walk.Dot(Basis.G, Basis.G).Approximation / LengthSquared)
                / lipschitz
                * PortableMath.Pow(10, 11 * choice.Position - 3);
        }

        if (!(Slope < 0))
            return double.NaN;
        var safeStep = -Slope / (lipschitz * LengthSquared);
        if (choice.Interval < 0 || hypothesis.Kind == StepKind.Exact)
            return Search(safeStep * PortableMath.Pow(10, 4 * choice.Position - 1));
        var (least, most) = function.Ridges.IsEmpty ? OnQuadratic(safeStep) : Scan(safeStep, choice.Interval);
        return least * PortableMath.Pow(most / least, choice.Position);
    }

    private double Search(double firstStep)
    {
        var line = walk;
        return firstStep > 0 && double.IsFinite(firstStep)
            ? hypothesis
                .Search.Search(
                    alpha => line.Probe(new Binary64(alpha)) is var (value, slope) ? (value.Approximation, slope.Approximation) : default,
                    firstStep
                )
                ?.Step
                ?? double.NaN
            : double.NaN;
    }

    private (double, double) OnQuadratic(double safeStep)
    {
        var direction = walk[Basis.DNew];
        var curvature = 0.0;
        for (var i = 0; i < direction.Length; i++)
            curvature += function.Curvatures[i] * direction[i].Approximation * direction[i].Approximation;
        if (curvature <= 0)
            return hypothesis.Kind == StepKind.Armijo ? (1e-3 * safeStep, 1e6 * safeStep) : (double.NaN, double.NaN);

        // In multiples t of the exact step, the slope is (1 − t) times the first, and Armijo's condition is t ≤ 2(1 − c1).
        var exact = -Slope / curvature;
        var least = hypothesis.Kind == StepKind.Armijo ? 1e-4 : 1 - hypothesis.C2;
        var most = Math.Min(2 * (1 - hypothesis.C1), hypothesis.Kind == StepKind.StrongWolfe ? 1 + hypothesis.C2 : 2);
        return (exact * least * (1 + Inset), exact * most * (1 - Inset));
    }

    /// <summary>Classifies a geometric grid, picks one of the intervals that it reveals, and bisects to that interval's edges.</summary>
    private (double, double) Scan(double safeStep, double interval)
    {
        var first = 0.01 * (1 - hypothesis.C2) * safeStep;
        var ratio = PortableMath.Pow(PastLastDecrease(safeStep) / first, 1.0 / (GridPoints - 1));
        Span<Side> sides = stackalloc Side[GridPoints];
        var alpha = first;
        for (var i = 0; i < GridPoints; i++)
        {
            sides[i] = Classify(alpha);
            alpha *= ratio;
        }

        if (ChosenOpening(sides, interval) is not { } from)
            return (double.NaN, double.NaN);
        var below = first * PortableMath.Pow(ratio, from - 1);
        var low = below * ratio;
        if (sides[from] != Side.Admissible)
        {
            var inside = Between(below, low);
            return (Edge(inside, below), Edge(inside, low));
        }

        var to = from;
        while (to + 1 < GridPoints && sides[to + 1] == Side.Admissible)
            to++;
        var high = first * PortableMath.Pow(ratio, to);
        return (Edge(low, below), Edge(high, high * ratio));
    }

    /// <summary>Lengthens a step until f has been above its present value twice in a row.</summary>
    private double PastLastDecrease(double step)
    {
        var rises = 0;
        for (var tries = 0; rises < 2 && tries < 16; tries++)
        {
            step *= 4;
            rises = walk.Probe(new Binary64(step)).Value.Approximation <= walk[Slot.F].Approximation ? 0 : rises + 1;
        }

        return step;
    }

    /// <summary>
    /// An interval opens at an admissible point after one that is not, or hides between a short point and a long one. This is the grid
    /// point of the opening that lies such a fraction along their list.
    /// </summary>
    private static int? ChosenOpening(ReadOnlySpan<Side> sides, double fraction)
    {
        Span<int> openings = stackalloc int[GridPoints];
        var count = 0;
        var before = Side.Short;
        for (var i = 0; i < sides.Length; i++)
        {
            if ((before, sides[i]) is (not Side.Admissible, Side.Admissible) or (Side.Short, Side.Long))
                openings[count++] = i;
            before = sides[i];
        }

        return count == 0 ? null : openings[Math.Min((int)(fraction * count), count - 1)];
    }

    /// <summary>An admissible step between a short one and a long one, where one must lie.</summary>
    private double Between(double tooShort, double tooLong)
    {
        for (var i = 0; i < 50; i++)
        {
            var middle = (tooShort + tooLong) / 2;
            var side = Classify(middle);
            if (side == Side.Admissible)
                return middle;
            (tooShort, tooLong) = side == Side.Short ? (middle, tooLong) : (tooShort, middle);
        }

        return double.NaN;
    }

    private double Edge(double inside, double outside)
    {
        var start = inside;
        while (Math.Abs(outside - inside) > Inset * inside)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = Classify(middle) == Side.Admissible ? (middle, outside) : (inside, middle);
        }

        return inside + Inset * (start - inside);
    }

    private Side Classify(double alpha)
    {
        var (value, slope) = walk.Probe(new Binary64(alpha));
        return hypothesis.Admits(new Binary64(alpha), walk[Slot.F], walk.Slope, value, slope).Approximation == 1 ? Side.Admissible
            : slope.Approximation < 0 && value.Approximation <= walk[Slot.F].Approximation + hypothesis.C1 * alpha * Slope ? Side.Short
            : Side.Long;
    }
}
