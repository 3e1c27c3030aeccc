using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using static System.FormattableString;

namespace CgFunctional;

/// <summary>A step that a line search accepted.</summary>
/// <param name="Step">α.</param>
/// <param name="Value">φ(α).</param>
/// <param name="Slope">φ′(α).</param>
/// <param name="Conditions">What the step met.</param>
/// <param name="Trials">Evaluations of φ, not counting φ(0).</param>
public readonly record struct AcceptedStep(double Step, double Value, double Slope, StepConditions Conditions, int Trials);

/// <summary>
/// How far to go along a direction. A search sees only φ(α) = f(x + α·d) and φ′, and backs off where they are not finite. Immutable.
/// </summary>
public abstract class LineSearch
{
    private protected LineSearch(string name, double c1, double c2, bool hasCurvature = true)
    {
        Require.That(c1 is > 0 and < 1, $"c1 must lie between 0 and 1, but is {c1}.", nameof(c1));
        Require.That((c2 > c1 && c2 < 1) || !hasCurvature, $"c2 must lie between c1 = {c1} and 1, but is {c2}.", nameof(c2));
        Require.That(c2 is > 0 and < 1, $"c2 must lie between 0 and 1, but is {c2}.", nameof(c2));
        Name = name;
        C1 = c1;
        C2 = c2;
    }

    /// <summary>The name that <c>--line-search</c> takes.</summary>
    public string Name { get; }

    /// <summary>The constant of the sufficient-decrease condition.</summary>
    public double C1 { get; }

    /// <summary>The constant of the curvature condition, which the Armijo and exact searches only record.</summary>
    public double C2 { get; }

    /// <summary>The third constant, of the searches that have one.</summary>
    internal virtual double C3 => double.NaN;

    internal StepTest? Condition { get; private set; }

    private protected virtual string Constants => Invariant($"c1={C1} c2={C2}");

    /// <summary>Evaluations of the budget that the search leaves unspent.</summary>
    internal virtual int CallsInHand => 0;

    /// <summary>Sufficient decrease, and φ′(α) ≥ c2·φ′(0).</summary>
    public static LineSearch Wolfe(double c1 = 1e-4, double c2 = 0.1) => new WolfeSearch("wolfe", c1, c2, StepConditions.Curvature);

    /// <summary>Sufficient decrease, and |φ′(α)| ≤ c2·|φ′(0)|.</summary>
    public static LineSearch StrongWolfe(double c1 = 1e-4, double c2 = 0.1) =>
        new WolfeSearch("strong-wolfe", c1, c2, StepConditions.StrongCurvature);

    /// <summary>
    /// The Wolfe conditions, or Hager and Zhang's approximation of them, which works on where differences of f are lost to rounding. c1
    /// &lt; 1/2.
    /// </summary>
    public static LineSearch ApproximateWolfe(double c1 = 0.1, double c2 = 0.9) => new ApproximateWolfeSearch(c1, c2);

    /// <summary>Backtracking to sufficient decrease.</summary>
    public static LineSearch Armijo(double c1 = 1e-4) => new ArmijoSearch(c1);

    /// <summary>The first of the steps 1, ρ, ρ², ... that has sufficient decrease. ρ is its <see cref="C2"/>.</summary>
    public static LineSearch Backtracking(double c1 = 1e-4, double rho = 0.5) => new BacktrackingSearch(c1, rho);

    /// <summary>Sufficient decrease, and φ(α) ≥ φ(0) + (1 − c1)·α·φ′(0). c1 &lt; 1/2.</summary>
    public static LineSearch Goldstein(double c1 = 0.25) => new GoldsteinSearch(c1);

    /// <summary>Sufficient decrease, and c2·φ′(0) ≤ φ′(α) ≤ −c3·φ′(0).</summary>
    public static LineSearch GeneralizedWolfe(double c1 = 1e-4, double c2 = 0.1, double c3 = 0.5) => new GeneralizedWolfeSearch(c1, c2, c3);

    /// <summary>Backtracking to sufficient decrease from the largest of the last <paramref name="window"/> values of f.</summary>
    public static LineSearch GrippoLamparielloLucidi(double c1 = 1e-4, int window = 10) => new LargestRecentSearch(c1, window);

    /// <summary>
    /// The Wolfe conditions, with decrease from a mean of all values of f so far, whose weights fade by <paramref name="eta"/>.
    /// </summary>
    public static LineSearch ZhangHager(double c1 = 1e-4, double c2 = 0.1, double eta = 0.85) => new FadingMeanSearch(c1, c2, eta);

    /// <summary>A local minimizer of φ, to rounding.</summary>
    public static LineSearch Exact() => new ExactSearch();

    /// <summary>
    /// The default method's search: approximate Wolfe, except that on a line shown to be quadratic it moves to the minimizer
    /// with an interpolated gradient in place of an evaluation. Such steps are marked, and never decide convergence. c1 &lt; 1/2.
    /// </summary>
    public static LineSearch Adaptive(double c1 = 1e-4, double c2 = 0.9) => new AdaptiveSearch(c1, c2);

    /// <summary>Searches a function of one variable. Returns null if φ′(0) is not negative or no step meets the conditions.</summary>
    public AcceptedStep? Search(Func<double, (double Value, double Slope)> phi, double firstStep = 1)
    {
        ArgumentNullException.ThrowIfNull(phi);
        Require.That(
            firstStep > 0 && double.IsFinite(firstStep),
            $"The first step must be positive and finite, but is {firstStep}.",
            nameof(firstStep)
        );
        var (value, slope) = phi(0);
        var line = new Line(value, slope) { Interpolation = InterpolationState.Off };
        if (!line.Origin.IsFinite || slope >= 0)
            return null;
        var move = Start(line, firstStep);
        var bracket = Bracket.From(line);
        for (var trials = 1; move.Kind == MoveKind.Probe; trials++)
        {
            (value, slope) = phi(move.Step);
            var trial = new Trial(move.Step, value, slope);
            move = Next(line, bracket, trial);
            bracket = bracket.With(trial, move.Replaced);
            if (move.Kind == MoveKind.Accept)
                return new AcceptedStep(trial.Step, value, slope, ConditionsMet(line, trial), trials);
        }

        return null;
    }

    /// <summary>The name and the constants, and any further condition.</summary>
    public override string ToString() =>
        (Constants.Length == 0 ? Name : $"{Name} ({Constants})") + (Condition is null ? "" : $" with {Condition.Text}");

    /// <summary>This search, taking only steps that also meet a condition.</summary>
    internal LineSearch Accepting(StepTest condition)
    {
        var copy = (LineSearch)MemberwiseClone();
        copy.Condition = condition;
        return copy;
    }

    /// <summary>What a nonmonotone search knows of f after a step from <paramref name="before"/> to <paramref name="value"/>.</summary>
    internal virtual Baseline? Remember(Baseline? known, double before, double value) => null;

    internal virtual Move Start(in Line line, double firstStep) => Move.Probe(firstStep);

    /// <summary>The pure transition: the state and one trial in; the next trial, a step or a failure out.</summary>
    internal abstract Move Next(in Line line, in Bracket bracket, in Trial trial);

    internal virtual StepConditions ConditionsMet(in Line line, in Trial trial)
    {
        var curvature = trial.Slope >= C2 * line.Slope;
        return (Decreases(line, trial) ? StepConditions.Armijo : 0)
            | (curvature ? StepConditions.Curvature : 0)
            | (Math.Abs(trial.Slope) <= -C2 * line.Slope ? StepConditions.StrongCurvature : 0)
            | (trial.Step >= line.MaxStep ? StepConditions.Capped : 0);
    }

    private protected bool Decreases(in Line line, in Trial trial) => trial.Value <= line.Reference + C1 * trial.Step * line.Slope;

    private protected static Move Accept(in Trial trial) => new(MoveKind.Accept, trial.Step);
}
