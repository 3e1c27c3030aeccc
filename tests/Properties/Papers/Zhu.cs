using static CgFunctional.Lab.Rounded;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>Zhu, "A new optimization algorithm under strong Wolfe line search". His ρ and σ are c1 and c2.</summary>
[Lemmas]
public class Zhu
{
    /// <summary>Eqs. 1.7 and 1.8.</summary>
    internal Rule AlgorithmA { get; init; } = Rules.Zhu;

    [Property]
    public Property Eqs_1_5_and_1_6_each_step_meets_the_strong_Wolfe_conditions(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps
            .Of(AlgorithmA, wolfe.Search, f)
            .All(s => s.F <= s.F0 + wolfe.C1 * s.Alpha * s.G0.Dot(s.D) && Abs(s.G.Dot(s.D)) <= -wolfe.C2 * s.G0.Dot(s.D));

    /// <summary>The proof drops ‖g‖² from the denominator of a negative fraction, and keeps the sign ≤.</summary>
    [Fact, Claim("zhu.sufficient-descent")]
    public void Lemma_2_1_sufficient_descent_is_false() =>
        Refutation.AssertPlain(
            (SmoothFunction f, StrongWolfe wolfe) =>
                SolverSteps.Of(AlgorithmA, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) <= -1 / (1 + wolfe.C2) * s.G.Squared)
        );

    [Property, Claim("zhu.descent")]
    public Property What_remains_of_Lemma_2_1_the_direction_descends(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps.Of(AlgorithmA, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) < 0);

    [Property, Claim("zhu.beta-bounds")]
    public Property Lemma_2_2_beta_lies_between_0_and_1(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps.Of(AlgorithmA, wolfe.Search, f).All(s => 0 < s.Beta && s.Beta < 1);

    [Property, Claim("zhu.direction-norm")]
    public Property Lemma_2_3_directions_grow_slowly(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps.Of(AlgorithmA, wolfe.Search, f).All(s => s.Dnew.Squared <= s.G.Squared + s.D.Squared);

    [Property, Claim("wolfe.step-bound")]
    public Property Lemma_2_4_steps_are_not_short(SmoothFunction f, StrongWolfe wolfe) =>
        SolverSteps.Of(AlgorithmA, wolfe.Search, f).All(s => s.Alpha >= (wolfe.C2 - 1) * s.G0.Dot(s.D) / (f.Lipschitz * s.D.Squared));

    /// <summary>Its proof uses nothing of the rule, and only the weak curvature condition.</summary>
    [Property, Claim("wolfe.step-bound")]
    public Property Lemma_2_4_holds_for_any_rule(SmoothFunction f, Wolfe wolfe, Rule rule) =>
        SolverSteps.Of(rule, wolfe.Search, f).All(s => s.Alpha >= (wolfe.C2 - 1) * s.G0.Dot(s.D) / (f.Lipschitz * s.D.Squared));

    /// <summary>The decrease that the proof sums, for k ≥ 2. It rests on Lemma 2.1, and Theorems 3.1 and 3.2 rest on it.</summary>
    [Fact, Claim("zhu.decrease")]
    public void Lemma_2_5_the_decrease_at_each_step_is_false() =>
        Refutation.AssertPlain(
            (ConvexQuadratic quadratic, StrongWolfe wolfe) =>
            {
                var theta = wolfe.C1 * (1 - wolfe.C2) * Square(1 / (1 + wolfe.C2)) / quadratic.F.Lipschitz;
                return SolverSteps
                    .Of(AlgorithmA, wolfe.Search, quadratic.F)
                    .Where(s => s.K >= 2)
                    .All(s => s.F0 - s.F >= theta * Square(s.G0.Squared) / (s.G0.Squared + s.SoFar[^2].D.Squared));
            }
        );

    /// <summary>Eq. 4.6, where f* = 0. The paper's μ bounds every ‖g‖/‖d‖ from below, and is taken as the least so far.</summary>
    [Fact, Claim("zhu.linear-rate")]
    public void Theorem_4_1_the_linear_rate_is_false() =>
        Refutation.AssertPlain(
            (ConvexQuadratic quadratic, StrongWolfe wolfe) =>
            {
                var conditioning = quadratic.F.Curvatures.Min() / quadratic.F.Curvatures.Max();
                var omegaOverMuSquared = Square(conditioning) * wolfe.C1 * (1 - wolfe.C2) * Square(1 / (1 + wolfe.C2));
                static Rounded MuSquared(SolverStep s) => s.SoFar.Select(j => j.G0.Squared / j.D.Squared).MinBy(ratio => ratio.Value);
                return SolverSteps
                    .Of(AlgorithmA, wolfe.Search, quadratic.F, maxSteps: 100)
                    .All(s => s.F0 - s.F >= omegaOverMuSquared * MuSquared(s) * s.F0);
            }
        );
}
