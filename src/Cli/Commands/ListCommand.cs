using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Problems.Cutest;

namespace CgFunctional.Cli.Commands;

internal sealed class ListCommand : ToolCommand
{
    private readonly Argument<string?> topic;

    public ListCommand()
        : base(
            "list",
            "Show the built-in rules, line searches, problems and claims, or what a SIF file offers.",
            "cgf list rules",
            "cgf list samples/data/CHAIN.SIF",
            "cgf list problems --json"
        ) =>
        topic = Files.Input(
            this.Positional<string?>("TOPIC|FILE.SIF", "rules, line-searches, problems or claims. Default: all.", ArgumentArity.ZeroOrOne)
        );

    private static Topic[] Topics =>
        [
            new("rules", "rules", ["name", "parameters", "formula", "source"], () =>
                Rules.All.Select(rule =>
                    new[]
                    {
                        rule.Name,
                        string.Join(' ', rule.Parameters.Select(p => $"{p.Name}={p.Value}")),
                        rule.Formula + (rule.DirectionFormula is null ? "" : $"; dnew = {rule.DirectionFormula}"),
                        rule.Source,
                    }
                )
            ),
            new("line-searches", "lineSearches", ["name", "constants", "description"], () =>
                MethodParts.Searches.Select(kind =>
                    new[]
                    {
                        kind.Usual.Name,
                        string.Join(
                            ' ',
                            new[] { $"c1={kind.Usual.C1}", $"c2={kind.Usual.C2}" }
                                .Take(kind.Constants)
                                .Concat(double.IsNaN(kind.Usual.C3) ? [] : [$"c3={kind.Usual.C3}"])
                        ),
                        kind.Description,
                    }
                )
            ),
            new("problems", "problems", ["name", "sizes"], () =>
                TestProblem.All.Select(problem => new[] { problem.Name, $"n {problem.ValidSizes}" })
            ),
            new("claims", "claims", ["id", "hypotheses", "statement", "source"], () =>
                Claim.BuiltIn.Select(claim => new[] { claim.Id, claim.Hypotheses, claim.Statement, claim.Source })
            ),
        ];

    public override int Run(ParseResult given, Terminal terminal)
    {
        if (given.GetValue(topic) is { } path && Sif.IsNamedBy(path))
            return Describe(Deck.Load(path), given.GetValue(JsonFlag), terminal);
        var topics = given.GetValue(topic) is { } name ? [Names.Find("topic", name, Topics, t => t.Name)] : Topics;
        if (given.GetValue(JsonFlag))
        {
            new JsonObject(topics.Select(t => KeyValuePair.Create<string, JsonNode?>(t.JsonName, Json.Array(t.Rows(), t.ToJson)))).Print(
                terminal
            );
            return ExitCode.Success;
        }

        foreach (var shown in topics)
        {
            // The last two columns can be long, so a fourth goes on a line of its own.
            terminal.Out.WriteLine($"{shown.Name}:");
            terminal.Table(
                shown
                    .Rows()
                    .SelectMany(row =>
                        row.Length < 4
                            ?
                            [
                                ["", .. row],
                            ]
                            : new string[][] { ["", .. row[..3]], ["", "", "", $"  [{row[3]}]"] }
                    )
            );
        }

        return ExitCode.Success;
    }

    private static int Describe(Deck deck, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            new JsonObject
            {
                ["name"] = deck.Name,
                ["classification"] = deck.Classification,
                ["parameters"] = Json.Array(deck.Parameters, p => new JsonObject
                {
                    ["name"] = p.Name,
                    ["value"] = p.Usual,
                    ["listed"] = Json.Array(p.Values.Distinct().Order(), value => value),
                }),
            }.Print(terminal);
            return ExitCode.Success;
        }

        terminal.Out.WriteLine(
            $"{deck.Name}: {(deck.Classification.Length > 0 ? $"{deck.Classification} ({Classifications.Explain(deck.Classification)})" : "not classified")}"
        );
        terminal.Table(
            deck.Parameters.Select(p =>
                    new[]
                    {
                        $"  --param {p.Name}={Numbers.Write(p.Usual)}",
                        $"listed: {string.Join(", ", p.Values.Distinct().Order().Select(value => Numbers.Write(value)))}",
                    }
                )
                .DefaultIfEmpty(["  It has no parameters."])
        );
        return ExitCode.Success;
    }

    private sealed record Topic(string Name, string JsonName, string[] Columns, Func<IEnumerable<string[]>> Rows)
    {
        public JsonObject ToJson(string[] row) =>
            new(Columns.Zip(row, (column, cell) => KeyValuePair.Create<string, JsonNode?>(column, cell)));
    }
}
