using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>One instance of a claim: its rule's parameters and its search's constants, fixed.</summary>
internal sealed record Setting(Rule Rule, Hypothesis Hypothesis, CompiledClaim Statement)
{
    public double? DescentConstant { get; } = Statement.DescentConstant(Hypothesis);

    public Turn<Binary64> Turn { get; } =
        Rule.Context is RuleProgram program
            ? new(inputs => program.Evaluate<Binary64>(inputs), program.Lookback > 0)
            : new(inputs => ByCode(Rule, inputs), false);

    private static (Binary64 G, Binary64 D, Binary64 Y) ByCode(Rule rule, Binary64[] inputs)
    {
        var products = StepInputs.ToProducts(inputs);
        var beta = rule.Beta(products);
        var direction = rule.Shape(products, beta);
        inputs[(int)Slot.Beta] = new Binary64(beta);
        return (new Binary64(direction.G), new Binary64(direction.D), new Binary64(direction.Y));
    }

    public double Margin(int condition, Walk<Binary64> walk) =>
        DescentConstant is { } claimed
            ? (-walk.Slope.Approximation / walk.Dot(Basis.G, Basis.G).Approximation - claimed) / Math.Abs(claimed)
            : Statement.Conditions[condition].Margin(walk, Statement.Tape);
}
