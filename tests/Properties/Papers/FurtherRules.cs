namespace CgFunctional.Tests.Properties.Papers;

/// <summary>The descent constants that the library states for rules from outside its source papers.</summary>
[Lemmas]
public class FurtherRules
{
    [Property]
    public Property HZ_plus_keeps_seven_eighths(SmoothFunction f, Wolfe wolfe) => HasDescentConstant(7.0 / 8, Rules.HzPlus, wolfe, f);

    [Property]
    public Property DK_plus_keeps_a_half(SmoothFunction f, Wolfe wolfe) => HasDescentConstant(1.0 / 2, Rules.DkPlus, wolfe, f);

    [Property]
    public Property The_default_rule_keeps_three_quarters(SmoothFunction f, Wolfe wolfe) =>
        HasDescentConstant(3.0 / 4, Rules.DkHz, wolfe, f);

    [Property, Claim("dk-cap.sufficient-descent")]
    public Property DK_cap_keeps_three_quarters(SmoothFunction f, Wolfe wolfe) => HasDescentConstant(3.0 / 4, Rules.DkCap, wolfe, f);

    [Property]
    public Property The_three_term_rule_has_the_slope_of_steepest_descent(SmoothFunction f, AnySearch any) =>
        SolverSteps.Of(Rules.Zzl, any.Search, f).All(s => s.G.Dot(s.Dnew) <= -s.G.Squared && s.G.Dot(s.Dnew) >= -s.G.Squared);

    private static Property HasDescentConstant(double c, Rule rule, Wolfe wolfe, SmoothFunction f) =>
        SolverSteps.Of(rule, wolfe.Search, f).All(s => s.G.Dot(s.Dnew) <= -c * s.G.Squared);
}
