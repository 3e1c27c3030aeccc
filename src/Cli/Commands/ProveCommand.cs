using System.CommandLine;
using System.Text.Json.Nodes;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Files;
using CgFunctional.Lab;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Finding;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Writing;

namespace CgFunctional.Cli.Commands;

internal sealed class ProveCommand : ToolCommand
{
    /// <summary>With more claims than this, only their verdicts are printed.</summary>
    private const int MostPrinted = 8;

    private readonly ClaimArguments chosen;
    private readonly Option<bool> convergence;
    private readonly Option<string[]> assume;
    private readonly Option<string[]> invariants;
    private readonly Option<string> solver;
    private readonly Option<string> timeLimit;
    private readonly Option<string> seed;
    private readonly Option<string> runs;
    private readonly Option<string> threads;
    private readonly Option<string> folder;

    public ProveCommand()
        : base(
            "prove",
            "Prove or refute the papers' lemmas, a claim of your own, or a rule's convergence.",
            "cgf prove zdy2.sufficient-descent",
            "cgf prove --beta \"dot(g,g)/(dot(d,y) + mu*abs(dot(g,d)))\" --line-search wolfe --assume \"mu > 1\" --claim \"dot(g,dnew) <= -mu/(1 + mu)*dot(g,g)\"",
            "cgf prove --beta fr --line-search strong-wolfe --assume \"c2 < 1/2\" --convergence --out proofs"
        )
    {
        chosen = new ClaimArguments(this);
        convergence = this.Flag("--convergence", "Prove that liminf |g| = 0, and find the constants.");
        assume = this.Values("--assume", "CONDITION", "A range of parameters, which then stay symbols, or a condition on every step.");
        invariants = this.Values("--invariant", "CONDITION", "What each step leaves true of g and dnew. It is proved, and then used.");
        chosen.ReadWith(assume, invariants);
        solver = this.Value(
            "--solver",
            "auto|none|z3|cvc5",
            "Who is asked where no certificate is found. Default auto: whichever is on the PATH."
        );
        timeLimit = this.Value("--time-limit", "SECONDS", "The longest that a claim may take in all. Default 60.");
        seed = this.Value("--seed", "S", "The seed of the hunt for a counterexample. Default 1.");
        runs = this.Value("--runs", "K", "The effort of that hunt, as for 'cgf verify'.");
        threads = this.Threads();
        folder = this.Value("--out", "DIR", "Save each certificate, SMT-LIB script, LaTeX lemma and counterexample there.");
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var options = new ProveOptions
        {
            Assume = [.. given.GetValue(assume) ?? []],
            Invariants = [.. given.GetValue(invariants) ?? []],
            Solver = Enum.Parse<SmtSolver>(
                Names.Find("solver", given.GetValue(solver) ?? "auto", ["auto", "none", "z3", "cvc5"], name => name),
                ignoreCase: true
            ),
            TimeLimit = TimeSpan.FromSeconds(given.Whole(timeLimit, 1, 86_400) ?? 60),
            Verify = given.VerifyOptions(seed, runs),
        };
        var jobs = Jobs(given, options, terminal);
        var directory = given.OutputFolder(folder);
        var done = 0;
        var proofs = Workers.Map(jobs, given.ThreadCount(threads), job =>
        {
            var proof = job();
            terminal.Progress(Interlocked.Increment(ref done), count => $"{count} of {jobs.Count} claims");
            return (Proof: proof, Files: Save(proof, directory));
        });
        if (given.GetValue(JsonFlag))
            new JsonObject { ["claims"] = Json.Array(proofs, each => ToJson(each.Proof, each.Files)) }.Print(terminal);
        else
            Summarize(proofs, terminal);
        return ExitCode.From(proofs.All(each => each.Proof.Verdict == ProofVerdict.Proved));
    }

    private static Dictionary<string, string> Save(Proof proof, string? directory)
    {
        (string Field, string Ending, string? Text)[] files =
        [
            ("certificate", "certificate.json", proof.Certificate),
            ("smt", "smt2", proof.SmtLib),
            ("latex", "tex", proof.Latex),
            ("counterexample", "json", proof.Counterexample?.ToJson()),
        ];
        Dictionary<string, string> paths = [];
        foreach (var (field, ending, text) in files)
        {
            if (directory is not null && text is not null)
                OutputFile.WriteText(paths[field] = Path.Combine(directory, $"{proof.Claim.Id}.{ending}"), text);
        }

        return paths;
    }

    public static JsonObject ToJson(Proof proof, Dictionary<string, string>? files = null)
    {
        var json = new JsonObject
        {
            ["id"] = proof.Claim.Id,
            ["verdict"] = proof.VerdictName,
            ["by"] = proof.By,
            ["text"] = $"{proof.Text}",
        };
        if (proof.Plan?.Theorem is { } theorem)
        {
            json["statement"] = theorem.Statement;
            json["assumptions"] = Json.Array(theorem.Assumptions, text => text);
            if (theorem.Convergence is { } found)
            {
                json["pattern"] = PatternText.Title(found.Pattern);
                json["bound"] = found.Pattern == Pattern.SlopeRatio ? "1" : found.Bound;
                json["descentConstant"] = found.Descent;
            }

            if (ConvergenceText.Constants(proof.Plan) is var (descent, length, _))
            {
                json["bound"] = $"({Notation.Plain.Write(length)})^2";
                json["descentConstant"] = Notation.Plain.Write(descent);
            }
        }

        if (proof.Counterexample is { } counterexample)
            json["counterexample"] = JsonNode.Parse(counterexample.ToJson());
        foreach (var (field, path) in files ?? [])
            json[field] = path;
        return json;
    }

    private static void Summarize((Proof Proof, Dictionary<string, string> Files)[] proofs, Terminal terminal)
    {
        foreach (var (proof, files) in proofs.Where(each => proofs.Length <= MostPrinted || each.Proof.Verdict == ProofVerdict.Open))
        {
            terminal.Out.WriteLine(proof);
            if (files.Count > 0)
                terminal.Out.WriteLine($"Saved: {string.Join(", ", files.Values)}");
            if (proofs.Length > 1)
                terminal.Out.WriteLine();
        }

        if (proofs.Length == 1)
            return;
        terminal.Table(
            proofs.Select(each => new[] { each.Proof.Claim.Id, each.Proof.VerdictName, each.Proof.By is { } by ? $"by {by}" : "" })
        );
        terminal.Out.WriteLine(
            $"\n{string.Join(", ", proofs.CountBy(each => each.Proof.VerdictName).Select(count => $"{count.Value} {count.Key}"))}."
                + (proofs.Length > MostPrinted ? " Name a claim to read its proof or its counterexample." : "")
        );
    }

    private List<Func<Proof>> Jobs(ParseResult given, ProveOptions options, Terminal terminal)
    {
        if (given.GetValue(convergence) && (chosen.StatesOwn(given) || chosen.NamesIds(given)))
            throw new InputException($"Give either --convergence with a method, or claims, not both.");
        if (!given.GetValue(convergence) && !chosen.StatesOwn(given))
        {
            var claims = chosen.Claims(given, terminal).Where(claim => claim is FormulaClaim || chosen.NamesIds(given));
            return [.. claims.Select(claim => new Func<Proof>(() => claim.Prove(options, terminal.Cancellation)))];
        }

        var typed = chosen.Method.Parameters(given);
        var (c1, c2) = chosen.Method.Constants(given);
        var constants = new[] { ("c1", c1), ("c2", c2) }
            .Where(c => c.Item2 is not null)
            .ToDictionary(c => c.Item1, c => c.Item2.GetValueOrDefault());
        var parameters = Instances.Complete(typed, options.InPlainForm(chosen.Method.Dialect(given, typed)).Assume, constants);
        options = options.InPlainForm(chosen.Method.Dialect(given, parameters));
        var own = chosen.Own(given, parameters);

        // A name that only an assumption has is most likely misspelt, unless it stands beside one that matters.
        foreach (var names in options.Assume.Concat(options.Invariants).Select(text => Parser.Parse(text).AllNames().ToList()))
        {
            if (!names.TrueForAll(name => parameters.Unused.Contains(name, StringComparer.OrdinalIgnoreCase)))
                names.ForEach(name => parameters.Use(name));
        }

        options = options with
        {
            Pinned = [.. typed.Names, .. constants.Keys],
            Values = [.. parameters.Used],
            Accept = chosen.Method.Accept(given, parameters, keepsNames: true),
        };
        chosen.Method.Finish(given, parameters, terminal);
        return [() => own.Prove(options, terminal.Cancellation)];
    }
}
