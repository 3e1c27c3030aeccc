using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Lab.Formulas;

/// <summary>Where a formula about a step stands, which decides the names that it may use.</summary>
internal enum StepUse
{
    Beta,
    Direction,
    Claim,
}

/// <summary>
/// Compiles rules and claims. A vector never exists at run time: it is a list of coefficients on the <see cref="Basis"/>,
/// and a dot product expands into the products that the core's one pass provides.
/// </summary>
internal sealed class StepCompiler(Parameters parameters) : Compiler(new Source("", ""), parameters)
{
    private static readonly Dictionary<string, Basis> VectorNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["g"] = Basis.G,
        ["g0"] = Basis.G0,
        ["d"] = Basis.D,
        ["s"] = Basis.D,
        ["y"] = Basis.Y,
        ["dnew"] = Basis.DNew,
        [Vocabulary.TrialValue] = Basis.G,
        [Vocabulary.Move] = Basis.D,
    };

    private static readonly Dictionary<string, Slot> ScalarNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["alpha"] = Slot.Alpha,
        ["f"] = Slot.F,
        ["f0"] = Slot.F0,
        ["k"] = Slot.K,
        ["n"] = Slot.N,
        ["beta"] = Slot.Beta,
        ["c1"] = Slot.C1,
        ["c2"] = Slot.C2,
        ["L"] = Slot.Lipschitz,
        ["m"] = Slot.Convexity,
        ["ffirst"] = Slot.FirstValue,
        ["fmin"] = Slot.LeastValue,
    };

    private static readonly Dictionary<string, Op> HistoryFunctions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sum"] = Op.Total,
        ["least"] = Op.Least,
        ["prev"] = Op.Previous,
    };

    private readonly List<Instruction> instructions = [];
    private readonly Dictionary<Instruction, int> numbers = [];
    private readonly Dictionary<Syntax, bool> vectors = new(ReferenceEqualityComparer.Instance);
    private StepUse use;

    public Tape Tape => new([.. instructions]);

    protected override IEnumerable<string> KnownNames =>
        VectorNames.Keys.Concat(ScalarNames.Keys).Concat(Rules.All.Select(rule => rule.Name));

    protected override IEnumerable<string> OwnFunctions => ["dot", "norm", "prev"];

    public int Beta(string text) => Scalar(Lags.Guarded(Begin(StepUse.Beta, "β formula", text), Trees.Zero));

    /// <summary>The coefficients of g, d and y, and of the earlier vectors that it uses.</summary>
    public (int G, int D, int Y, int[] Earlier) Direction(string text)
    {
        var v = Vector(Lags.Guarded(Begin(StepUse.Direction, "direction", text), Trees.Name("g").Negative()));
        int OrZero(int coefficient) => coefficient == None ? Constant(0) : coefficient;

        // g0 = g − y.
        var g0 = v[(int)Basis.G0];
        return (
            OrZero(Sum(v[(int)Basis.G], g0)),
            OrZero(v[(int)Basis.D]),
            OrZero(Sum(v[(int)Basis.Y], Negative(g0))),
            v[StepInputs.Vectors..]
        );
    }

    /// <summary>Compiles a claim, and returns its syntax for <see cref="Operand"/> to find the parts of.</summary>
    public Syntax Claim(string text, string role = "claim")
    {
        var syntax = Begin(StepUse.Claim, role, text);
        Condition(syntax);
        return syntax;
    }

    public int Operand(Syntax syntax) => Scalar(syntax);

    public int Difference(int a, int b) => Emit(Op.Subtract, a, b);

    protected override int Emit(Op op, int a = None, int b = None, int c = None, double constant = 0)
    {
        if (op == Op.Multiply && (IsOne(a) || IsOne(b)))
            return IsOne(a) ? b : a;
        var instruction = new Instruction(op, a, b, c, constant);
        if (numbers.TryAdd(instruction, instructions.Count))
            instructions.Add(instruction);
        return numbers[instruction];
    }

    protected override int? Special(Syntax syntax)
    {
        if (IsVector(syntax))
            throw Source.Error(FirstVector(syntax).Column, $"this is a vector, where a number is needed; use dot(u, v) or norm(u)");
        if (syntax is NameSyntax name)
            return Name(name);
        if (syntax is not CallSyntax call)
            return null;
        if (Names.Same(call.Name, "dot") || Names.Same(call.Name, "norm"))
            return DotOrNorm(call);
        if (use != StepUse.Claim && call.IsCall("prev"))
        {
            RequireArguments(call, 1);
            return Lags.Leaf(call) is var (leaf, lag)
                ? Input(StepInputs.Earlier(ScalarNames[leaf], Within(call, lag)))
                : Scalar(Earlier(call));
        }

        if (use != StepUse.Claim || !HistoryFunctions.TryGetValue(call.Name, out var op))
            return null;
        RequireArguments(call, 1);
        return Emit(op, Scalar(call.Arguments[0]));
    }

    private Syntax Begin(StepUse newUse, string role, string text)
    {
        use = newUse;
        Source = new Source(role, text);
        return Parser.Parse(Source);
    }

    private bool IsOne(int node) => instructions[node] is { Op: Op.Constant, Constant: 1 };

    private int Input(int place) => Emit(Op.Input, constant: place);

    private int? Name(NameSyntax name)
    {
        var known = ScalarNames.TryGetValue(name.Name, out var slot);

        // The names that only claims have, such as m, are free for a user's constants.
        if (!(known && slot <= Slot.Beta) && Parameters.Use(name.Name) is { } value)
            return Constant(value);
        if (known && (use == StepUse.Claim || slot is <= Slot.N or Slot.C1 or Slot.C2 || (slot == Slot.Beta && use == StepUse.Direction)))
            return Input((int)slot);
        if (known && slot > Slot.C2)
            throw Source.Error(name.Column, $"{name.Name} belongs to claims. For a constant of that name, give --param {name.Name}=VALUE");
        if (known && slot == Slot.Beta)
            throw Source.Error(name.Column, $"beta cannot be used in its own formula; the one before is prev(beta)");
        return RuleCatalogue.Find(name.Name).Case is Rule rule ? Inline(Parameters.ApplyTo(rule)) : null;
    }

    private int Inline(Rule rule)
    {
        var outer = (Source, Parameters, use);
        Parameters = Parameters.Of(rule.Parameters);
        var beta = Beta(rule.Formula ?? "");
        (Source, Parameters, use) = outer;
        return beta;
    }

    private int DotOrNorm(CallSyntax call)
    {
        var isDot = Names.Same(call.Name, "dot");
        RequireArguments(call, isDot ? 2 : 1);
        int[] left = Vector(call.Arguments[0]);
        int[] right = isDot ? Vector(call.Arguments[1]) : left;
        var total = None;
        for (var i = 0; i < left.Length; i++)
        {
            for (var j = 0; j < right.Length; j++)
            {
                if (left[i] != None && right[j] != None)
                {
                    total = Sum(total, Emit(Op.Multiply, Emit(Op.Multiply, left[i], right[j]), Input(StepInputs.Product(i, j))));
                }
            }
        }

        // Expanded, a square that is nearly zero can round below it.
        return isDot ? total : Emit(Op.Sqrt, left.Count(c => c != None) > 1 ? Emit(Op.Max, total, Constant(0)) : total);
    }

    public bool IsVector(Syntax syntax)
    {
        if (!vectors.TryGetValue(syntax, out var isVector))
        {
            vectors[syntax] = isVector = syntax switch
            {
                NameSyntax name => VectorNames.ContainsKey(name.Name),
                NegationSyntax negation => IsVector(negation.Operand),
                BinarySyntax { Op: Op.Add or Op.Subtract or Op.Multiply or Op.Divide } binary => IsVector(binary.Left)
                    || IsVector(binary.Right),
                CallSyntax { Arguments: [_, var yes, var no] } call when Names.Same(call.Name, "if") => IsVector(yes) || IsVector(no),
                CallSyntax { Arguments: [var operand] } when syntax.IsCall("prev") => IsVector(operand),
                _ => false,
            };
        }

        return isVector;
    }

    private Syntax FirstVector(Syntax syntax) => syntax is NameSyntax ? syntax : FirstVector(syntax.Children.First(IsVector));

    private int[] Vector(Syntax syntax) =>
        !IsVector(syntax)
            ? throw NotAVector(syntax)
            : syntax switch
            {
                NameSyntax name when VectorNames[name.Name] == Basis.DNew && use != StepUse.Claim => throw Source.Error(
                    name.Column,
                    $"dnew can be used in claims only"
                ),
                NameSyntax name => Unit(
                    VectorNames[name.Name],
                    name.IsName("s") || name.IsName(Vocabulary.Move) ? Input((int)Slot.Alpha) : Constant(1)
                ),

                // g − g0 is y, whose products were formed without cancellation.
                BinarySyntax { Op: Op.Subtract, Left: NameSyntax left, Right: NameSyntax right }
                    when Names.Same(left.Name, "g") && Names.Same(right.Name, "g0") => Unit(Basis.Y, Constant(1)),
                CallSyntax call when call.IsCall("prev") => EarlierVector(call),
                NegationSyntax negation => [.. Vector(negation.Operand).Select(Negative)],
                BinarySyntax { Op: Op.Add } binary => [.. Vector(binary.Left).Zip(Vector(binary.Right), Sum)],
                BinarySyntax { Op: Op.Subtract } binary => [.. Vector(binary.Left).Zip(Vector(binary.Right).Select(Negative), Sum)],
                BinarySyntax { Op: Op.Multiply } binary when !IsVector(binary.Left) => Scaled(
                    Op.Multiply,
                    Vector(binary.Right),
                    Scalar(binary.Left)
                ),
                BinarySyntax binary => Scaled(binary.Op, Scalar(binary.Right), binary.Left),
                _ => Choice(Condition(syntax.Children[0]), Vector(syntax.Children[1]), Vector(syntax.Children[2])),
            };

    private int[] EarlierVector(CallSyntax call)
    {
        if (use == StepUse.Claim && call.Arguments[0].Mentions("sum", "least"))
            throw Source.Error(call.Column, $"prev of a vector cannot contain sum or least");
        var vector = Lags.Leaf(call) is var (leaf, lag)
            ? Unit((Basis)StepInputs.Earlier(VectorNames[leaf], Within(call, lag)), Constant(1))
            : Vector(Earlier(call));

        // A claim says nothing until each step that it mentions exists.
        return use != StepUse.Claim
            ? vector
            : Scaled(Op.Multiply, vector, Enumerable.Range(0, call.Lookback()).Aggregate(Constant(1), (one, _) => Emit(Op.Previous, one)));
    }

    private Syntax Earlier(CallSyntax call) =>
        Lags.Earlier(call.Arguments[0], name =>
            !Parameters.Values.ContainsKey(name.Name) && RuleCatalogue.Find(name.Name).Case is Rule known
                ? Vocabulary.WrittenOut(Parameters.ApplyTo(known))
                : null
        );

    private int Within(CallSyntax call, int lag) =>
        lag <= RuleContext.MostSteps
            ? lag
            : throw Source.Error(call.Column, $"this looks {lag} steps back; the limit is {RuleContext.MostSteps}");

    private InputException NotAVector(Syntax syntax)
    {
        // Compiled first, so that a misspelt name is reported as one.
        Scalar(syntax);
        return Source.Error(syntax.Column, $"this is a number, where a vector is needed; the vectors are g, g0, d, y and s");
    }

    private static int[] Unit(Basis basis, int coefficient) =>
        [.. Enumerable.Range(0, StepInputs.AllVectors).Select(i => i == (int)basis ? coefficient : None)];

    private int[] Scaled(Op op, int factor, Syntax vector) => Scaled(op, Vector(vector), factor);

    private int[] Scaled(Op op, int[] vector, int factor) => [.. vector.Select(c => c == None ? None : Emit(op, c, factor))];

    private int[] Choice(int condition, int[] yes, int[] no) =>
        [
            .. yes.Zip(no, (a, b) =>
                a == None && b == None ? None : Emit(Op.If, condition, a == None ? Constant(0) : a, b == None ? Constant(0) : b)
            ),
        ];

    private int Sum(int a, int b) =>
        a == None ? b
        : b == None ? a
        : Emit(Op.Add, a, b);

    private int Negative(int a) => a == None ? None : Emit(Op.Negate, a);
}
