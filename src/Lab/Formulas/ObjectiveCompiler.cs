using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>Compiles an objective, sharing repeated operations and lifting each out of every sum whose index it does not use.</summary>
internal sealed class ObjectiveCompiler(Source source, Parameters parameters, IReadOnlyList<string> variables, int n)
    : Compiler(source, parameters)
{
    public const int MaxSumNesting = 4;
    public const double MaxWork = 2e9;

    /// <summary>Functions that models need, and that rules and claims do not have.</summary>
    private static readonly Dictionary<string, Op> FurtherFunctions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["asin"] = Op.Asin,
        ["acos"] = Op.Acos,
        ["sinh"] = Op.Sinh,
        ["cosh"] = Op.Cosh,
        ["asinh"] = Op.Asinh,
        ["acosh"] = Op.Acosh,
        ["atanh"] = Op.Atanh,
        ["expm1"] = Op.ExpM1,
        ["log2"] = Op.Log2,
        ["log10"] = Op.Log10,
        ["cbrt"] = Op.Cbrt,
        ["erf"] = Op.Erf,
        ["erfc"] = Op.Erfc,
        ["log1p"] = Op.LogP1,
        ["lgamma"] = Op.LogGamma,
    };

    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> numbers = [];
    private readonly List<Scope> scopes = [new Scope(0)];
    private readonly List<(string Name, int Node)> indices = [];

    protected override IEnumerable<string> KnownNames => variables.Concat(indices.Select(index => index.Name));

    protected override IEnumerable<string> OwnFunctions => FurtherFunctions.Keys.Append("sum");

    public ObjectiveProgram Compile(Syntax syntax)
    {
        var result = Scalar(syntax);
        var program = new ObjectiveProgram([.. nodes], [.. scopes], result);
        var work = program.EstimateWork();
        return work <= MaxWork
            ? program
            : throw new InputException(
                double.IsNaN(work)
                    ? (FormattableString)$"The bounds of a sum in the {Source.Role} are not numbers."
                    : $"One evaluation of the {Source.Role} takes about {work:0.0e0} operations; the limit is {MaxWork:0e0}. Lower n, or shorten its sums."
            );
    }

    protected override int Emit(Op op, int a = None, int b = None, int c = None, double constant = 0)
    {
        int[] operands = [.. new[] { a, b, c }.Where(operand => operand != None)];
        var scope = Innermost(operands.Select(operand => nodes[operand].Scope));
        return Add(
            new Node(
                op,
                Into(scope, a),
                Into(scope, b),
                Into(scope, c),
                constant,
                scope,
                op == Op.Load || operands.Any(operand => nodes[operand].IsActive)
            )
        );
    }

    protected override int? Special(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name => Name(name),
            IndexSyntax entry when variables.Count > 0 => throw Source.Error(entry.Column, $"use either named variables or x[i], not both"),
            IndexSyntax entry when Names.Same(entry.Name, "x") => Emit(Op.Load, Fixed(entry.Index, "an index"), constant: entry.Column),
            IndexSyntax entry => throw Source.Error(entry.Column, $"only x takes an index, not '{Names.Shorten(entry.Name)}'"),
            SumSyntax sum => Sum(sum),
            CallSyntax call when FurtherFunctions.TryGetValue(call.Name, out var op) => Call(op, call),
            CallSyntax call when Names.Same(call.Name, "sum") => throw Source.Error(call.Column, $"a sum is written sum(i=1..n, term)"),
            _ => null,
        };

    private int? Name(NameSyntax name)
    {
        // Names ignore case, but an exact match comes first, so a and A can be two variables.
        foreach (var comparison in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            var index = indices.FindLastIndex(each => each.Name.Equals(name.Name, comparison));
            if (index >= 0)
                return indices[index].Node;
            var variable = variables.ToList().FindIndex(each => each.Equals(name.Name, comparison));
            if (variable >= 0)
                return Emit(Op.Load, Constant(variable + 1));
        }

        if (Names.Same(name.Name, "n"))
            return Constant(n);
        if (variables.Count == 0 && Names.Same(name.Name, "x"))
            throw Source.Error(name.Column, $"x needs an index here, as in x[i]");
        return null;
    }

    private int Fixed(Syntax syntax, string role)
    {
        var node = Scalar(syntax);
        return !nodes[node].IsActive ? node : throw Source.Error(syntax.Column, $"{role} cannot depend on the variables");
    }

    private int Sum(SumSyntax sum)
    {
        if (indices.Count == MaxSumNesting)
            throw Source.Error(sum.Column, $"sums are nested too deeply; the limit is {MaxSumNesting}");
        int from = Fixed(sum.From, "a bound");
        int to = Fixed(sum.To, "a bound");
        int inner = scopes.Count;
        scopes.Add(new Scope(indices.Count + 1));
        indices.Add((sum.Index, Add(new Node(Op.Index, None, None, None, 0, inner, false))));
        var term = Into(inner, Scalar(sum.Body));
        indices.RemoveAt(indices.Count - 1);
        var outer = Innermost([nodes[from].Scope, nodes[to].Scope, .. scopes[inner].Needs]);
        scopes[outer].Needs.UnionWith(scopes[inner].Needs.Where(scope => scope != outer));
        return Add(new Node(Op.Sum, Into(outer, from), Into(outer, to), term, 0, outer, nodes[term].IsActive));
    }

    private int Innermost(IEnumerable<int> candidates) => candidates.Append(0).MaxBy(scope => scopes[scope].Depth);

    private int Into(int scope, int node)
    {
        if (node == None || nodes[node].Scope == scope)
            return node;
        scopes[scope].Needs.Add(nodes[node].Scope);
        return Add(new Node(Op.Import, node, None, None, 0, scope, nodes[node].IsActive));
    }

    private int Add(Node node)
    {
        // Two loads of one entry are the same operation, wherever they were written.
        var key = node.Op == Op.Load ? node with { Constant = 0 } : node;
        if (numbers.TryAdd(key, nodes.Count))
        {
            scopes[node.Scope].Nodes.Add(nodes.Count);
            nodes.Add(node);
        }

        return numbers[key];
    }
}
