using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>One instance of a claim: its rule's parameters and its search's constants, fixed.</summary>
internal sealed record Setting(Rule Rule, Hypothesis Hypothesis, Statement Statement)
{
    public double? DescentConstant { get; } = Statement.DescentConstant(Hypothesis);

    public Turn<Real> Turn { get; } =
        Rule.Context is RuleProgram program
            ? new(inputs => program.Evaluate<Real>(inputs), program.Lookback > 0)
            : new(inputs => ByCode(Rule, inputs), false);

    private static (Real G, Real D, Real Y) ByCode(Rule rule, Real[] inputs)
    {
        var products = StepInputs.ToProducts(inputs);
        var beta = rule.Beta(products);
        var direction = rule.Shape(products, beta);
        inputs[(int)Slot.Beta] = new Real(beta);
        return (new Real(direction.G), new Real(direction.D), new Real(direction.Y));
    }

    public double Margin(int condition, Walk<Real> walk) =>
        DescentConstant is { } claimed
            ? (-walk.Slope.Approximation / walk.Dot(Basis.G, Basis.G).Approximation - claimed) / Math.Abs(claimed)
            : Statement.Conditions[condition].Margin(walk, Statement.Tape);
}
