using System.Text.RegularExpressions;
using CgFunctional.Lab.Formulas.Papers;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Formulas;

/// <summary>
/// Turns the formulas of one method, in any notation and with its own definitions, into the plain language, which is all that the rest of
/// the Lab sees. A formula that is already plain comes back as it was typed.
/// </summary>
internal sealed partial class Dialect
{
    private readonly string[] formulas;
    private readonly Dictionary<string, (Syntax Meaning, bool IsVector, int? Index)> definitions = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);

    private readonly Parameters given;
    private Parameters parameters;

    /// <param name="parameters">The names of constants.</param>
    /// <param name="lets">Each NAME=FORMULA, which may use those before it.</param>
    /// <param name="formulas">The method's other formulas, which may show how an unclear one is indexed.</param>
    /// <param name="aliases">Letters that stand for the search's constants.</param>
    public Dialect(
        Parameters parameters,
        IEnumerable<string> lets,
        IEnumerable<string?> formulas,
        IEnumerable<(string Letter, string Constant)>? aliases = null
    )
    {
        given = parameters;
        this.parameters = parameters;
        this.formulas = [.. formulas.OfType<string>().Concat(lets).Select(text => parameters.Values.ContainsKey("F") ? text : WithG(text))];
        foreach (var (letter, constant) in aliases ?? [])
        {
            definitions[letter] = definitions[$"{Greek.LetterOf(letter)}"] = (Trees.Name(constant), false, null);
            used.UnionWith([letter, $"{Greek.LetterOf(letter)}"]);
            Readings.Add(($"name {Greek.LetterOf(letter)}", constant));
        }

        foreach (var let in lets)
        {
            Define(
                parameters.Values.ContainsKey("F")
                || !MapValue().IsMatch(let)
                || Gradient().IsMatch(let)
                || (!let.Contains('_') && !let.Contains("(F", StringComparison.Ordinal))
                    ? let
                    : WithG(let)
            );
        }
    }

    /// <summary>Each formula that was not plain, with its reading.</summary>
    public List<(string Role, string Plain)> Readings { get; } = [];

    /// <summary>Whether any was in a paper's notation.</summary>
    public bool HasReadPaper { get; private set; }

    /// <summary>From now on a built-in rule's own parameters are names too.</summary>
    public Dialect Knowing(IEnumerable<RuleParameter> more)
    {
        parameters = new Parameters(
            parameters.Values.Concat(
                more.Where(p => !parameters.Values.ContainsKey(p.Name)).Select(p => KeyValuePair.Create(p.Name, p.Value))
            )
        );
        return this;
    }

    public string Beta(string text) => Read(new Source("β formula", text), StepUse.Beta, (compiler, plain) => compiler.Beta(plain));

    public string Direction(string text) =>
        Read(new Source("direction", text), StepUse.Direction, (compiler, plain) => compiler.Direction(plain));

    public string Condition(string text, string role) =>
        Read(new Source(role, text), StepUse.Claim, (compiler, plain) => compiler.Claim(plain, role));

    /// <summary>The same, for a condition whose names may still be undefined.</summary>
    public string Assumption(string text) =>
        Read(new Source("assumption", text), StepUse.Claim, (_, plain) => Parser.Parse(plain, "assumption"), trustsNames: true);

    /// <summary>Some conditions as one, with numbers in place of the parameters; null for none.</summary>
    public string? Conjunction(IReadOnlyList<string> conditions, bool keepsNames = false) =>
        conditions.Count == 0
            ? null
            : string.Join(
                " and ",
                conditions
                    .Select(text => Condition(text, "condition"))
                    .Select(text => keepsNames ? text : Closed(text))
                    .Select(text => conditions.Count > 1 ? $"({text})" : text)
            );

    private string Closed(string plain)
    {
        var syntax = Parser.Parse(plain);
        return syntax.AllNames().Any(IsParameter) ? Notation.Plain.Write(syntax.Rewrite(ValueOfParameter)) : plain;
    }

    private Syntax? ValueOfParameter(Syntax node)
    {
        if (node is not NameSyntax name || !IsParameter(name.Name) || (given.Use(name.Name) ?? parameters.Use(name.Name)) is not { } value)
            return null;
        return value < 0 ? new NumberSyntax(0, -value).Negative() : new NumberSyntax(0, value);
    }

    public void RequireAllUsed()
    {
        if (definitions.Keys.FirstOrDefault(name => !used.Contains(name)) is { } idle)
            throw new InputException($"Nothing here uses the definition of '{Names.Shorten(idle)}'. Check its spelling.");
    }

    private bool IsParameter(string name) =>
        parameters.Values.ContainsKey(name) && !Vocabulary.IsReserved(name) && name is not ("c1" or "c2");

    /// <summary>Papers on equations write F for g. A formula that has a g of its own keeps F as the value f.</summary>
    private static string WithG(string text) => Gradient().IsMatch(text) ? text : MapValue().Replace(text, "g");

    private string Read(Source source, StepUse use, Action<StepCompiler, string> compile, bool trustsNames = false)
    {
        var text = WithG(source.Text);
        if (text == source.Text || parameters.Values.ContainsKey("F") || trustsNames)
            return ReadAsTyped(source, use, compile, trustsNames);
        try
        {
            var count = Readings.Count;
            var plain = ReadAsTyped(new Source(source.Role, text), use, compile, trustsNames);
            Readings.AddRange(Readings.Count == count ? [(source.Role, plain)] : []);
            return plain;
        }
        catch (InputException) when (!Paperish().IsMatch(source.Text))
        {
            return ReadAsTyped(source, use, compile, trustsNames);
        }
    }

    private string ReadAsTyped(Source source, StepUse use, Action<StepCompiler, string> compile, bool trustsNames)
    {
        string Checked(Syntax syntax)
        {
            var plain = Write(Expand(syntax), source);
            compile(new StepCompiler(new Parameters(parameters.Values)), plain);
            Readings.Add((source.Role, plain));
            return plain;
        }

        try
        {
            var syntax = Parser.Parse(source);
            if (syntax.AllNames().Any(definitions.ContainsKey))
                return Checked(syntax);
            if (trustsNames && syntax.AllNames().Any(name => !IsKnown(name) && Paperish().IsMatch(name)))
                throw new InputException($"'{Names.Shorten(source.Text)}' is not in plain form.");
            compile(new StepCompiler(new Parameters(parameters.Values)), source.Text);
            return source.Text;
        }
        catch (InputException plainError) when (source.Text.Length <= Parser.MaxLength)
        {
            try
            {
                var (plain, _) = FromPaper(source, use);
                HasReadPaper = true;
                return Checked(plain);
            }
            catch (InputException) when (!Paperish().IsMatch(source.Text))
            {
                throw new InputException($"{plainError.Message}");
            }
        }
    }

    private (Syntax Plain, Syntax? Defined) FromPaper(Source source, StepUse use)
    {
        var parser = ParserOf(source);
        var defined = use == StepUse.Claim ? null : parser.Defined();
        var formula = parser.Formula();
        var newPoint = Indexing.NewPoint(formula, defined, use == StepUse.Claim) ?? Agreed(source.Text);
        var plain = new Indexing(
            formula,
            defined,
            newPoint,
            use,
            name => definitions.TryGetValue(name, out var known) ? known.Index : null,
            source
        ).Resolve();
        return (plain.Rewrite(node => node is NameSyntax name ? Trees.Name(Spelling(name.Name, use)) : null), defined);
    }

    /// <summary>How the method's other formulas are indexed, if they agree.</summary>
    private int? Agreed(string except)
    {
        int? Shown(string text)
        {
            try
            {
                var parser = ParserOf(new Source("", text));
                var defined = parser.Defined();
                return Indexing.NewPoint(parser.Formula(), defined, isCondition: false);
            }
            catch (InputException)
            {
                return null;
            }
        }

        return
            formulas.Where(text => text != except && text.Length <= Parser.MaxLength).Select(Shown).OfType<int>().Distinct().ToList()
                is [var only]
            ? only
            : null;
    }

    private PaperParser ParserOf(Source source) =>
        new(source, IsKnown, name => Vocabulary.Vectors.Contains(name) || (definitions.TryGetValue(name, out var known) && known.IsVector));

    private bool IsKnown(string name) =>
        definitions.ContainsKey(name) || parameters.Values.ContainsKey(name) || Vocabulary.IsReserved(name);

    /// <summary>A Greek parameter may have been given as its letter, and the method's own β may carry a label.</summary>
    private string Spelling(string name, StepUse use) =>
        IsKnown(name) ? name
        : name.StartsWith("beta_", StringComparison.Ordinal) && use != StepUse.Beta ? "beta"
        : parameters
            .Names.Concat(definitions.Keys)
            .FirstOrDefault(given =>
                Names.Same(
                    Greek.NameOf(given[0]) is { } spelt ? spelt + given[1..] : given.Replace("_", "", StringComparison.Ordinal),
                    name
                )
            )
            ?? name;

    private void Define(string let)
    {
        var source = new Source("definition", let);
        if (let.Length > Parser.MaxLength)
            throw new InputException($"A definition has {let.Length:N0} characters; the limit on length is {Parser.MaxLength:N0}.");
        var (name, meaning, index) = PlainDefinition(source)
            ?? FromPaper(source, StepUse.Direction) switch
            {
                (var plain, IndexedSyntax symbol) => (symbol.Name, plain, symbol.Offset),
                (var plain, NameSyntax symbol) => (symbol.Name, plain, (int?)null),
                _ => throw new InputException($"--let takes NAME=FORMULA, not '{Names.Shorten(let)}'."),
            };
        if (IsKnown(name) || PaperParser.IsFunction(name.ToLowerInvariant()) || name is "c1" or "c2" or "pi")
            throw new InputException($"'{Names.Shorten(name)}' already has a meaning, so it cannot be defined.");
        if (meaning.Mentions(name))
        {
            throw new InputException(
                $"'{Names.Shorten(name)}' is defined by itself. Only beta and the direction can use their own earlier values."
            );
        }

        meaning = Expand(meaning);
        Write(meaning, source);
        definitions[name] = (meaning, new StepCompiler(parameters).IsVector(meaning), index);
    }

    private (string Name, Syntax Meaning, int? Index)? PlainDefinition(Source source)
    {
        try
        {
            if (
                Typography.Plain(source.Text).Split('=', 2) is not [var left, var right]
                || Parser.Parse(left) is not NameSyntax name
                || Paperish().IsMatch(name.Name)
            )
            {
                return null;
            }

            var meaning = Parser.Parse(right);
            var compiler = new StepCompiler(new Parameters(parameters.Values));
            var plain = Write(Expand(meaning), source);
            if (!meaning.Mentions(name.Name))
                compiler.Claim(compiler.IsVector(Expand(meaning)) ? $"0 < norm({plain})" : $"0 < ({plain})", "definition");
            return (name.Name, meaning, null);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Syntax Expand(Syntax syntax)
    {
        used.UnionWith(syntax.AllNames());
        return syntax.Rewrite(node => node is NameSyntax name && definitions.TryGetValue(name.Name, out var known) ? known.Meaning : null);
    }

    /// <summary>Definitions can double a formula's length at each level, so it is counted before it is written.</summary>
    private static string Write(Syntax syntax, Source source) =>
        syntax.Depth <= Parser.MaxDepth && syntax.Fold<double>((node, visit) => 1 + node.Children.Sum(visit)) <= Parser.MaxLength / 2
            ? Notation.Plain.Write(syntax)
            : throw new InputException(
                $"The {source.Role} is too long once it is written out; the limit on length is {Parser.MaxLength:N0}."
            );

    [GeneratedRegex(@"(?<![A-Za-z\\])(?<!\^\{)F(?![A-Za-z])|(?<=\^T)F(?![A-Za-z])")]
    private static partial Regex MapValue();

    [GeneratedRegex(@"(?<![A-Za-z\\])[gG](?![A-Za-z])|∇|\\nabla")]
    private static partial Regex Gradient();

    /// <summary>Signs that a formula is in a paper's notation, so that an error should speak of that reading.</summary>
    [GeneratedRegex(@"[\\'′|‖∥ᵀ⊤⟨{ₖ∇√$·⋅]|_[k({]|\^T")]
    private static partial Regex Paperish();
}
