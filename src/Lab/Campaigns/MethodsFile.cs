using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Reads named methods: a line [NAME], and then lines KEY = VALUE whose keys are the tool's options for a method.</summary>
internal static class MethodsFile
{
    private const int MostMethods = 200;
    private static readonly string[] Single = ["beta", "direction", "line-search", "c1", "c2", "c3", "restart", "memory"];
    private static readonly string[] Repeated = ["param", "let", "accept"];

    public static ImmutableArray<Entrant> Read(TextFile file)
    {
        using var _ = file;
        List<(string Name, long Line, List<(string Key, string Value)> Entries)> methods = [];
        while (file.TryReadLine(out var span))
        {
            var line = Comments.Strip(span, "#").Trim().ToString();
            if (line.Length == 0 || line[0] is ';' or '%')
                continue;
            if (line is ['[', .. var inside, ']'] && inside.Trim() is { Length: > 0 } name)
            {
                if (methods.Count == MostMethods || methods.Exists(method => Names.Same(method.Name, name)))
                {
                    throw file.Error(
                        $"{(methods.Count == MostMethods ? $"there are more than the limit of {MostMethods} methods" : $"there is already a method named '{Names.Shorten(name)}'")}."
                    );
                }

                methods.Add((name, file.LineNumber, []));
                continue;
            }

            var end = line.IndexOfAny(['=', ':', ' ', '\t']) is var at and >= 0 ? at : line.Length;
            var key = line[..end].TrimStart('-').Replace('_', '-').ToLowerInvariant();
            var value = line[end..].Trim().TrimStart('=', ':').Trim();
            if (methods is not [.., var current])
                throw file.Error($"a method begins with its name in brackets, such as [mine].");
            if (!Single.Contains(key) && !Repeated.Contains(key))
                throw file.Error($"{Names.Unknown("key", key, [.. Single, .. Repeated]).Message}");
            if (value.Length == 0 || (Single.Contains(key) && current.Entries.Exists(entry => entry.Key == key)))
                throw file.Error($"'{key}' {(value.Length == 0 ? "has no value" : "is given twice")}.");
            current.Entries.Add((key, value is ['"', .. var quoted, '"'] ? quoted : value));
        }

        return methods.Count == 0
            ? throw new InputException($"{file.Name} lists no methods.")
            :
            [
                .. methods.Select(method =>
                    Build(
                        method.Name,
                        method.Entries.ToLookup(entry => entry.Key, entry => entry.Value),
                        $"{file.Name}, line {method.Line}"
                    )
                ),
            ];
    }

    private static Entrant Build(string name, ILookup<string, string> entries, string place)
    {
        string? Text(string key) => entries[key].FirstOrDefault();
        double? Number(string key) => Text(key) is { } text ? Numbers.Parse(text, key) : null;
        try
        {
            var parameters = new Parameters(entries["param"].Select(Parameter));

            // A method that gives no rule is the one that it is named after.
            var beta = Text("beta") ?? (Text("direction") is null ? name : null);
            var dialect = new Dialect(parameters, entries["let"], [beta, Text("direction"), .. entries["accept"]]);
            var rule =
                Names.Same(beta ?? "", Entrant.Default.Name) && Text("direction") is null
                    ? null
                    : Formula.ParseRule(beta, Text("direction"), parameters, dialect);
            var search = Array.Exists(["line-search", "c1", "c2", "c3", "accept"], entries.Contains)
                ? MethodParts.Search(
                    Text("line-search"),
                    Number("c1"),
                    Number("c2"),
                    rule is null ? Method.Default.LineSearch : LineSearch.StrongWolfe(),
                    Number("c3")
                )
                : null;
            search = dialect.Conjunction([.. entries["accept"]]) is { } condition
                ? search?.Accepting(StepCondition.Compile(condition))
                : search;
            parameters.RequireAllUsed();
            dialect.RequireAllUsed();
            return new Entrant(name, rule)
            {
                LineSearch = search,
                Restart = Text("restart") is { } restart ? MethodParts.Restart(restart) : null,
                Memory = Text("memory") is { } memory ? (int)Numbers.ParseWhole(memory, "memory", 0, Method.MaxMemory) : null,
            };
        }
        catch (Exception e) when (e is InputException or ArgumentException)
        {
            throw new InputException($"{place}, in the method '{Names.Shorten(name)}': {e.Message}", e);
        }
    }

    private static KeyValuePair<string, double> Parameter(string text) =>
        Typography.Plain(text).Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? KeyValuePair.Create(name.TrimStart('\\'), Numbers.Parse(value, $"the parameter {Names.Shorten(name)}"))
            : throw new InputException($"param takes NAME = VALUE, not '{Names.Shorten(text)}'.");
}
