using System.CommandLine;
using CgFunctional.Cli.Commands;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure;

namespace CgFunctional.Cli.Arguments;

/// <summary>The options that choose a campaign's problems and the settings that all its runs share.</summary>
internal sealed class SuiteArguments(ToolCommand command, string usualSuite)
{
    private readonly Option<string[]> suite = command.Words(
        "--suite",
        "NAME|FILE",
        $"{string.Join(", ", Suite.BuiltInNames)}; a picture to restore; SIF files or a folder of them; or a file of lines 'name | formula | start | n'. Several are joined. Default: {usualSuite}."
    );
    private readonly Option<string> n = command.Value("--n", "N", "The size of the scalable problems.");
    private readonly Option<string> noise = command.Value(
        "--noise",
        "RATES",
        "For a picture: the shares of its pixels to spoil. Default 0.3,0.5,0.7."
    );
    private readonly StopArguments stop = new(command);

    /// <summary>With peers' rows, the suite has just the problems that they all ran, at their sizes.</summary>
    public Suite Load(ParseResult given, Terminal terminal, IReadOnlyList<ResultRow>? peers = null)
    {
        var size = given.Whole(n, 1, Problem.MaxSize);
        var names = given.GetValue(suite) is [_, ..] some ? some : [usualSuite];
        var recorded = peers?.ToLookup(row => row.Problem);
        var reader = new SuiteReader(name => size ?? recorded?[name].FirstOrDefault()?.N, name => recorded?.Contains(name) != false);
        string[] pictures = [.. names.Where(PictureFile.IsNamedBy)];
        if (given.GetValue(noise) is not null && pictures.Length == 0)
            throw new InputException($"--noise needs a picture: --suite PHOTO.png.");
        double[] rates = [.. (given.GetValue(noise) ?? "0.3,0.5,0.7").Split(',').Select(rate => Numbers.Parse(rate, "--noise"))];
        Suite loaded;
        if (
            names is [var name]
            && (Suite.BuiltInNames.Any(known => Names.Same(known, name)) || (!Path.Exists(name) && !name.AsSpan().ContainsAny("./\\")))
        )
        {
            // Every start is held at once.
            Problem.RequireMemory(size ?? 1, vectors: TestProblem.All.Length);
            loaded = Suite.Named(name, size);
        }
        else
        {
            var isBuiltIn = names.Except(pictures).ToLookup(each => Suite.BuiltInNames.Any(known => Names.Same(known, each)));
            Suite[] parts =
            [
                .. isBuiltIn[false].Any() ? [reader.Load([.. isBuiltIn[false]])] : Array.Empty<Suite>(),
                .. isBuiltIn[true].Select(each => Suite.Named(each, size)),
                .. pictures.Select(path => Suite.FromImage(path, rates)),
            ];
            loaded = parts is [var only]
                ? only
                : new Suite(
                    string.Join('+', parts.Select(part => part.Name)),
                    parts.SelectMany(part => part.Problems),
                    parts.FirstOrDefault(part => part.HasEquations)?.Options
                );
        }

        reader.Skipped.ForEach(cause => terminal.Error.WriteLine($"warning: left out {cause}"));
        command.Files.AlsoReads(suite, [.. reader.Files, .. pictures]);
        return peers is null ? loaded : SharedWith(peers, loaded);
    }

    public MinimizeOptions Limits(ParseResult given, Suite chosen) => stop.ApplyTo(chosen.Options, given);

    /// <summary>The suite's own settings, with whatever was given in their place.</summary>
    public MinimizeOptions Options(ParseResult given, Suite chosen, MethodArguments method, Parameters constants, bool hasRules) =>
        Limits(given, chosen) with
        {
            LineSearch = method.ChangesSearch(given)
                ? method.Search(
                    given,
                    chosen.Options.LineSearch ?? (hasRules ? LineSearch.StrongWolfe() : Method.Default.LineSearch),
                    constants
                )
                : chosen.Options.LineSearch,
            Restart = method.Restart(given) ?? chosen.Options.Restart,
            Memory = method.Memory(given),
        };

    private static Suite SharedWith(IReadOnlyList<ResultRow> peers, Suite whole)
    {
        var solvers = peers.ToLookup(row => (row.Problem, row.N), row => row.Solver);
        var all = whole.Problems.SelectMany(problem => solvers[(problem.Name, problem.N)]).ToHashSet();
        List<Problem> shared = [.. whole.Problems.Where(problem => all.Count > 0 && all.IsSubsetOf(solvers[(problem.Name, problem.N)]))];
        return shared.Count > 0
            ? new Suite(whole.Name, shared, whole.Options)
            : throw new InputException($"No problem of the suite has a row from every peer, under the same name and n.");
    }
}
