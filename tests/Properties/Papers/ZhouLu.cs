using static CgFunctional.Lab.Rounded;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>
/// Zhou and Lu, "The global convergence of modified DY conjugate gradient methods under the Wolfe line search".
/// Their δ and σ are c1 and c2.
/// </summary>
[Lemmas]
public class ZhouLu
{
    /// <summary>Eq. 4.</summary>
    internal Rule Mdy { get; init; } = Rules.Mdy;

    /// <summary>Eq. 5.</summary>
    internal Func<double, Rule> Dhs { get; init; } = Rules.Dhs;

    /// <summary>Eq. 6.</summary>
    internal Rule Zdy1 { get; init; } = Rules.Zdy1;

    /// <summary>Eq. 7.</summary>
    internal Func<double, Rule> Zdy2 { get; init; } = Rules.Zdy2;

    [Property, Claim("mdy.descent")]
    public Property Section_1_MDY_descends(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps.Of(Mdy, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) < 0);

    [Property, Claim("dhs.sufficient-descent")]
    public Property Section_1_DHS_descends_sufficiently(SmoothFunction f, Wolfe wolfe, Above1 mu) =>
        SolverSteps.Of(Dhs(mu), wolfe.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 1 / mu) * s.G.Squared);

    [Property]
    public Property Eqs_8_and_9_each_step_meets_the_Wolfe_conditions(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps
            .Of(Zdy1, wolfe.Search, f)
            .All(s => s.F <= s.F0 + wolfe.C1 * s.Alpha * s.G0.Dot(s.D) && s.G.Dot(s.D) >= wolfe.C2 * s.G0.Dot(s.D));

    [Property, Claim("zdy1.descent")]
    public Property Lemma_1_ZDY1_descends(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps.Of(Zdy1, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) < 0);

    [Property, Claim("zdy1.beta-bounds")]
    public Property Lemma_2_beta_is_at_most_the_ratio_of_slopes(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps.Of(Zdy1, wolfe.Search, f).All(s => 0 <= s.Beta && s.Beta <= s.G.Dot(s.Dnew) / s.G0.Dot(s.D));

    [Property, Claim("wolfe.zoutendijk")]
    public Property Lemma_3_Zoutendijks_sum_is_bounded(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps.Of(Zdy1, wolfe.Search, f).All(s => Zoutendijk.Sum(s) <= Zoutendijk.Limit(s, f, wolfe));

    /// <summary>The inequality from which, with Lemma 3, the proof draws liminf ‖g‖ = 0.</summary>
    [Property, Claim("zdy1.convergence")]
    public Property Theorem_1_directions_grow_slowly(SmoothFunction f, Wolfe wolfe) =>
        SolverSteps.Of(Zdy1, wolfe.Search, f).All(s => s.Dnew.Squared / Square(s.G.Dot(s.Dnew)) <= Zoutendijk.Reciprocals(s));

    [Property, Claim("zdy2.sufficient-descent")]
    public Property Lemma_4_ZDY2_descends_sufficiently(SmoothFunction f, Wolfe wolfe, Above2 mu) =>
        SolverSteps.Of(Zdy2(mu), wolfe.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 2 / mu) * s.G.Squared);

    /// <summary>The paper says that Lemma 4 needs no line search. Its proof needs d·y > 0.</summary>
    [Fact, Claim("zdy2.any-search")]
    public void Lemma_4_is_false_without_the_Wolfe_conditions() =>
        Refutation.AssertPlain(
            (SmoothFunction f, AnySearch any, Above2 mu) =>
                SolverSteps.Of(Zdy2(mu), any.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 2 / mu) * s.G.Squared)
        );

    [Property, Claim("zdy2.property-star")]
    public Property Lemma_5_beta_is_small_when_the_gradient_changes_little(SmoothFunction f, Wolfe wolfe, Above2 mu) =>
        SolverSteps.Of(Zdy2(mu), wolfe.Search, f).All(s => 0 <= s.Beta && s.Beta <= 2 * s.G.Norm * s.Y.Norm / s.D.Dot(s.Y));

    [Property, Claim("zdy2.property-star")]
    public Property Eq_17_the_denominator_is_bounded_below(SmoothFunction f, Wolfe wolfe, Above2 mu) =>
        SolverSteps.Of(Zdy2(mu), wolfe.Search, f).All(s => s.D.Dot(s.Y) >= (1 - wolfe.C2) * (1 - 2 / mu) * s.G0.Squared);
}
