using System.CommandLine;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Cli.Arguments;

/// <summary>The arguments that choose built-in claims, or state one about a method.</summary>
internal sealed class ClaimArguments(Command command)
{
    private readonly Argument<string[]> ids = command.Positional<string[]>(
        "CLAIM-ID",
        "Ids from 'cgf list claims', or a prefix such as zhu. Default: all.",
        ArgumentArity.ZeroOrMore
    );
    private readonly Option<string> statement = command.Value(
        "--claim",
        "INEQUALITY",
        "A claim about the rule (a formula, or a built-in claim's id), at every step that the search's conditions admit. '--line-search any' admits all, and 'projection' is the step for monotone equations."
    );
    private readonly Option<string> functions = command.Value(
        "--functions",
        "CLASS",
        "What your claim speaks of: smooth (the default), convex or quadratic."
    );

    public MethodArguments Method { get; } = new(command, MethodUse.Claim);

    /// <summary>The formulas of these options, beside the claim, show what a paper's letters stand for.</summary>
    public void ReadWith(params Option<string[]>[] others) =>
        Method.About = given =>
            others.SelectMany(option => given.GetValue(option) ?? []).Append(given.GetValue(statement)).OfType<string>();

    public bool NamesIds(ParseResult given) => given.GetValue(ids) is [_, ..];

    public bool StatesOwn(ParseResult given) => given.GetValue(statement) is not null;

    public List<Claim> Claims(ParseResult given, Terminal terminal)
    {
        if (!StatesOwn(given))
            return BuiltIn(given);
        var parameters = Method.Parameters(given);
        var claim = Own(given, parameters);
        Method.Finish(given, parameters, terminal);
        return [claim];
    }

    /// <summary>The claim of --claim or, without one, that of convergence.</summary>
    public FormulaClaim Own(ParseResult given, Parameters parameters)
    {
        if (given.GetValue(ids) is [var id, ..])
            throw new InputException($"Give either claim ids or --claim, not both ('{Names.Shorten(id)}'). Put a formula in quotes.");
        if (Method.Memory(given) > 0 || (Method.Restart(given) is { } restart && restart != Restart.None))
        {
            throw new InputException(
                $"A claim is checked on the bare rule, since a safeguarded run proves nothing. Leave out --memory and --restart."
            );
        }

        var text = given.GetValue(statement);
        var rule = Method.Rule(given, parameters)
            ?? throw new InputException(
                $"{(text is null ? "--convergence" : "--claim")} needs a rule: add --beta RULE|FORMULA or --direction FORMULA."
            );

        // A built-in claim's id lends its statement, and its search unless another is chosen, to this rule.
        var lent = Claim.BuiltIn.OfType<FormulaClaim>().FirstOrDefault(known => Names.Same(known.Id, text?.Trim() ?? ""))?.Settings[0];
        var hypothesis =
            Method.SearchName(given) is { } name && Names.Same(name, "any") ? Hypothesis.AnyStep
            : Names.Same(Method.SearchName(given) ?? "", "projection") ? Projection(Method.Constants(given))
            : lent is not null && !Method.ChoosesSearch(given) ? lent.Hypothesis
            : text is null && !Method.ChoosesSearch(given) ? Hypothesis.ForConvergence(rule.DefaultSearch)
            : Hypothesis.Of(Method.Search(given, lent?.Hypothesis is { Kind: not StepKind.Any } usual ? usual.Search : rule.DefaultSearch));
        hypothesis = hypothesis.With(Method.Accept(given, parameters));
        var kind = Enum.Parse<FunctionClass>(
            Names.Find("class of functions", given.GetValue(functions) ?? "smooth", ["smooth", "convex", "quadratic"], known => known),
            ignoreCase: true
        );
        return text is null
            ? Claim.Convergence(rule, hypothesis, kind)
            : Claim.Custom(
                rule,
                hypothesis,
                lent?.Statement.Text ?? Method.Dialect(given, parameters).Knowing(rule.Parameters).Condition(text, "claim"),
                kind,
                parameters
            );
    }

    private static Hypothesis Projection((double? C1, double? C2) given) =>
        new(StepKind.Projection, given.C1 ?? Hypothesis.Projection.C1, given.C2 ?? Hypothesis.Projection.C2);

    private List<Claim> BuiltIn(ParseResult given)
    {
        if (Method.AnyGiven(given) || given.GetValue(functions) is not null)
        {
            throw new InputException(
                $"A method needs a claim to check: add --claim INEQUALITY, or try 'cgf study'. Built-in claims bring their own methods."
            );
        }

        static IEnumerable<Claim> Matching(string id) =>
            Claim
                .BuiltIn.Where(claim => claim.Id.StartsWith($"{id.TrimEnd('*').TrimEnd('.')}.", StringComparison.OrdinalIgnoreCase))
                .ToList()
                is [_, ..] group
                ? group
                : [Claim.Named(id)];
        return given.GetValue(ids) is [_, ..] asked ? [.. asked.SelectMany(Matching).Distinct()] : [.. Claim.BuiltIn];
    }
}
