using static CgFunctional.Lab.Rounded;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>Han, Zhang and Wang, "A new hybrid conjugate gradient algorithm". Their δ and σ are c1 and c2.</summary>
[Lemmas]
public class HanZhangWang
{
    /// <summary>The introduction's first improved rule.</summary>
    internal Func<double, double, double, Rule> Vfr { get; init; } = Rules.Vfr;

    /// <summary>Eq. 6.</summary>
    internal Rule Ywh { get; init; } = Rules.Ywh;

    /// <summary>Eq. 7.</summary>
    internal Func<double, Rule> Dprp { get; init; } = Rules.Dprp;

    /// <summary>Eq. 8.</summary>
    internal Func<double, Rule> Hzw { get; init; } = Rules.Hzw;

    [Property, Claim("vfr.sufficient-descent")]
    public Property Introduction_VFR_descends_sufficiently(SmoothFunction f, AnySearch any, Above0 mu1, Above0 excess, Above0 mu3)
    {
        var mu2 = mu1 + excess;
        return SolverSteps.Of(Vfr(mu1, mu2, mu3), any.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - mu1 / mu2) * s.G.Squared);
    }

    [Property, Claim("ywh.sufficient-descent")]
    public Property Eq_6_YWH_descends_sufficiently(SmoothFunction f, StrongWolfeBelowThird wolfe) =>
        SolverSteps.Of(Ywh, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 3 * wolfe.C2) / (1 - wolfe.C2) * s.G.Squared);

    [Property, Claim("dprp.sufficient-descent")]
    public Property Eq_7_DPRP_descends_sufficiently(SmoothFunction f, AnySearch any, Above1 mu) =>
        SolverSteps.Of(Dprp(mu), any.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 1 / mu) * s.G.Squared);

    [Property, Claim("hzw.beta-bounds")]
    public Property Lemma_1_beta_lies_between_0_and_Fletcher_and_Reeves(SmoothFunction f, AnySearch any, Above1 u) =>
        SolverSteps.Of(Hzw(u), any.Search, f).All(s => 0 <= s.Beta && s.Beta <= s.G.Squared / s.G0.Squared);

    [Property, Claim("hzw.sufficient-descent")]
    public Property Lemma_2_HZW_descends_sufficiently(SmoothFunction f, AnySearch any, Above1 u) =>
        SolverSteps.Of(Hzw(u), any.Search, f).All(s => s.G.Dot(s.Dnew) <= -(1 - 1 / u) * s.G.Squared);

    [Property, Claim("wolfe.zoutendijk")]
    public Property Lemma_3_Zoutendijks_sum_is_bounded(SmoothFunction f, Wolfe wolfe, Above1 u) =>
        SolverSteps.Of(Hzw(u), wolfe.Search, f).All(s => Zoutendijk.Sum(s) <= Zoutendijk.Limit(s, f, wolfe));

    /// <summary>Eq. 21, from which, with Lemma 3, the proof draws liminf ‖g‖ = 0.</summary>
    [Property, Claim("hzw.convergence")]
    public Property Theorem_1_directions_grow_slowly(SmoothFunction f, AnySearch any, Above1 u) =>
        SolverSteps.Of(Hzw(u), any.Search, f).All(s => s.Dnew.Squared / Square(s.G.Squared) <= (u + 2) / u * Zoutendijk.Reciprocals(s));
}
