namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Approximate Wolfe with cheaper openings. On a quadratic the gradient is linear along the line, so one trial gives both the
/// minimizer and the gradient there. The trapezoid rule tests for that: φ(α) − φ(0) = α·(φ′(0) + φ′(α))/2 on a quadratic.
/// Each test passed in a row earns more steps that skip it, and those need no value of f.
/// </summary>
internal sealed class AdaptiveSearch(double c1, double c2) : ApproximateWolfeSearch(c1, c2, "adaptive")
{
    /// <summary>How far the trapezoid rule may miss, as a fraction of the line's decrease.</summary>
    private const double QuadraticTolerance = 1e-2;

    private const int MostUncheckedSteps = 8;

    /// <summary>Interpolating at t times the trial step multiplies the error in the old gradient by 1 − t.</summary>
    private const double MostExtrapolation = 4;

    /// <summary>A model is not believed beyond this factor from its trial.</summary>
    private const double ModelRange = 100;

    /// <summary>For evaluating an interpolated point, should the run end on one.</summary>
    internal override int CallsInHand => 1;

    internal override Move Start(in Line line, double firstStep)
    {
        var skipsCheck = line.Interpolation.Unchecked > 0 && firstStep < line.FirstBend;
        if (skipsCheck || line.Interpolation.SlopeSteps.Allowed > 0)
            return Move.Probe(firstStep, Need.Slope);

        // Plain CG, or a guessed step, needs a second trial anyway, so the first need only give a value for the parabola.
        var valueWillDo =
            (line.NeedsAccuracy || line.IsGuess || line.HasDearSlope)
            && line is { HasCheapValue: true, Interpolation: { IsEstimate: false, Streak: 0 } }
            && -line.Slope * firstStep > 100 * Resolution(line);
        return Move.Probe(firstStep, valueWillDo ? Need.Value : Need.Both);
    }

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial) =>
        trial.Known switch
        {
            Need.Value => AfterValue(line, bracket, trial),
            Need.Slope when trial.EndsRun => Move.Probe(trial.Step, line.HasCheapValue ? Need.Value : Need.Both),
            Need.Slope => line.Interpolation.Unchecked > 0 && (trial.Step < line.FirstBend || line.Interpolation.SlopeSteps.Allowed <= 0)
                ? AfterSlope(line, trial)
                : OnSlopeAlone(line, trial),
            _ when trial.EndsRun && trial.Value <= line.Lowest + Allowance(line) - line.ValueError => AcceptEvaluated(line, trial),
            _ => AfterBoth(line, bracket, trial),
        };

    private protected override double Allowance(in Line line) => Math.Max(1e-10 * line.Magnitude, line.Noise.Measured) + line.ValueError;

    private protected override double Aim(in Line line, int trials) =>
        trials > 2 ? double.PositiveInfinity
        : !line.NeedsAccuracy ? 0.9
        : trials == 0 ? 0.05
        : 0.1;

    private static Move AcceptEvaluated(in Line line, in Trial trial) =>
        Accept(trial) with
        {
            Interpolation = line.Interpolation.Unproven.Evaluated,
        };

    private static bool CanInterpolate(in Line line, in Trial trial, double step) =>
        !line.Interpolation.IsOff
        && Math.Max(step, trial.Step) < line.FirstBend
        && step <= Math.Min(MostExtrapolation * trial.Step, line.MaxStep)
        && step >= trial.Step / ModelRange;

    private static Move AfterValue(in Line line, in Bracket bracket, in Trial trial)
    {
        if (!double.IsFinite(trial.Value))
            return bracket.Reject(line, trial, lowEnough: false, 0);
        var guess = Models.Quadratic(line.Origin, trial);
        var step = double.IsNaN(guess)
            ? (line.NeedsAccuracy ? 4 : 30) * trial.Step
            : Math.Clamp(guess, trial.Step / ModelRange, ModelRange * trial.Step);
        return Move.Probe(Math.Min(step, line.MaxStep));
    }

    private static Move AfterSlope(in Line line, in Trial trial)
    {
        var minimizer = Models.Secant(line.Origin, trial);
        return CanInterpolate(line, trial, minimizer)
            ? new Move(MoveKind.Interpolate, minimizer)
            {
                Value = line.Value + line.Slope * minimizer / 2,
                Interpolation = line.Interpolation with
                {
                    Unchecked = line.Interpolation.Unchecked - 1,
                    IsEstimate = true,
                    IsGradientExact = false,
                },
            }
            : Move.Probe(minimizer > 0 ? Math.Min(Math.Min(minimizer, ModelRange * trial.Step), line.MaxStep) : trial.Step);
    }

    /// <summary>
    /// Accepts a trial that has the strong curvature condition. Otherwise one secant step is tried, and then f is needed.
    /// </summary>
    private Move OnSlopeAlone(in Line line, in Trial trial)
    {
        if (Math.Abs(trial.Slope) <= -C2 * line.Slope)
        {
            var state = line.Interpolation;
            var fall = Fall(line, trial);
            return Accept(trial) with
            {
                Value = line.Value - fall,
                Interpolation = state with { SlopeSteps = state.SlopeSteps.After(fall), IsEstimate = true, IsGradientExact = true },
            };
        }

        var minimizer = Models.Secant(line.Origin, trial);
        return trial.IsFirst && minimizer > 0.1 * trial.Step && minimizer < Math.Min(MostExtrapolation * trial.Step, line.MaxStep)
            ? Move.Probe(minimizer, Need.Slope)
            : Move.Probe(trial.Step, Need.Value);
    }

    /// <summary>φ(0) − φ(α) by the trapezoid rule.</summary>
    private static double Fall(in Line line, in Trial trial) => -trial.Step * (line.Slope + trial.Slope) / 2;

    private Move AfterBoth(in Line line, in Bracket bracket, in Trial trial)
    {
        var test = TrapezoidTest.Of(line, trial);
        var slopeSteps = SlopeStepsAfter(line, bracket, trial, test.Error);
        if (test.IsQuadratic && trial.IsFinite && CanInterpolate(line, trial, test.Minimizer))
            return ToMinimizer(line, trial, test.Minimizer, slopeSteps);
        if (IsGuidedByGradient(line, bracket, trial))
            return AcceptEvaluated(line, trial);
        if (MayBeMisled(line, bracket))
            return Move.Fail;

        // Where rounding hides the error, the evidence must come from slopes: an evaluated secant step that was nearly exact.
        var isEvidence = test.IsResolved
            ? test.IsQuadratic
            : bracket.Trials == 1 && Math.Abs(trial.Slope) <= -QuadraticTolerance * line.Slope;
        var state = new InterpolationState(isEvidence ? 1 : 0, 0, line.Interpolation.IsOff, IsEstimate: false) { SlopeSteps = slopeSteps };
        var move = base.Next(line, bracket, trial);
        return new Move(move.Kind, move.Step, move.Replaced) { Interpolation = state };
    }

    private static SlopeSteps SlopeStepsAfter(in Line line, in Bracket bracket, in Trial trial, double error)
    {
        var maySkipValues = line is { NeedsAccuracy: false, HasCheapGradient: true, HasCheapValue: true, Interpolation.IsOff: false };
        return maySkipValues && bracket.Trials <= 1
            ? line.Interpolation.SlopeSteps.Checked(Fall(line, trial), error - Resolution(line) + line.ValueError)
            : line.Interpolation.SlopeSteps.Failed;
    }

    private static Move ToMinimizer(in Line line, in Trial trial, double minimizer, SlopeSteps slopeSteps)
    {
        var streak = line.Interpolation.Streak;
        return new Move(MoveKind.Interpolate, minimizer)
        {
            Value = trial.Value + trial.Slope * (minimizer - trial.Step) / 2,
            Interpolation = new InterpolationState(streak + 1, Math.Min(streak, MostUncheckedSteps), IsOff: false, IsEstimate: true)
            {
                SlopeSteps = slopeSteps,
            },
        };
    }

    /// <summary>Where rounding hides the decrease and slopes will not settle either, the gradient's size is the only guide left.</summary>
    private bool IsGuidedByGradient(in Line line, in Bracket bracket, in Trial trial) =>
        bracket.Trials >= 2
        && trial.LowersGradient
        && -line.Slope * trial.Step < Resolution(line)
        && trial.Value <= line.Value + Allowance(line);

    /// <summary>A search that struggles may have been misled by an interpolated start, or by noise. The caller can mend both.</summary>
    private static bool MayBeMisled(in Line line, in Bracket bracket) =>
        bracket.Trials >= 3 && (line.Interpolation.IsEstimate || (bracket.Jump > 0 && bracket.Jump <= line.Noise.Limit));

    /// <summary>Whether φ is a parabola as far as a trial.</summary>
    /// <param name="Minimizer">That parabola's.</param>
    /// <param name="Error">By how much the trapezoid rule misses the trial's value.</param>
    /// <param name="IsResolved">An error that mattered would show above rounding.</param>
    /// <param name="IsQuadratic">It does not matter; or it is hidden, and the last line was a parabola.</param>
    private readonly record struct TrapezoidTest(double Minimizer, double Error, bool IsResolved, bool IsQuadratic)
    {
        public static TrapezoidTest Of(in Line line, in Trial trial)
        {
            var minimizer = Models.Secant(line.Origin, trial);
            var error = Math.Abs(trial.Value - line.Value + Fall(line, trial));
            var tolerance = QuadraticTolerance * Math.Min((trial.Slope - line.Slope) * trial.Step, -line.Slope * minimizer) / 2;
            var isResolved = tolerance > Resolution(line);
            var isQuadratic = isResolved ? error <= tolerance : error <= Resolution(line) && line.Interpolation.Streak > 0;
            return new TrapezoidTest(minimizer, error, isResolved, isQuadratic);
        }
    }
}
