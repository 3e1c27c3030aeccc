namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>The problem that a file's data cards describe, built up card by card.</summary>
internal sealed class Model(ParameterTable scope)
{
    private const string Default = "'DEFAULT'";
    private const string ScaleWord = "'SCALE'";

    private readonly OrderedDictionary<string, Variable> variables = [];
    private readonly OrderedDictionary<string, Group> groups = [];
    private readonly Dictionary<string, Element> elements = [];
    private readonly Dictionary<string, FunctionType> elementTypes = [];
    private readonly Dictionary<string, FunctionType> groupTypes = [];
    private FunctionType? usualElementType;
    private FunctionType? usualGroupType;
    private Action<Card>? section;
    private bool hasUsualBound;

    /// <summary>A section may hold several sets of constants, bounds or starts. The first is the one used.</summary>
    private string? set;

    public OrderedDictionary<string, Variable> Variables => variables;

    public IEnumerable<Group> Groups => groups.Values;

    public Variable UsualVariable { get; } =
        new()
        {
            Lower = 0,
            Upper = double.PositiveInfinity,
            Start = 0,
        };

    public double UsualConstant { get; private set; }

    /// <summary>The entries of H in x·H·x/2, from one triangle.</summary>
    public List<(int Row, int Column, double Value)> Quadratic { get; } = [];

    public int NameCount => variables.Count + groups.Count + elements.Count;

    /// <summary>The terms merged and the places reserved so far, of which one card can ask for any number.</summary>
    public long Handled { get; private set; }

    public void Enter(Card card)
    {
        set = null;
        section = card.Indicator switch
        {
            "VARIABLES" or "COLUMNS" => TakeVariable,
            "GROUPS" or "ROWS" or "CONSTRAINTS" => TakeGroup,
            "CONSTANTS" or "RHS" or "RHS'" => TakeConstant,
            "BOUNDS" => TakeBound,
            "START POINT" => TakeStart,
            "QUADRATIC" or "HESSIAN" or "QUADS" or "QUADOBJ" or "QSECTION" or "QMATRIX" => TakeQuadratic,
            "ELEMENT TYPE" => data => Declare(data, elementTypes, "EV", "IV", "EP"),
            "ELEMENT USES" => TakeElementUse,
            "GROUP TYPE" => data => Declare(data, groupTypes, "GV", null, "GP"),
            "GROUP USES" => TakeGroupUse,
            "RANGES" or "OBJECT BOUND" => Ignore,
            _ => throw card.Error($"'{Names.Shorten(card.Indicator ?? "")}' is not a section. A data card begins with a blank."),
        };
    }

    public void Take(Card card) => (section ?? throw Unexpected(card))(card);

    private static void Ignore(Card _) { }

    /// <summary>Gives each group that has no type of its own the default one.</summary>
    public void Finish()
    {
        foreach (var group in Groups.Where(group => group.Type is null))
            SetType(group, usualGroupType);
    }

    private static InputException Unexpected(Card card) => card.Error($"a card with the code '{card.Code}' does not belong here.");

    private static T Find<T>(Card card, IReadOnlyDictionary<string, T> known, string name, string what) =>
        known.TryGetValue(name, out var found) ? found : throw card.Error($"there is no {what} '{name}'.");

    private static int Place(Card card, List<string>? names, string name, string what) =>
        names?.IndexOf(name.Trim().ToUpperInvariant()) is { } place and >= 0
            ? place
            : throw card.Error($"the type of '{card.Name}' has no {what} '{name}'.");

    private static void Declare(Card card, Dictionary<string, FunctionType> types, string variable, string? inner, string parameter)
    {
        const int MostNames = 1000;
        var type = types.GetValueOrDefault(card.Name) ?? (types[card.Name] = new FunctionType(card));
        var names =
            card.Code == variable ? type.Variables
            : card.Code == inner ? type.Internals
            : card.Code == parameter ? type.Parameters
            : throw Unexpected(card);
        names.AddRange(new[] { card.First, card.Second }.Select(name => name.Trim().ToUpperInvariant()).Where(name => name.Length > 0));
        if (Math.Max(names.Count, types.Count) > MostNames)
            throw card.Error($"the limits are {MostNames:N0} types, and as many variables and parameters in each.");
    }

    private void SetType(Use use, FunctionType? type)
    {
        if (type is null || use.Type == type)
            return;
        Handled += (type.Parameters.Count + type.Variables.Count) / 2;
        if (Handled > Loops.MostWork)
            throw Loops.TooLarge(use.Declaration);
        use.Type = type;
        use.Parameters = [.. type.Parameters.Select(_ => double.NaN)];
        (use as Element)?.Variables = [.. type.Variables.Select(_ => -1)];
    }

    private string Named(Card card, string name) => card.IsArray ? scope.Expand(card, name) : name;

    private int VariableAt(Card card, string name)
    {
        var place = variables.IndexOf(name);
        return place >= 0 ? place : throw card.Error($"there is no variable '{name}'.");
    }

    private int Introduce(string name)
    {
        variables.TryAdd(name, new Variable(), out var place);
        return place;
    }

    private bool IsInFirstSet(Card card) => (set ??= card.Name) == card.Name;

    /// <summary>The one or two names on a card, with their values. A Z card has one, and names its value in place of the second.</summary>
    private IEnumerable<(string Name, double Value)> Entries(Card card, double ifBlank = 0)
    {
        var isZ = card.Code is ['Z', ..];
        if (card.First.Length > 0)
        {
            yield return (
                Named(card, card.First),
                isZ ? scope.Real(card, Named(card, card.Second)) : card.Number(card.FirstNumber, ifBlank)
            );
        }

        if (card.Second.Length > 0 && !isZ)
            yield return (Named(card, card.Second), card.Number(card.SecondNumber, ifBlank));
    }

    /// <summary>A variable's scale is only advice to a solver, and does not change f.</summary>
    private void TakeVariable(Card card)
    {
        var place = card.Kind.Length == 0 || card.IsArray ? Introduce(Named(card, card.Name)) : throw Unexpected(card);
        if (card.First is "'INTEGER'" or "'ZERO-ONE'" or "'MARKER'")
            throw card.Unsupported($"the variable '{card.Name}' is an integer one, and only continuous problems are solved.");
        foreach (var (group, value) in Entries(card).Where(entry => entry.Name != ScaleWord))
            Find(card, groups, group, "group").Linear.Add((place, value));
    }

    private void TakeGroup(Card card)
    {
        var name = Named(card, card.Name);
        var isCombination = card.Code is ['D', _];
        if (!groups.TryGetValue(name, out var group))
        {
            groups[name] = group = (isCombination ? card.Code[1..] : card.Kind) switch
            {
                "N" => new Group(name, card),
                "E" or "L" or "G" => throw card.Unsupported($"the group '{name}' is a general constraint, and only bounds are supported."),
                _ => throw Unexpected(card),
            };
        }

        foreach (var (other, value) in Entries(card))
        {
            if (other == ScaleWord)
            {
                group.Scale = value != 0 ? value : throw card.Error($"a group's scale cannot be 0.");
            }
            else if (!isCombination)
            {
                group.Linear.Add((VariableAt(card, other), value));
            }
            else
            {
                Combine(
                    group.Linear,
                    [.. Find(card, groups, other, "group").Linear.Select(term => (term.Variable, value * term.Coefficient))]
                );
            }
        }
    }

    /// <summary>Like terms are merged, or a chain of combinations would double in length at each card.</summary>
    private void Combine(List<(int Variable, double Coefficient)> terms, (int Variable, double Coefficient)[] more)
    {
        Handled += terms.Count + more.Length;
        var merged = terms.Concat(more).AggregateBy(term => term.Variable, 0.0, (sum, term) => sum + term.Coefficient).ToList();
        terms.Clear();
        terms.AddRange(merged.Select(term => (term.Key, term.Value)));
    }

    private void TakeConstant(Card card)
    {
        foreach (var (name, value) in IsInFirstSet(card) ? Entries(card) : [])
        {
            if (name == Default)
                UsualConstant = value;
            else
                Find(card, groups, name, "group").Constant = value;
        }
    }

    private void TakeBound(Card card)
    {
        if (!IsInFirstSet(card))
            return;
        var name = Named(card, card.First);
        var variable = name == Default ? UsualVariable : Find(card, variables, name, "variable");
        double Value() => AsBound(Entries(card).First().Value);

        // For MPS's sake, under its defaults a variable with no lower bound ends at 0, and one that ends at 0 has no lower bound.
        var isMps =
            UsualVariable is { Lower: 0, Upper: double.PositiveInfinity }
            && (name == Default ? !hasUsualBound : variable is { Lower: null, Upper: null });
        hasUsualBound |= name == Default;
        (double? Lower, double? Upper) bounds = card.Code switch
        {
            "LO" or "XL" or "ZL" => (Value(), variable.Upper),
            "UP" or "XU" or "ZU" => (isMps && Value() == 0 ? double.NegativeInfinity : variable.Lower, Value()),
            "FX" or "XX" or "ZX" => (Value(), Value()),
            "FR" or "XR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" or "XM" => (double.NegativeInfinity, isMps ? 0 : variable.Upper),
            "PL" or "XP" => (variable.Lower, double.PositiveInfinity),
            _ => throw Unexpected(card),
        };
        (variable.Lower, variable.Upper) = bounds;
    }

    /// <summary>By the format's convention, a bound of 1e20 or more is infinite.</summary>
    private static double AsBound(double value) => Math.Abs(value) < 1e20 ? value : value * double.PositiveInfinity;

    /// <summary>The starts of Lagrange multipliers are passed over.</summary>
    private void TakeStart(Card card)
    {
        if (card.Kind is not ("" or "V" or "M"))
            throw Unexpected(card);
        foreach (var (name, value) in IsInFirstSet(card) && card.Kind != "M" ? Entries(card) : [])
        {
            if (variables.ContainsKey(name) || !groups.ContainsKey(name))
                (name == Default ? UsualVariable : Find(card, variables, name, "variable")).Start = value;
        }
    }

    /// <summary>An entry off the diagonal stands for its mirror image too, under every name of the section.</summary>
    private void TakeQuadratic(Card card)
    {
        foreach (var (other, value) in card.Kind.Length == 0 || card.IsArray ? Entries(card) : throw Unexpected(card))
        {
            var row = VariableAt(card, Named(card, card.Name));
            var column = VariableAt(card, other);
            Quadratic.Add((row, column, value));
        }
    }

    private void TakeElementUse(Card card)
    {
        var name = Named(card, card.Name);
        var type = card.Kind is "T" or "" ? Find(card, elementTypes, card.First, "element type") : null;
        if (name == Default && type is not null)
        {
            usualElementType = type;
            return;
        }

        var element = elements.GetValueOrDefault(name) ?? (elements[name] = new Element(name, card));
        SetType(element, type ?? element.Type ?? usualElementType ?? throw card.Error($"the element '{name}' has no type."));
        if (card.Kind == "V")
            element.Variables[Place(card, element.Type?.Variables, card.First, "variable")] = Introduce(Named(card, card.Second));
        else if (type is null)
            TakeParameters(card, element);
    }

    private void TakeGroupUse(Card card)
    {
        var name = Named(card, card.Name);
        var type = card.Kind is "T" or "" ? Find(card, groupTypes, card.First, "group type") : null;
        if (name == Default)
        {
            usualGroupType = type ?? throw Unexpected(card);
            return;
        }

        var group = Find(card, groups, name, "group");
        SetType(group, type ?? (card.Kind == "P" ? group.Type ?? usualGroupType : null));
        if (card.Kind == "E")
            group.Elements.AddRange(Entries(card, ifBlank: 1).Select(entry => (Find(card, elements, entry.Name, "element"), entry.Value)));
        else if (type is null)
            TakeParameters(card, group);
    }

    private void TakeParameters(Card card, Use use)
    {
        foreach (var (name, value) in card.Kind == "P" ? Entries(card) : throw Unexpected(card))
            use.Parameters[Place(card, use.Type?.Parameters, name, "parameter")] = value;
    }
}
