using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>How each pattern's hypotheses give its conclusion, in the words of a paper.</summary>
internal static class PatternText
{
    public static Reference Zoutendijk { get; } = new("zoutendijk", "Zoutendijk", "Nonlinear programming, computational methods");

    public static Typeset Liminf { get; } = new("liminf ‖g‖ = 0", @"$\liminf_{k\to\infty}\lVert g_k\rVert = 0$");

    public static Typeset Limit { get; } = new("lim ‖g‖ = 0", @"$\lim_{k\to\infty}\lVert g_k\rVert = 0$");

    public static Reference SolodovSvaiter { get; } =
        new("solodov-svaiter", "Solodov and Svaiter", "A globally convergent inexact Newton method for systems of monotone equations");

    /// <summary>How sufficient descent and either pattern make projection steps converge.</summary>
    public static FormattableString ToRoot(Pattern pattern)
    {
        FormattableString bounded =
            pattern == Pattern.Bounded
                ? $""
                : (FormattableString)
                    $"As {F("s")} tends to 0, from some step on {F("norm(dnew)")} is at most a constant plus {F("norm(d)/2")}, so it is bounded. ";
        return $"{bounded}Unless the first trial was taken, {F("alpha/c2")} was refused, so {F("alpha >= -c2*dot(g0,d)/((L + c1)*dot(d,d))")}. So {F("alpha")} stays away from 0, and by descent so does {F("norm(d)")}. That contradicts that {F("s")} tends to 0. So a subsequence of the points tends to a root, and as the distance to that never grows, all of them do.";
    }

    public static string Title(Pattern pattern) =>
        pattern switch
        {
            Pattern.DaiYuan or Pattern.SlopeRatio => "Dai and Yuan",
            Pattern.AlBaali => "Al-Baali",
            Pattern.BoundedDirection or Pattern.GradientRelated => "gradient-related directions",
            Pattern.Bounded => "bounded directions",
            Pattern.Contraction => "contraction",
            Pattern.DescentAlone => "descent alone",
            _ => "Gilbert and Nocedal",
        };

    public static Reference? Source(Pattern pattern) =>
        pattern switch
        {
            Pattern.DaiYuan or Pattern.SlopeRatio => new(
                "dai-yuan",
                "Dai and Yuan",
                "A nonlinear conjugate gradient method with a strong global convergence property"
            ),
            Pattern.AlBaali => new(
                "al-baali",
                "Al-Baali",
                "Descent property and global convergence of the Fletcher-Reeves method with inexact line search"
            ),
            Pattern.Contraction => new(
                "zhang-zhou-li",
                "Zhang, Zhou and Li",
                "A descent modified Polak-Ribière-Polyak conjugate gradient method and its global convergence"
            ),
            Pattern.DescentAlone => new(
                "dai-et-al",
                "Dai, Han, Liu, Sun, Yin and Yuan",
                "Convergence properties of nonlinear conjugate gradient methods"
            ),
            Pattern.GilbertNocedal or Pattern.PropertyStar => new(
                "gilbert-nocedal",
                "Gilbert and Nocedal",
                "Global convergence properties of conjugate gradient methods for optimization"
            ),
            _ => null,
        };

    /// <summary>What the search gives, once its goal is shown.</summary>
    public static FormattableString Sum(Theorem theorem)
    {
        Typeset sum = new("Σ (g₀ᵀd)²/‖d‖² < ∞", @"$\sum_k (g_k^{\top} d_k)^2/\lVert d_k\rVert^2 < \infty$");
        Typeset least = new(
            "Σ min(−g₀ᵀd, (g₀ᵀd)²/‖d‖²) < ∞",
            @"$\sum_k \min\{-g_k^{\top} d_k, (g_k^{\top} d_k)^2/\lVert d_k\rVert^2\} < \infty$"
        );
        return Convergence.CitedConstant(theorem.Steps) is not null
                ? (FormattableString)$"Every direction descends, so by the lemma of {Zoutendijk.Citation}, {sum}."
            : theorem.Steps == StepKind.Backtracking
                ? (FormattableString)$"A full step has {F("f0 - f >= -c1*dot(g0,d)")}, and {F("f")} is bounded below, so {least}."
            : $"As {F("f")} falls and is bounded below, {sum}, as in the lemma of {Zoutendijk.Citation}.";
    }

    public static FormattableString Conclusion(Convergence pattern)
    {
        var by = Source(pattern.Pattern)?.Citation;
        var z = F("dot(g,dnew)^2/dot(dnew,dnew)");
        var g = F("norm(g)");
        var d = F("norm(dnew)");
        FormattableString diverges =
            $"Were {g} bounded away from 0, the inverse of {z} would then grow at most linearly, and the sum would diverge ({by}).";
        return pattern.Pattern switch
        {
            Pattern.SlopeRatio =>
                $"Squaring {F("dnew + g == beta*d")} gives {F("dot(dnew,dnew) == beta^2*dot(d,d) - 2*dot(g,dnew) - dot(g,g)")}. Divide by {F("dot(g,dnew)^2")}, use the bound on {F("beta")} and complete the square: {F("dot(dnew,dnew)/dot(g,dnew)^2 <= dot(d,d)/dot(g0,d)^2 + 1/dot(g,g)")}. {diverges}",
            Pattern.DaiYuan or Pattern.AlBaali => diverges,
            Pattern.BoundedDirection or Pattern.GradientRelated =>
                $"So each term of the sum is at least a constant times {F("dot(g,g)")}, which therefore tends to 0.",
            Pattern.Bounded => $"So the terms of the sum stay away from 0, which is a contradiction.",
            Pattern.Contraction =>
                $"The decreases have a finite sum, so {F("s")} tends to 0, and from some step on {d} is at most a constant plus {F("norm(d)/2")}. So it is bounded, and the terms of the sum stay away from 0, which is a contradiction ({by}).",
            Pattern.DescentAlone =>
                $"Now {F("dot(g,g) == beta*dot(g,d) - dot(g,dnew)")}, and {F("abs(beta)*norm(d) <= norm(dnew) + norm(g)")} is bounded. So {F("dot(g,g)")} is at most a constant times {F("abs(dot(g0,d))/norm(d) + abs(dot(g,dnew))/norm(dnew)")}, which tends to 0 with the terms of the sum. That is a contradiction ({by}).",
            _ =>
                $"So {F("dnew == w + b*d")}, where {F("w")} is bounded and {F("b")} lies between 0 and a constant times {F("norm(s)")}. This is Property (*) of {by}, whose argument applies: the sum of {F("1/dot(dnew,dnew)")} is finite, so unit directions change slowly; so the steps of any long window add up to at most twice the level set's diameter; so the product of the {F("b")} over it is small, and {d} is bounded. Then that sum is infinite, which is a contradiction.",
        };
    }

    private static Syntax F(string formula) => Parser.Parse(formula);
}
