using static System.Math;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>With one sign or constant changed in a source's rule, one of its lemmas fails, and shrinks to a plain function.</summary>
public class AlteredRuleTests
{
    [Fact]
    public void MDY_with_a_plus() =>
        Refutation.AssertPlain(new ZhouLu { Mdy = Beta(p => (p.GG + p.GD * p.GD / p.DD) / p.DY) }.Section_1_MDY_descends);

    [Fact]
    public void DHS_with_a_minus() =>
        Refutation.AssertPlain(
            new ZhouLu { Dhs = mu => Beta(p => (p.GG - p.Q * Abs(p.GG0)) / (p.DY - mu * Abs(p.GD))) }.Section_1_DHS_descends_sufficiently
        );

    [Fact]
    public void ZDY1_with_a_plus() =>
        Refutation.AssertPlain(
            new ZhouLu { Zdy1 = Beta(p => (p.GG + p.GG0 * p.GG0 / p.G0G0) / p.DY) }.Lemma_2_beta_is_at_most_the_ratio_of_slopes
        );

    [Fact]
    public void ZDY2_with_half_its_mu() =>
        Refutation.AssertPlain(
            new ZhouLu { Zdy2 = mu => Beta(p => (p.GG - p.Q * p.GG0) / (mu / 2 * p.DY)) }.Lemma_4_ZDY2_descends_sufficiently
        );

    [Fact]
    public void VFR_with_its_mu2_a_tenth_smaller() =>
        Refutation.AssertPlain(
            new HanZhangWang
            {
                Vfr = (mu1, mu2, mu3) => Beta(p => mu1 * p.GG / (0.9 * mu2 * Abs(p.GD) + mu3 * p.G0G0)),
            }.Introduction_VFR_descends_sufficiently
        );

    [Fact]
    public void YWH_doubled() =>
        Refutation.AssertPlain(new HanZhangWang { Ywh = Beta(p => 2 * (p.GG - p.Q * p.GG0) / p.DY) }.Eq_6_YWH_descends_sufficiently);

    [Fact]
    public void DPRP_with_a_plus() =>
        Refutation.AssertPlain(
            new HanZhangWang
            {
                Dprp = mu => Beta(p => (p.GG + p.Q * Abs(p.GG0)) / (mu * Abs(p.GD) + p.G0G0)),
            }.Eq_7_DPRP_descends_sufficiently
        );

    [Fact]
    public void HZW_with_a_plus() =>
        Refutation.AssertPlain(
            new HanZhangWang
            {
                Hzw = u => Beta(p => (p.GG + p.Q * Max(0, p.GG0)) / Max(u * Abs(p.GD) + p.G0G0, p.DY)),
            }.Lemma_1_beta_lies_between_0_and_Fletcher_and_Reeves
        );

    [Fact]
    public void Zhus_beta_with_a_plus() =>
        Refutation.AssertPlain(new Zhu { AlgorithmA = OfZhu(p => p.GG / (p.GG + (p.GD + p.G0D)), -1) }.Lemma_2_2_beta_lies_between_0_and_1);

    [Fact]
    public void Zhus_direction_with_a_plus() =>
        Refutation.AssertPlain(new Zhu { AlgorithmA = OfZhu(Rules.Zhu.Beta, +1) }.What_remains_of_Lemma_2_1_the_direction_descends);

    [Fact]
    public void FR_a_tenth_larger() =>
        Refutation.AssertPlain(new Notes { Fr = Beta(p => 1.1 * p.GG / p.G0G0) }.Lemma_5_6_the_slope_of_FR_is_bounded);

    [Fact]
    public void PRP_plus_with_a_lower_floor() =>
        Refutation.AssertPlain(new Notes { PrpPlus = Rules.Prp.Clamp(-0.001, double.PositiveInfinity) }.Eq_5_45_PRP_plus_is_not_negative);

    [Fact]
    public void FR_PRP_with_a_ceiling_a_hundredth_higher() =>
        Refutation.AssertPlain(
            new Notes
            {
                FrPrp = Beta(p => Clamp(Rules.Prp.Beta(p), -Rules.Fr.Beta(p), 1.01 * Rules.Fr.Beta(p))),
            }.Eq_5_47_FR_PRP_is_within_Fletcher_and_Reeves
        );

    [Fact]
    public void DY_with_a_minus() => Refutation.AssertPlain(new Notes { Dy = Beta(p => -p.GG / p.DY) }.Eq_5_49_DY_descends);

    [Fact]
    public void HZ_with_1_for_its_2() =>
        Refutation.AssertPlain(new Notes { Hz = Beta(p => (p.GY - p.YY * p.GD / p.DY) / p.DY) }.Eq_5_50_HZ_descends_sufficiently);

    /// <summary>The sources state no lemma of these four but that they are linear CG on a quadratic.</summary>
    [Theory]
    [InlineData("prp")]
    [InlineData("hs")]
    [InlineData("cd")]
    [InlineData("ls")]
    public void A_classical_rule_a_millionth_larger(string name)
    {
        var notes = new Notes { Equivalent = [Formula.ParseRule($"1.000001*{name}")] };
        Refutation.AssertPlain(notes.After_5_44_with_exact_steps_on_a_quadratic_the_rules_are_linear_CG);
    }

    private static Rule Beta(BetaRule beta) => Rule.FromBeta(beta);

    private static Rule OfZhu(BetaRule beta, int signOfD) =>
        new("altered", null, "", beta, (_, value) => new Direction(value - 1, signOfD * value, 0));
}
