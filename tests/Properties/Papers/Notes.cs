using static CgFunctional.Lab.Rounded;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>The study notes on a textbook's chapter about conjugate gradients, by their numbers. Their p is our d.</summary>
[Lemmas]
public class Notes
{
    /// <summary>5.41.</summary>
    internal Rule Fr { get; init; } = Rules.Fr;

    /// <summary>5.45.</summary>
    internal Rule PrpPlus { get; init; } = Rules.PrpPlus;

    /// <summary>5.48.</summary>
    internal Rule FrPrp { get; init; } = Rules.FrPrp;

    /// <summary>5.49.</summary>
    internal Rule Dy { get; init; } = Rules.Dy;

    /// <summary>5.50.</summary>
    internal Rule Hz { get; init; } = Rules.Hz;

    /// <summary>The rules that the sources say are linear CG on a quadratic.</summary>
    internal Rule[] Equivalent { get; init; } =
    [Rules.Fr, Rules.Prp, Rules.Hs, Rules.Dy, Rules.Cd, Rules.Ls, Rules.Hz, Rules.Ywh, Rules.Mdy, Rules.Zdy1];

    /// <summary>Linear CG takes exact steps with β = ‖g‖²/‖g0‖², so a rule that has that β has its iterates.</summary>
    [Property, Claim("quadratic.equivalence")]
    public Property After_5_44_with_exact_steps_on_a_quadratic_the_rules_are_linear_CG(MildQuadratic quadratic) =>
        Equivalent
            .Select(rule =>
                SolverSteps
                    .Of(rule, LineSearch.Exact(), quadratic.F, maxSteps: 4)
                    .All(s => s.Beta <= s.G.Squared / s.G0.Squared && s.Beta >= s.G.Squared / s.G0.Squared, $"{rule} has linear CG's beta")
            )
            .Aggregate((all, next) => all.And(next));

    [Property]
    public Property Eq_5_45_PRP_plus_is_not_negative(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps.Of(PrpPlus, wolfe.Search, f).All(s => s.Beta >= 0);

    /// <summary>A step that overshoots the minimizer leaves β positive and g·d positive.</summary>
    [Fact, Claim("prp+.descent")]
    public void After_5_45_that_PRP_plus_descends_is_false() =>
        Refutation.AssertPlain(
            (SmoothFunction f, StrongWolfeBelowHalf wolfe) => SolverSteps.Of(PrpPlus, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) < 0)
        );

    [Property]
    public Property Eq_5_47_FR_PRP_is_within_Fletcher_and_Reeves(SmoothFunction f, AnySearch any) =>
        SolverSteps.Of(FrPrp, any.Search, f).All(s => Abs(s.Beta) <= s.G.Squared / s.G0.Squared);

    [Property, Claim("dy.descent")]
    public Property Eq_5_49_DY_descends(SmoothFunction f, Wolfe wolfe) => SolverSteps.Of(Dy, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) < 0);

    /// <summary>The Notes claim descent. The constant is Hager and Zhang's.</summary>
    [Property, Claim("hz.sufficient-descent")]
    public Property Eq_5_50_HZ_descends_sufficiently(SmoothFunction f, AnySearch any) =>
        SolverSteps.Of(Hz, any.Search, f).Where(s => Abs(s.D.Dot(s.Y)) > 0).All(s => s.G.Dot(s.Dnew) <= -7.0 / 8 * s.G.Squared);

    [Property, Claim("fr.descent-bounds")]
    public Property Lemma_5_6_the_slope_of_FR_is_bounded(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps.Of(Fr, wolfe.Search, f).All(s => IsWithin_5_53(s.G.Dot(s.Dnew) / s.G.Squared, wolfe.C2));

    [Property, Claim("fr-prp.descent-bounds")]
    public Property Lemma_5_6_holds_for_FR_PRP(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps.Of(FrPrp, wolfe.Search, f).All(s => IsWithin_5_53(s.G.Dot(s.Dnew) / s.G.Squared, wolfe.C2));

    /// <summary>The Notes divide by ‖dnew‖².</summary>
    [Fact, Claim("fr.descent-bounds-as-printed")]
    public void Lemma_5_6_as_printed_is_false() =>
        Refutation.AssertPlain(
            (SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
                SolverSteps.Of(Fr, wolfe.Search, f).All(s => IsWithin_5_53(s.G.Dot(s.Dnew) / s.Dnew.Squared, wolfe.C2))
        );

    [Property, Claim("fr.descent-bounds")]
    public Property Eq_5_57_the_angle_of_FR_is_bounded(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps
            .Of(Fr, wolfe.Search, f)
            .All(s =>
            {
                var cosine = -s.G.Dot(s.Dnew) / (s.G.Norm * s.Dnew.Norm);
                var ratio = s.G.Norm / s.Dnew.Norm;
                return (1 - 2 * wolfe.C2) / (1 - wolfe.C2) * ratio <= cosine && cosine <= 1 / (1 - wolfe.C2) * ratio;
            });

    [Property, Claim("wolfe.zoutendijk")]
    public Property Eq_5_60_Zoutendijks_sum_is_bounded_for_any_rule(SmoothFunction f, Wolfe wolfe, Rule rule) =>
        SolverSteps.Of(rule, wolfe.Search, f).All(s => Zoutendijk.Sum(s) <= Zoutendijk.Limit(s, f, wolfe));

    /// <summary>5.67, from which, with 5.60, the proof draws liminf ‖g‖ = 0.</summary>
    [Property, Claim("fr.convergence")]
    public Property Theorem_5_7_directions_of_FR_grow_slowly(SmoothFunction f, StrongWolfeBelowHalf wolfe) =>
        SolverSteps
            .Of(Fr, wolfe.Search, f)
            .All(s => s.Dnew.Squared <= (1 + wolfe.C2) / (1 - wolfe.C2) * Square(s.G.Squared) * Zoutendijk.Reciprocals(s));

    private static Relation IsWithin_5_53(Rounded ratio, double c2) => -1 / (1 - c2) <= ratio && ratio <= (2 * c2 - 1) / (1 - c2);
}
