using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Fits;

/// <summary>A formula in parameters and columns of data, as a model on <see cref="Real"/>.</summary>
internal sealed class ModelFormula
{
    private readonly Node[] nodes;
    private readonly int result;
    private readonly int parameterCount;

    public ModelFormula(
        Source source,
        Syntax syntax,
        Parameters constants,
        ImmutableArray<string> parameters,
        ImmutableArray<string> columns
    )
    {
        if (syntax.SelfAndDescendants().FirstOrDefault(node => node is SumSyntax or IndexSyntax) is { } indexed)
            throw source.Error(indexed.Column, $"a model has no sums or indices; name each parameter");
        var program = new ObjectiveCompiler(source, constants, [.. parameters, .. columns], parameters.Length).Compile(syntax);
        nodes = program.Nodes;
        result = program.Result;
        parameterCount = parameters.Length;
    }

    public Real At(Real[] p, DataRow row) => At(p, row.Column);

    public Real At(Real[] p, Func<int, Real> column)
    {
        var values = new Real[nodes.Length];
        for (var id = 0; id < nodes.Length; id++)
        {
            var (op, a, b, c, constant, _, _) = nodes[id];
            values[id] = op switch
            {
                Op.Constant => constant,
                Op.Pi => Math.PI,
                Op.Load => VariableOf(nodes[id]) is var j && j < parameterCount ? p[j] : column(j - parameterCount),
                Op.If => values[a].Value is var test && double.IsNaN(test) ? test : values[test != 0 ? b : c],
                Op.Power => Real.Pow(values[a], values[b]),
                _ => Real.Apply(op, values[a], b < 0 ? 0 : values[b]),
            };
        }

        return values[result];
    }

    /// <summary>Whether the model is linear in these parameters together.</summary>
    public bool IsLinearIn(IReadOnlyCollection<int> parameters)
    {
        var degrees = new int[nodes.Length];
        foreach (var (id, node) in nodes.Index())
        {
            var a = degrees.ElementAtOrDefault(node.A);
            var b = degrees.ElementAtOrDefault(node.B);
            var c = degrees.ElementAtOrDefault(node.C);
            degrees[id] = Math.Min(
                2,
                node.Op switch
                {
                    Op.Load => parameters.Contains(VariableOf(node)) ? 1 : 0,
                    Op.Add or Op.Subtract or Op.Negate => Math.Max(a, b),
                    Op.Multiply => a + b,
                    Op.Divide => a + 2 * b,
                    Op.If => 2 * a + Math.Max(b, c),
                    _ => 2 * (a + b),
                }
            );
        }

        return degrees[result] < 2;
    }

    private int VariableOf(Node load) => (int)nodes[load.A].Constant - 1;
}
