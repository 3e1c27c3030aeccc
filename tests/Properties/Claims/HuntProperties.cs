using CgFunctional.Lab.Claims;

namespace CgFunctional.Tests.Properties.Claims;

/// <summary>
/// The Lab's hunts, which reach admissible steps that no search takes. The folder Papers states the same lemmas of the solver's own steps.
/// </summary>
public class HuntProperties
{
    [Property]
    public Property Wolfe_step_bound_holds() => Holds("wolfe.step-bound");

    [Property]
    public Property Wolfe_zoutendijk_holds() => Holds("wolfe.zoutendijk");

    [Property]
    public Property Zdy1_descent_holds() => Holds("zdy1.descent");

    [Property]
    public Property Zdy1_beta_bounds_holds() => Holds("zdy1.beta-bounds");

    [Property]
    public Property Zdy1_convergence_holds() => Holds("zdy1.convergence");

    [Property]
    public Property Zdy2_sufficient_descent_holds() => Holds("zdy2.sufficient-descent");

    [Property(MaxTest = 2)]
    public void Zdy2_any_search_is_refuted(DoNotSize<int> seed) => IsRefuted("zdy2.any-search", seed);

    [Property]
    public Property Zdy2_property_star_holds() => Holds("zdy2.property-star");

    [Property]
    public Property Mdy_descent_holds() => Holds("mdy.descent");

    [Property]
    public Property Dy_descent_holds() => Holds("dy.descent");

    [Property]
    public Property Dhs_sufficient_descent_holds() => Holds("dhs.sufficient-descent");

    [Property]
    public Property Hzw_beta_bounds_holds() => Holds("hzw.beta-bounds");

    [Property]
    public Property Hzw_sufficient_descent_holds() => Holds("hzw.sufficient-descent");

    [Property]
    public Property Hzw_convergence_holds() => Holds("hzw.convergence");

    [Property]
    public Property Dprp_sufficient_descent_holds() => Holds("dprp.sufficient-descent");

    [Property]
    public Property Vfr_sufficient_descent_holds() => Holds("vfr.sufficient-descent");

    [Property]
    public Property Ywh_sufficient_descent_holds() => Holds("ywh.sufficient-descent");

    [Property]
    public Property Hz_sufficient_descent_holds() => Holds("hz.sufficient-descent");

    [Property]
    public Property Dk_cap_sufficient_descent_holds() => Holds("dk-cap.sufficient-descent");

    [Property]
    public Property Fr_descent_bounds_holds() => Holds("fr.descent-bounds");

    [Property]
    public Property Fr_prp_descent_bounds_holds() => Holds("fr-prp.descent-bounds");

    [Property(MaxTest = 2)]
    public void Fr_descent_bounds_as_printed_is_refuted(DoNotSize<int> seed) => IsRefuted("fr.descent-bounds-as-printed", seed);

    [Property]
    public Property Fr_convergence_holds() => Holds("fr.convergence");

    [Property(MaxTest = 2)]
    public void Prp_plus_descent_is_refuted(DoNotSize<int> seed) => IsRefuted("prp+.descent", seed);

    [Property(MaxTest = 2)]
    public void Zhu_sufficient_descent_is_refuted(DoNotSize<int> seed) => IsRefuted("zhu.sufficient-descent", seed);

    [Property]
    public Property Zhu_descent_holds() => Holds("zhu.descent");

    [Property]
    public Property Zhu_beta_bounds_holds() => Holds("zhu.beta-bounds");

    [Property]
    public Property Zhu_direction_norm_holds() => Holds("zhu.direction-norm");

    [Property(MaxTest = 2)]
    public void Zhu_decrease_is_refuted(DoNotSize<int> seed) => IsRefuted("zhu.decrease", seed);

    [Property(MaxTest = 2)]
    public void Zhu_linear_rate_is_refuted(DoNotSize<int> seed) => IsRefuted("zhu.linear-rate", seed);

    [Fact]
    public void These_properties_fail_for_a_false_claim() =>
        Assert.ThrowsAny<Exception>(() =>
            Holds("prp+.descent").Check(Config.QuickThrowOnFailure.WithReplay(1, 3).WithQuietOnSuccess(true))
        );

    private static Property Holds(string id) =>
        Prop.ForAll(
            RandomFunctions.Convex(),
            RandomFunctions.Nonconvex(),
            Drawn.Arbitrary(draw => new Walks(draw, (FormulaClaim)Claim.Named(id))),
            (convex, nonconvex, walks) =>
            {
                var runs = (
                    from function in new[] { convex, nonconvex }
                    from condition in Enumerable.Range(0, walks.Each[0].Setting.Statement.Conditions.Length)
                    from walk in walks.Each
                    let experiment = new FunctionExperiment(walk.Setting, condition, function, [.. walk.Steps])
                    select (Experiment: experiment, Finding: experiment.Run())
                ).ToList();
                Assert.True(runs.Sum(run => run.Finding.Checked) > 0);
                Assert.All(runs.Where(run => run.Finding.IsClearFailure), run =>
                    Assert.Null(Counterexample.Confirm(id, run.Experiment.UpTo(run.Finding.Steps)))
                );
            }
        );

    private static void IsRefuted(string id, DoNotSize<int> seed) =>
        Assert.True(
            Claim.Named(id).Verify(new VerifyOptions { Seed = seed.Item, WantsOnlyTheVerdict = true }).Counterexample?.Replay().Refutes
        );

    /// <summary>Three choices of the claim's constants, each with six steps placed within the admissible set, often on its edges.</summary>
    private sealed class Walks(Choices draw, FormulaClaim claim) : Drawn(draw)
    {
        public (Setting Setting, StepChoice[] Steps)[] Each { get; } =
            draw.Repeat(3, walk => (walk.Pick(claim.Settings), walk.Repeat(6, Step)));

        public override string ToString() =>
            string.Join('\n', Each.Select(walk => $"{walk.Setting.Rule}, {walk.Setting.Hypothesis}: {string.Join(", ", walk.Steps)}"));

        private static StepChoice Step(Choices draw) => new(draw.Pick([0, 1, draw.Number(0, 1)]), draw.Number(0, 0.999));
    }
}
