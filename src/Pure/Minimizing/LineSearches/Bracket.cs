using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The state of a search. φ is low enough and still falling at <see cref="Low"/>; it is too high, rising or not finite
/// at <see cref="High"/>. So an acceptable step lies between them.
/// </summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end, at infinity until one is found.</param>
/// <param name="Behind">The lower end before this one.</param>
/// <param name="Trials">Trials taken in.</param>
/// <param name="LastWidth">The width one trial ago.</param>
/// <param name="OlderWidth">The width two trials ago.</param>
internal readonly record struct Bracket(Trial Low, Trial High, Trial Behind, int Trials, double LastWidth, double OlderWidth)
{
    public const int MaxTrials = 60;

    public readonly Trial Low = Low;
    public readonly Trial High = High;
    public readonly Trial Behind = Behind;

    public double Width => High.Step - Low.Step;

    public bool IsClosed => double.IsFinite(High.Step);

    public bool HasCollapsed => IsClosed && Width <= 4 * Rounding.Epsilon * High.Step;

    /// <summary>A rise in φ between ends whose slopes agree that it falls, far too large for them to explain: noise. Otherwise 0.</summary>
    public double Jump =>
        High.Value - Low.Value > -100 * Low.Slope * Width && Math.Abs(High.Slope - Low.Slope) <= -0.1 * Low.Slope
            ? High.Value - Low.Value
            : 0;

    public static Bracket From(in Line line) =>
        new(
            line.Origin,
            new Trial(double.PositiveInfinity, double.NaN, double.NaN),
            line.Origin,
            0,
            double.PositiveInfinity,
            double.PositiveInfinity
        );

    /// <summary>The end that a rejected trial replaces.</summary>
    public static End EndFor(in Trial trial, bool lowEnough) => lowEnough && trial.IsFinite && trial.Slope < 0 ? End.Low : End.High;

    public Bracket With(in Trial trial, End end) =>
        end == End.Neither
            ? this
            : new Bracket(
                end == End.Low ? trial : Low,
                end == End.Low ? High : trial,
                end == End.Low ? Low : Behind,
                Trials + 1,
                Width,
                LastWidth
            );

    /// <summary>
    /// After a rejected trial: the next one, or the end of the search. Differences of φ within <paramref name="noise"/> are not believed.
    /// </summary>
    public Move Reject(in Line line, in Trial trial, bool lowEnough, double noise)
    {
        var end = EndFor(trial, lowEnough);
        var (kind, step) = With(trial, end).Continue(line, noise);
        return new Move(kind, step, end);
    }

    private (MoveKind Kind, double Step) Continue(in Line line, double noise)
    {
        if (Low.Step >= line.MaxStep)
            return (MoveKind.Accept, Low.Step);
        if (Low.Step >= line.Horizon)
            return (Low.Value < line.Value ? MoveKind.Unbounded : MoveKind.Fail, Low.Step);
        if (Trials >= MaxTrials || HasCollapsed)
            return (double.IsNegativeInfinity(High.Value) && Low.Value < line.Value ? MoveKind.Unbounded : MoveKind.Fail, Low.Step);
        var step = IsClosed ? Inside(noise) : Math.Min(Beyond(noise), line.LongestStep);
        return step > 0 ? (MoveKind.Probe, step) : (MoveKind.Fail, 0);
    }

    private double Beyond(double noise)
    {
        // After a few trials the reach grows, so that a first guess wrong by many orders costs few of them.
        var reach = Low.Step * Math.ScaleB(8, Math.Clamp(2 * (Trials - 4), 0, 20));
        var secant = Models.Secant(Behind, Low);
        var cubic = Models.ValuesAreInformative(Behind, Low, noise) ? Models.Cubic(Behind, Low) : secant;
        if (!(secant > Low.Step))
            return cubic > 2 * Low.Step ? Math.Min(cubic, reach) : reach;
        if (Math.Abs(cubic - secant) <= 0.1 * secant)
            reach *= 100;
        var guess = cubic > Low.Step ? cubic : 2 * secant;
        return Math.Min(Math.Max(guess, Trials > 2 ? 2 * Low.Step : 0), reach);
    }

    private double Inside(double noise)
    {
        // The safeguard of Moré and Thuente: bisect unless two trials have cut the bracket by a third.
        if (!High.IsFinite || Width > 0.66 * OlderWidth)
            return Split();
        var step = Models.ValuesAreInformative(Low, High, noise) ? Models.Between(Low, High) : Models.Secant(Low, High);
        return step > Low.Step && step < High.Step ? step : Split();
    }

    /// <summary>Bisection, of the exponent while the ends are orders apart.</summary>
    private double Split() =>
        Low.Step == 0 ? Math.ScaleB(High.Step, -Math.Min(Trials + 1, 20))
        : High.Step > 8 * Low.Step ? Math.Sqrt(Low.Step) * Math.Sqrt(High.Step)
        : Low.Step + Width / 2;
}
