using System.CommandLine;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Cli.Arguments;

/// <summary>What a command does with a method, which decides the options that it offers.</summary>
internal enum MethodUse
{
    Run,
    Campaign,
    Claim,
}

/// <summary>The options that choose a method.</summary>
internal sealed class MethodArguments(Command command, MethodUse use)
{
    private const int MostSweptRules = 1000;

    private readonly Dictionary<Parameters, Dialect> dialects = [];

    private readonly Option<string[]> beta = command.Values(
        "--beta",
        "RULE|FORMULA",
        "A rule by name ('cgf list rules'), or a formula for beta: plain, LaTeX, MATLAB or Unicode."
    );
    private readonly Option<string> direction = command.Value("--direction", "FORMULA", "The whole direction, in place of -g + beta*d.");
    private readonly Option<string[]> parameters = command.Values(
        "--param",
        "NAME=VALUE",
        "A constant of a rule or formula; repeat for several."
    );
    private readonly Option<string[]> lets = command.Values(
        "--let",
        "NAME=FORMULA",
        "Name a number or a vector for the other formulas; repeat for several."
    );

    private readonly Option<string> lineSearch = command.Value(
        "--line-search",
        "NAME",
        string.Join(
            ", ",
            MethodParts
                .Searches.Select(kind => kind.Usual)
                .Where(search => use != MethodUse.Claim || Hypothesis.Exists(search))
                .Select(search => search.Name)
        ) + (use == MethodUse.Claim ? ", any." : ".")
    );

    private readonly Option<string> c1 = command.Value("--c1", "C", "The sufficient-decrease constant.");
    private readonly Option<string> c2 = command.Value("--c2", "C", "The curvature constant, or the factor of backtracking.");
    private readonly Option<string> c3 = command.Value("--c3", "C", "A search's third constant; see 'cgf list line-searches'.");
    private readonly Option<string[]> accept = command.Values("--accept", "CONDITION", "A further condition that every step must meet.");

    // A claim is about the bare rule, so it takes these two only at the values that change nothing.
    private readonly Option<string> memory = command
        .Value("--memory", "M", "Quasi-Newton memory. Default: fitted to n, or 0 with a named rule.")
        .HiddenIf(use == MethodUse.Claim);

    private readonly Option<string> restart = command
        .Value("--restart", "NAME", "none, descent, every-n, every-20, powell, powell-0.2 or adaptive.")
        .HiddenIf(use == MethodUse.Claim);

    private readonly Option<string> label = command.Value("--name", "LABEL", "The method's name in what is printed.");

    public bool AnyGiven(ParseResult given) =>
        new Option[] { beta, direction, parameters, lets, memory, lineSearch, c1, c2, c3, accept, restart, label }.Any(option =>
            given.GetResult(option) is not null
        );

    public bool NamesRule(ParseResult given) => Betas(given).Length > 0 || given.GetValue(direction) is not null;

    public string? Label(ParseResult given) =>
        given.GetValue(label) is { } text
            ? text.Trim() is { Length: > 0 } name
                ? name
                : throw new InputException($"--name needs some text.")
            : null;

    /// <summary>The reader of this method's formulas, at one choice of its parameters.</summary>
    public Dialect Dialect(ParseResult given, Parameters constants) =>
        dialects.TryGetValue(constants, out var known)
            ? known
            : dialects[constants] = new Dialect(
                constants,
                given.GetValue(lets) ?? [],
                Formulas(given),
                use == MethodUse.Claim
                    ? SearchLetters.In(SearchOf(given), constants, [.. Formulas(given), .. given.GetValue(lets) ?? []], [.. About(given)])
                    : null
            );

    /// <summary>What is claimed and assumed of the method, where a command has such options.</summary>
    public Func<ParseResult, IEnumerable<string>> About { get; set; } = _ => [];

    private string[] Formulas(ParseResult given) =>
        [.. Betas(given).Append(given.GetValue(direction)).OfType<string>(), .. given.GetValue(accept) ?? []];

    /// <summary>Unless one is named, a claim's search is one of Wolfe's.</summary>
    private string SearchOf(ParseResult given) => SearchName(given)?.Trim().ToLowerInvariant() ?? "wolfe";

    /// <summary>In a claim a name has one value, so a parameter called c1 or c2 sets the search's constant.</summary>
    private double? Constant(ParseResult given, Option<string> option, int place)
    {
        var name = option.Name.TrimStart('-');
        var typed = given.Number(option);
        var has = MethodParts.Searches.Any(kind => kind.Usual.Name == SearchOf(given) && kind.Constants >= place);
        return use != MethodUse.Claim || !has || !Parameters(given).Values.TryGetValue(name, out var value) ? typed
            : typed is null || typed == value ? value
            : throw new InputException($"{name} is given as both {typed} and {value}, and a name has one value.");
    }

    /// <summary>The conditions of --accept as one, with numbers for their parameters.</summary>
    public string? Accept(ParseResult given, Parameters constants, bool keepsNames = false) =>
        Dialect(given, constants).Conjunction(given.GetValue(accept) ?? [], keepsNames);

    /// <summary>Refuses a parameter or a definition that nothing used, and shows how the formulas were read.</summary>
    public void Finish(ParseResult given, Parameters constants, Terminal terminal)
    {
        constants.RequireAllUsed();
        Dialect(given, constants).RequireAllUsed();
        terminal.ShowReadings(Dialect(given, constants).Readings.Distinct());
    }

    public string[] Betas(ParseResult given) => given.GetValue(beta) ?? [];

    public string? SearchName(ParseResult given) => given.GetValue(lineSearch);

    public (double? C1, double? C2) Constants(ParseResult given) => (Constant(given, c1, 1), Constant(given, c2, 2));

    public bool ChoosesSearch(ParseResult given) =>
        SearchName(given) is not null || Constants(given) != (null, null) || given.GetValue(c3) is not null;

    public LineSearch Search(ParseResult given, LineSearch usual) =>
        MethodParts.Search(SearchName(given), Constants(given).C1, Constants(given).C2, usual, given.Number(c3));

    /// <summary>That search, taking only the steps that --accept allows.</summary>
    public LineSearch Search(ParseResult given, LineSearch usual, Parameters constants) =>
        Search(given, usual) is var search && Accept(given, constants) is { } condition
            ? search.Accepting(StepCondition.Compile(condition))
            : search;

    public bool ChangesSearch(ParseResult given) => ChoosesSearch(given) || given.GetValue(accept) is [_, ..];

    public int? Memory(ParseResult given) => given.Whole(memory, 0, Method.MaxMemory);

    public Restart? Restart(ParseResult given) => given.GetValue(restart) is { } name ? MethodParts.Restart(name) : null;

    /// <summary>Every combination of the values in <c>--param mu=2.1,3,5</c>.</summary>
    public List<Parameters> Sweep(ParseResult given) => Sweep(given.GetValue(parameters) ?? []);

    private static List<Parameters> Sweep(string[] texts)
    {
        List<KeyValuePair<string, double>[]> combinations =
        [
            [],
        ];
        foreach (var text in texts)
        {
            if (Typography.Plain(text).Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var list])
                throw new InputException($"--param takes NAME=VALUE, not '{Names.Shorten(text)}'.");
            var values = list.Split(',').Select(value => Numbers.Parse(value, $"--param {Names.Shorten(name)}")).Distinct().ToList();
            if ((long)combinations.Count * values.Count > MostSweptRules)
                throw new InputException($"The --param values make more than the limit of {MostSweptRules:N0} combinations.");
            combinations =
            [
                .. combinations.SelectMany(before =>
                    values.Select(value => before.Append(KeyValuePair.Create(name.TrimStart('\\'), value)).ToArray())
                ),
            ];
        }

        return [.. combinations.Select(combination => new Parameters(combination))];
    }

    public Parameters Parameters(ParseResult given) => ParseParameters(given.GetValue(parameters) ?? []);

    public static Parameters ParseParameters(string[] texts) =>
        Sweep(texts) is [var only]
            ? only
            : throw new InputException(
                $"--param takes one value here, with '.' as its decimal point. Only 'cgf bench' sweeps over a list."
            );

    /// <summary>The one rule given, or null for the default method.</summary>
    public Rule? Rule(ParseResult given, Parameters constants) =>
        Betas(given).Length > 1
            ? throw new InputException($"--beta can be given only once here.")
            : Rule(given, Betas(given).FirstOrDefault(), constants);

    public Rule? Rule(ParseResult given, string? text, Parameters constants)
    {
        if (text is null ? given.GetValue(direction) is null : Names.Same(text.Trim(), Entrant.Default.Name))
            return null;
        var rule = Formula.ParseRule(text, given.GetValue(direction), constants, Dialect(given, constants));
        return use != MethodUse.Campaign && Label(given) is { } name ? rule.Called(name) : rule;
    }

    public MinimizeOptions Options(ParseResult given, Rule? rule, Parameters constants) =>
        new()
        {
            Rule = rule,
            LineSearch = Search(given, rule?.DefaultSearch ?? Method.Default.LineSearch, constants),
            Restart = Restart(given),
            Memory = Memory(given),
        };
}
