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
        List<Section> methods = [];
        while (file.TryReadLine(out var span))
        {
            var line = Comments.Strip(span, "#").Trim().ToString();
            if (line is "" or [';' or '%', ..])
                continue;
            if (line is ['[', .. var inside, ']'] && inside.Trim() is { Length: > 0 } name)
                methods.Add(Begin(file, methods, name));
            else if (methods is [.., var current])
                current.Entries.Add(ReadEntry(file, current, line));
            else
                throw file.Error($"a method begins with its name in brackets, such as [mine].");
        }

        if (methods.Count == 0)
            throw new InputException($"{file.Name} lists no methods.");
        return [.. methods.Select(method => Build(method, file.Name))];
    }

    private static Section Begin(TextFile file, List<Section> earlier, string name)
    {
        if (earlier.Count == MostMethods)
            throw file.Error($"there are more than the limit of {MostMethods} methods.");
        if (earlier.Exists(method => Names.Same(method.Name, name)))
            throw file.Error($"there is already a method named '{Names.Shorten(name)}'.");
        return new Section(name, file.LineNumber, []);
    }

    private static (string Key, string Value) ReadEntry(TextFile file, Section method, string line)
    {
        var separator = line.IndexOfAny(['=', ':', ' ', '\t']);
        var end = separator < 0 ? line.Length : separator;
        var key = line[..end].TrimStart('-').Replace('_', '-').ToLowerInvariant();
        var value = line[end..].Trim().TrimStart('=', ':').Trim();
        if (!Single.Contains(key) && !Repeated.Contains(key))
            throw file.Error($"{Names.Unknown("key", key, [.. Single, .. Repeated]).Message}");
        if (value.Length == 0)
            throw file.Error($"'{key}' has no value.");
        if (Single.Contains(key) && method.Text(key) is not null)
            throw file.Error($"'{key}' is given twice.");
        return (key, value is ['"', .. var quoted, '"'] ? quoted : value);
    }

    private static Entrant Build(Section method, string file)
    {
        try
        {
            return Build(method);
        }
        catch (Exception e) when (e is InputException or ArgumentException)
        {
            throw new InputException($"{file}, line {method.Line}, in the method '{Names.Shorten(method.Name)}': {e.Message}", e);
        }
    }

    private static Entrant Build(Section method)
    {
        var parameters = new Parameters(method.All("param").Select(Parameter));
        var direction = method.Text("direction");

        // A method that gives no rule is the one that it is named after.
        var beta = method.Text("beta") ?? (direction is null ? method.Name : null);
        var dialect = new Dialect(parameters, method.All("let"), [beta, direction, .. method.All("accept")]);
        var isDefault = direction is null && Names.Same(beta ?? "", Entrant.Default.Name);
        var rule = isDefault ? null : Formula.ParseRule(beta, direction, parameters, dialect);
        var search = SearchOf(method, isDefault ? Method.Default.LineSearch : LineSearch.StrongWolfe(), dialect);
        parameters.RequireAllUsed();
        dialect.RequireAllUsed();
        return new Entrant(method.Name, rule)
        {
            LineSearch = search,
            Restart = method.Text("restart") is { } restart ? MethodParts.Restart(restart) : null,
            Memory = method.Text("memory") is { } memory ? (int)Numbers.ParseWhole(memory, "memory", 0, Method.MaxMemory) : null,
        };
    }

    /// <summary>Null if the method says nothing of its search.</summary>
    private static LineSearch? SearchOf(Section method, LineSearch usual, Dialect dialect)
    {
        if (!method.Entries.Exists(entry => entry.Key is "line-search" or "c1" or "c2" or "c3" or "accept"))
            return null;
        var search = MethodParts.Search(method.Text("line-search"), method.Number("c1"), method.Number("c2"), usual, method.Number("c3"));
        return dialect.Conjunction([.. method.All("accept")]) is { } condition
            ? search.Accepting(StepCondition.Compile(condition))
            : search;
    }

    private static KeyValuePair<string, double> Parameter(string text) =>
        Typography.Plain(text).Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? KeyValuePair.Create(name.TrimStart('\\'), Numbers.Parse(value, $"the parameter {Names.Shorten(name)}"))
            : throw new InputException($"param takes NAME = VALUE, not '{Names.Shorten(text)}'.");

    /// <summary>One method's lines.</summary>
    private sealed record Section(string Name, long Line, List<(string Key, string Value)> Entries)
    {
        public IEnumerable<string> All(string key) => Entries.Where(entry => entry.Key == key).Select(entry => entry.Value);

        public string? Text(string key) => All(key).FirstOrDefault();

        public double? Number(string key) => Text(key) is { } text ? Numbers.Parse(text, key) : null;
    }
}
