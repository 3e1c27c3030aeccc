namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// How far recent lines have shown f to be quadratic. It is the adaptive search's memory from one line to the next. Every line and move
/// carries a copy, so it is packed into one register's width.
/// </summary>
internal readonly record struct InterpolationState
{
    private readonly double fall;
    private readonly int credit;
    private readonly sbyte allowed;
    private readonly byte streak;
    private readonly sbyte uncheckedSteps;
    private readonly Marks marks;

    public InterpolationState(int Streak, int Unchecked, bool IsOff, bool IsEstimate)
    {
        this.Streak = Streak;
        this.Unchecked = Unchecked;
        this.IsOff = IsOff;
        this.IsEstimate = IsEstimate;
    }

    [Flags]
    private enum Marks : byte
    {
        Off = 1,
        Estimate = 2,
        GradientExact = 4,
        WasEstimate = 8,
    }

    public static InterpolationState Off => new(0, 0, IsOff: true, IsEstimate: false);

    /// <summary>Checks passed in a row, counted further than any search looks.</summary>
    public int Streak
    {
        get => streak;
        init => streak = (byte)Math.Min(value, byte.MaxValue);
    }

    /// <summary>Steps that may be interpolated before the next check.</summary>
    public int Unchecked
    {
        get => uncheckedSteps;
        init => uncheckedSteps = (sbyte)value;
    }

    /// <summary>An interpolated point once proved worse than the best one, so there will be no more.</summary>
    public bool IsOff
    {
        get => marks.HasFlag(Marks.Off);
        init => marks = With(marks, Marks.Off, value);
    }

    /// <summary>The current value was interpolated, not evaluated; and the gradient too, unless it is marked exact.</summary>
    public bool IsEstimate
    {
        get => marks.HasFlag(Marks.Estimate);
        init => marks = With(marks, Marks.Estimate, value);
    }

    public bool IsGradientExact
    {
        get => marks.HasFlag(Marks.GradientExact);
        init => marks = With(marks, Marks.GradientExact, value);
    }

    /// <summary>The value before the last step was an estimate.</summary>
    public bool WasEstimate
    {
        get => marks.HasFlag(Marks.WasEstimate);
        init => marks = With(marks, Marks.WasEstimate, value);
    }

    public SlopeSteps SlopeSteps
    {
        get => new(credit, allowed, fall);
        init
        {
            credit = value.Credit;
            allowed = (sbyte)value.Allowed;
            fall = value.Fall;
        }
    }

    // A record prints its public properties, so one of its own type would be printed without end.

    /// <summary>With the evidence forgotten.</summary>
    internal InterpolationState Unproven => this with { Streak = 0, Unchecked = 0, SlopeSteps = new(0, 0, SlopeSteps.Fall) };

    /// <summary>With the current point evaluated.</summary>
    internal InterpolationState Evaluated =>
        this with
        {
            IsEstimate = false,
            IsGradientExact = false,
            SlopeSteps = SlopeSteps with { Fall = 0 },
        };

    private static Marks With(Marks marks, Marks mark, bool isSet) => isSet ? marks | mark : marks & ~mark;
}

/// <summary>
/// Quasi-Newton steps are nearly always accepted, so while the trapezoid rule predicts f roughly, they are taken on the slope alone.
/// </summary>
/// <param name="Credit">Two for each prediction that came true, halved by each that did not.</param>
/// <param name="Allowed">Steps that may be taken before f is evaluated again.</param>
/// <param name="Fall">The decrease predicted since it last was.</param>
internal readonly record struct SlopeSteps(int Credit, int Allowed, double Fall)
{
    private const int MostInARow = 8;

    /// <summary>How far a prediction may miss, as a fraction of itself.</summary>
    private const double Tolerance = 0.3;

    /// <summary>How far the current value may be out.</summary>
    public double ValueError => Tolerance * Fall;

    public SlopeSteps After(double fall) => new(Credit, Allowed - 1, Fall + fall);

    internal SlopeSteps Failed => new(Credit / 2, 0, 0);

    /// <summary>After an evaluation that differs by <paramref name="defect"/> from a predicted fall.</summary>
    public SlopeSteps Checked(double fall, double defect) =>
        defect <= Tolerance * (Fall + fall) ? new(Credit + 2, Math.Min(Credit + 2, MostInARow), 0) : Failed;
}
