using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Pure.Ground;
using static System.FormattableString;

namespace CgFunctional.Lab.Claims;

internal enum StepKind
{
    Any,
    Armijo,
    Wolfe,
    StrongWolfe,
    ApproximateWolfe,
    Exact,
    Backtracking,

    /// <summary>The step of Solodov and Svaiter for monotone equations, with F as g. The new point is not x + α·d.</summary>
    Projection,
}

/// <summary>What a lemma assumes of every step. All kinds but <see cref="StepKind.Any"/> assume a descent direction too.</summary>
internal sealed record Hypothesis(StepKind Kind, double C1, double C2)
{
    public const string MeaningOfArmijo =
        "In a claim, 'armijo' means any step with sufficient decrease, however short: not only those that backtracking would take.";

    public static Hypothesis AnyStep { get; } = new(StepKind.Any, 1e-4, 0.9);

    public static Hypothesis Projection { get; } = new(StepKind.Projection, 1e-4, 0.5);

    /// <summary>What a search such as Goldstein's adds to the conditions of its kind, in the formula language.</summary>
    public string? Own { get; init; }

    /// <summary>What the user adds.</summary>
    public string? Accepted { get; init; }

    public string? Given => Both(Own, Accepted);

    /// <summary>A real search whose steps meet the hypothesis.</summary>
    public LineSearch Search { get; } =
        Kind switch
        {
            StepKind.Wolfe => LineSearch.Wolfe(C1, C2),
            StepKind.StrongWolfe => LineSearch.StrongWolfe(C1, C2),
            StepKind.ApproximateWolfe => LineSearch.ApproximateWolfe(C1, C2),
            StepKind.Exact => LineSearch.Exact(),
            StepKind.Backtracking or StepKind.Projection => LineSearch.Backtracking(C1, C2),
            _ => LineSearch.Armijo(C1),
        };

    /// <summary>Whether a search's steps are those that meet some condition on one step.</summary>
    public static bool Exists(LineSearch search) => search.Name is not ("adaptive" or "gll" or "zhang-hager");

    public static Hypothesis Of(LineSearch search)
    {
        var (kind, given) = search.Name switch
        {
            "armijo" => (StepKind.Armijo, null),
            "backtracking" => (StepKind.Backtracking, null),
            "goldstein" => (StepKind.Armijo, "f >= f0 + (1 - c1)*alpha*dot(g0,d)"),
            "wolfe" => (StepKind.Wolfe, null),
            "generalized-wolfe" => (StepKind.Wolfe, $"dot(g,d) <= -{Files.Numbers.Write(search.C3)}*dot(g0,d)"),
            "strong-wolfe" => (StepKind.StrongWolfe, null),
            "approximate-wolfe" => (StepKind.ApproximateWolfe, null),
            "exact" => (StepKind.Exact, (string?)null),
            "adaptive" => throw new InputException(
                $"The {search.Name} search takes interpolated steps, which no lemma speaks of. Check claims under approximate-wolfe."
            ),
            _ => throw new InputException(
                $"The {search.Name} search depends on all earlier values of f. State what your lemma needs of a step with --line-search any and --accept."
            ),
        };
        return new Hypothesis(kind, search.C1, search.C2) { Own = given }.With(search.Condition?.Text);
    }

    public Hypothesis With(string? condition) => this with { Accepted = Both(Accepted, condition) };

    public static string? Both(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"({first}) and ({second})";

    /// <summary>The search's own conditions if Zoutendijk's sum follows from them, and otherwise Wolfe's with its constants.</summary>
    public static Hypothesis ForConvergence(LineSearch search) =>
        search.Name is "wolfe" or "strong-wolfe" or "generalized-wolfe" or "goldstein" or "exact" or "backtracking"
            ? Of(search)
            : new Hypothesis(StepKind.Wolfe, search.C1, search.C2).With(search.Condition?.Text);

    /// <summary>
    /// Whether a step qualifies, as a truth value. That a step is stationary, or the first that backtracking reaches, is shown where it is
    /// found.
    /// </summary>
    public T Admits<T>(T alpha, T value0, T slope0, T value, T slope)
        where T : struct, IReal<T>
    {
        static T AtMost(T a, T b) => T.Apply(Op.LessOrEqual, a, b);
        static T Both(T a, T b) => T.Apply(Op.And, a, b);
        T zero = T.From(0);
        T c1 = T.From(C1);
        T c2 = T.From(C2);
        T forward = T.Apply(Op.Less, zero, alpha);
        if (Kind == StepKind.Any)
            return forward;
        T decrease = AtMost(value, value0 + c1 * alpha * slope0);
        T curvature = AtMost(c2 * slope0, slope);
        return Both(
            Both(forward, T.Apply(Op.Less, slope0, zero)),
            Kind switch
            {
                StepKind.Armijo or StepKind.Backtracking => decrease,
                StepKind.Projection => forward,
                StepKind.Wolfe => Both(decrease, curvature),
                StepKind.StrongWolfe => Both(Both(decrease, curvature), AtMost(slope, zero - c2 * slope0)),
                StepKind.ApproximateWolfe => Both(
                    curvature,
                    T.Apply(
                        Op.Or,
                        decrease,
                        Both(AtMost(slope, (c1 + c1 - T.From(1)) * slope0), AtMost(value, value0 + T.From(1e-6) * T.Apply(Op.Abs, value0)))
                    )
                ),
                _ => AtMost(value, value0),
            }
        );
    }

    public string Name =>
        Kind switch
        {
            StepKind.Any => "any step",
            StepKind.StrongWolfe => "strong Wolfe",
            StepKind.ApproximateWolfe => "approximate Wolfe",
            StepKind.Exact => "exact steps",
            StepKind.Backtracking => "backtracking from 1 by the factor c2",
            StepKind.Projection => "projection steps",
            _ => Kind.ToString(),
        };

    public FormattableString InWords
    {
        get
        {
            Syntax[] constants = [Words.Equation("c1", C1), Words.Equation("c2", C2)];
            var listed = constants.Take(
                Kind switch
                {
                    StepKind.Any or StepKind.Exact => 0,
                    StepKind.Armijo or StepKind.Projection => 1,
                    _ => 2,
                }
            );
            return Words.Join(", ", [Name, .. listed, .. Given is null ? [] : new FormattableString[] { $"with {Parser.Parse(Given)}" }]);
        }
    }

    public override string ToString() =>
        Kind switch
        {
            StepKind.Any or StepKind.Exact => Name,
            StepKind.Armijo or StepKind.Projection => Invariant($"{Name}, c1 = {C1}"),
            _ => Invariant($"{Name}, c1 = {C1}, c2 = {C2}"),
        } + (Given is null ? "" : $", with {Given}");

    /// <summary>Equations have no f, and the claims' language has no F at the trial point.</summary>
    public static void RequireAboutEquations(IEnumerable<Syntax> formulas, FunctionClass functions)
    {
        if (
            functions != FunctionClass.Smooth
            || formulas.Any(formula => formula.Mentions("f", "f0", "ffirst", "fmin", "m", Vocabulary.TrialValue, Vocabulary.Move))
        )
        {
            throw new InputException(
                $"Under projection steps, a claim and its rule cannot use f, m, {Vocabulary.TrialValue}, {Vocabulary.Move} or --functions."
            );
        }
    }
}
