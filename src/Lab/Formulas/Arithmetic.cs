using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>Evaluates formulas that have no vectors.</summary>
internal static class Arithmetic
{
    /// <summary>A formula in named constants, in doubles; NaN if it has any other name.</summary>
    public static double Value(Syntax syntax, IReadOnlyDictionary<string, double> values) =>
        syntax.Fold<double>(
            (node, visit) =>
                node switch
                {
                    NumberSyntax number => number.Value,
                    NameSyntax => values.Where(p => node.IsName(p.Key)).Select(p => p.Value).FirstOrDefault(double.NaN),
                    NegationSyntax negation => -visit(negation.Operand),
                    BinarySyntax binary => binary.Op.Apply(visit(binary.Left), visit(binary.Right), 0),
                    CallSyntax call
                        when Enum.TryParse<Op>(call.Name, ignoreCase: true, out var op) && op is Op.Sqrt or Op.Abs or Op.Min or Op.Max =>
                        op.Apply(visit(call.Arguments[0]), visit(call.Arguments[^1]), 0),
                    _ => double.NaN,
                }
        );
}
