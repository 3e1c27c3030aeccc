using System.Linq.Expressions;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>One type's statements as code: from its variables and parameters to its value, and the file's own derivatives.</summary>
internal sealed class FunctionBody
{
    private readonly Definitions definitions;
    private readonly Dictionary<string, Value> names = [];

    /// <summary>Temporaries that rest on a name with no value. Only second derivatives, which are not read, may use them.</summary>
    private readonly Dictionary<string, InputException> faults = [];
    private InputException? fault;

    public FunctionBody(FunctionType type, Definitions definitions)
    {
        this.definitions = definitions;
        var own = definitions.Individuals.GetValueOrDefault(type.Name)
            ?? throw type.Declaration.Error($"the type '{type.Name}' is used, but never defined.");
        definitions.Globals.ForEach(Assign);
        Variables = [.. type.Variables.Select(Bind)];
        Parameters = [.. type.Parameters.Select(Bind)];

        // With internal variables u = W·v, the file gives the gradient in u, and that in v is Wᵀ times it.
        var inner = type.Internals.Count > 0 ? type.Internals : type.Variables;
        var w = Transformation(type, own);
        var rows = inner.Select((_, i) => Sum(Variables.Select((v, j) => (w[i, j], (Expression?)v)))).ToList();
        foreach (var (name, row) in type.Internals.Zip(rows))
            Steps.Add((Expression.Assign(Bind(name), row), false));
        var partials = new ParameterExpression?[inner.Count];
        ParameterExpression? value = null;
        foreach (var statement in own.Where(statement => statement.Card.Code is not ("R" or "H")))
        {
            var card = statement.Card;
            if (card.Code == "F")
            {
                value = Result(statement, isDerivative: false);
            }
            else if (card.Code == "G")
            {
                partials[card.Name.Length == 0 && inner.Count == 1 ? 0 : Place(card, inner, card.Name)] = Result(
                    statement,
                    isDerivative: true
                );
            }
            else
            {
                Assign(statement);
            }
        }

        if (partials.All(partial => partial is null))
            throw type.Declaration.Unsupported($"the type '{type.Name}' has no G card, and gradients must be the file's own.");
        Value = value ?? throw type.Declaration.Error($"the type '{type.Name}' has no F card.");
        Gradient = [.. Variables.Select((_, j) => Sum(partials.Select((partial, i) => (w[i, j], (Expression?)partial))))];
    }

    public List<ParameterExpression> Locals { get; } = [];

    public List<(Expression Code, bool IsDerivative)> Steps { get; } = [];

    public ParameterExpression[] Variables { get; }

    public ParameterExpression[] Parameters { get; }

    public Expression Value { get; }

    public Expression[] Gradient { get; }

    private static int Place(Card card, List<string> among, string name)
    {
        var place = among.IndexOf(name.Trim().ToUpperInvariant());
        return place >= 0 ? place : throw card.Error($"the type has no variable '{name}' of this kind.");
    }

    private static double[,] Transformation(FunctionType type, List<FortranStatement> own)
    {
        var w = new double[type.Internals.Count > 0 ? type.Internals.Count : type.Variables.Count, type.Variables.Count];
        for (var i = 0; type.Internals.Count == 0 && i < type.Variables.Count; i++)
            w[i, i] = 1;
        foreach (var (first, cards) in own.Where(statement => statement.Card.Code == "R"))
        {
            foreach (
                var (card, name, number) in cards
                    .SelectMany(card => new[] { (card, card.First, card.FirstNumber), (card, card.Second, card.SecondNumber) })
                    .Where(entry => entry.Item2.Length > 0)
            )
            {
                w[Place(first, type.Internals, first.Name), Place(card, type.Variables, name)] += card.Number(number);
            }
        }

        return w;
    }

    private static Expression Sum(IEnumerable<(double Weight, Expression? Term)> terms) =>
        terms
            .Select(t =>
                t.Weight == 0 || t.Term is null ? null
                : t.Weight == 1 ? t.Term
                : Expression.Multiply(Expression.Constant(t.Weight), t.Term)
            )
            .OfType<Expression>()
            .DefaultIfEmpty(Expression.Constant(0.0))
            .Aggregate(Expression.Add);

    private ParameterExpression Local(Type type)
    {
        Locals.Add(Expression.Variable(type));
        return Locals[^1];
    }

    private ParameterExpression Bind(string name)
    {
        names[name] = new Value(Local(typeof(double)));
        faults.Remove(name);
        return Locals[^1];
    }

    private Value LookUp(Card card, string name)
    {
        if (names.TryGetValue(name, out var value))
        {
            fault ??= faults.GetValueOrDefault(name);
            return value;
        }

        var missing = card.Error($"'{Names.Shorten(name)}' has no value here.");
        fault ??= definitions.Temporaries.ContainsKey(name) ? missing : throw missing;
        return new Value(definitions.Temporaries.GetValueOrDefault(name) == "L" ? Expression.Constant(false) : Expression.Constant(0.0));
    }

    private Value Parse(FortranStatement statement, bool isLogical)
    {
        fault = null;
        var value = Fortran.Parse(statement.Card, statement.Text, name => LookUp(statement.Card, name));
        return value.IsLogical == isLogical
            ? value
            : throw statement.Card.Error($"the expression should be {(isLogical ? "logical" : "a number")}.");
    }

    private ParameterExpression Result(FortranStatement statement, bool isDerivative)
    {
        var code = Parse(statement, isLogical: false).Code;
        var result = fault is null ? Local(typeof(double)) : throw fault;
        Steps.Add((Expression.Assign(result, code), isDerivative));
        return result;
    }

    /// <summary>Each assignment makes a new local, so nothing is carried from one element to the next.</summary>
    private void Assign(FortranStatement statement)
    {
        var card = statement.Card;
        var name = (
            card.Code switch
            {
                "A" => card.Name,
                "I" or "E" => card.First,
                _ => throw card.Error($"only assignments belong here."),
            }
        )
            .Trim()
            .ToUpperInvariant();
        var kind = definitions.Temporaries.GetValueOrDefault(name, "R");
        var code = Parse(statement, kind == "L").Code;
        if (kind == "I")
            code = Intrinsics.Truncate(code);
        if (card.Code != "A")
        {
            var test = LookUp(card, card.Name.Trim().ToUpperInvariant()) is { IsLogical: true } truth
                ? truth.Code
                : throw card.Error($"'{card.Name}' is not a logical temporary.");
            var otherwise =
                names.TryGetValue(name, out var before) && before.Code.Type == code.Type ? before.Code : Expression.Default(code.Type);
            code = card.Code == "I" ? Expression.Condition(test, code, otherwise) : Expression.Condition(test, otherwise, code);
        }

        Steps.Add((Expression.Assign(Local(code.Type), code), false));
        names[name] = new Value(Locals[^1], kind == "I");
        if (fault is not null)
            faults[name] = fault;
        else if (card.Code == "A")
            faults.Remove(name);
    }
}
