using System.CommandLine;
using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using CgFunctional.Checkpoints;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Matrices;
using CgFunctional.Minimizing;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Cli.Commands;

internal sealed class MinimizeCommand : ToolCommand
{
    private readonly Argument<string> objective;
    private readonly Option<string> n;
    private readonly Option<string> start;
    private readonly Option<string> lower;
    private readonly Option<string> upper;
    private readonly Option<string> sizes;
    private readonly Option<string> valueTolerance;
    private readonly Option<string> stepTolerance;
    private readonly Option<string> target;
    private readonly Option<string> maxStep;
    private readonly Option<string> threads;
    private readonly Option<string> trace;
    private readonly Option<string> output;
    private readonly Option<string> checkpoint;
    private readonly Option<string> resume;
    private readonly MethodArguments method;
    private readonly StopArguments stop;

    public MinimizeCommand()
        : base(
            "minimize",
            "Minimize a test problem or a formula.",
            "cgf minimize ext_rosenbrock --n 1000000",
            "cgf minimize \"100*(y - x^2)^2 + (1 - x)^2\" --x0 \"x=-1.2,y=1\"",
            "cgf minimize \"sum(i=1..n, (x[i] - i)^2 + exp(x[i]/n))\" --n 100000 --json",
            "cgf minimize \"x*ln(x) + (y - 3)^2\" --x0 \"x=1,y=0\" --lower \"x=1e-9\" --upper \"y=2\"",
            "cgf minimize samples/data/CHAIN.SIF --param N=1000",
            "cgf minimize wood --beta zdy2 --param mu=3 --line-search wolfe --trace wood.csv"
        )
    {
        objective = Files.Input(
            this.Positional<string>(
                "PROBLEM|FORMULA",
                "A name from 'cgf list problems', a SIF file, or a formula in named variables or in x[i].",
                ArgumentArity.ExactlyOne
            ),
            text => Sif.IsNamedBy(text.Trim()) ? text.Trim() : null
        );
        n = this.Value("--n", "N", $"The number of variables, at most {Problem.MaxSize:N0}. Test problems default to about 1,000.");
        start = this.Value(
            "--x0",
            "VALUES",
            "The start: \"x=1,y=2\", or a pattern to repeat such as \"-1.2,1\". A formula defaults to zeros."
        );
        lower = this.Value("--lower", "VALUES", "Lower bounds, written like --x0. -inf, or leaving out a name, means none.");
        upper = this.Value("--upper", "VALUES", "Upper bounds, likewise, with inf.");
        sizes = this.Value("--sizes", "VALUES", "The typical size of each variable, written like --x0, where the start does not show it.");
        method = new MethodArguments(this, MethodUse.Run);
        stop = new StopArguments(this, "Unset, the run finds a minimum and checks it, whatever the units.");
        valueTolerance = this.Value("--ftol", "T", "Also stop when a step changes f by at most T of itself.");
        stepTolerance = this.Value("--xtol", "T", "Also stop when a step changes x by at most T of itself.");
        target = this.Value("--target", "F", "Also stop when f is at most F.");
        maxStep = this.Value("--max-step", "S", "The longest step, in the 2-norm.");
        threads = this.Threads();
        trace = Files.Output(this.Value("--trace", "FILE.csv", "Write a row for each iteration."));
        output = Files.Output(this.Value("--out", "FILE", "Write x, one value a line."));
        resume = Files.Input(this.Value("--resume", "FILE", "Take up a saved run. Give the same problem and method."));
        checkpoint = Files.Output(
            this.Value("--checkpoint", "FILE", "Save the run each minute, at its end, and on Ctrl-C."),
            renews: resume
        );
    }

    private static string InstructionSet =>
        Vector512.IsHardwareAccelerated ? "SIMD, 512-bit"
        : Vector256.IsHardwareAccelerated ? "SIMD, 256-bit"
        : Vector128.IsHardwareAccelerated ? "SIMD, 128-bit"
        : "scalar";

    public override int Run(ParseResult given, Terminal terminal)
    {
        var parameters = method.Parameters(given);
        var options = stop.ApplyTo(method.Options(given, method.Rule(given, parameters), parameters), given) with
        {
            MaxStep = given.Number(maxStep) ?? double.PositiveInfinity,
            Threads = given.ThreadCount(threads),
            ValueTolerance = given.NotNegative(valueTolerance),
            StepTolerance = given.NotNegative(stepTolerance),
            TargetValue = given.Number(target),
        };
        var resumePath = given.GetValue(resume);
        var checkpointPath = given.OutputPath(checkpoint);
        var tracePath = given.OutputPath(trace);
        var outputPath = given.OutputPath(output);
        var size = given.Whole(n, 1, Problem.MaxSize);
        Problem.RequireMemory(size ?? 1, vectors: 10 + MemorySize.For(options.ToMethod(), size ?? 1).Vectors);
        var problem = Formula.ParseProblemOrName(given.GetRequiredValue(objective), given.GetValue(start), size, parameters);
        method.Finish(given, parameters, terminal);
        var saved = resumePath is null ? null : ReadCheckpoint(resumePath, problem);
        options = options with
        {
            Bounds = PerVariable.Bounds(problem, given.GetValue(lower), given.GetValue(upper)),
            TypicalSizes = given.GetValue(sizes) is { } typical ? PerVariable.Sizes(problem, typical) : null,
            Checkpoint = checkpointPath is null ? null : new CheckpointOptions(checkpointPath) { Problem = Identify(problem) },
        };

        var clock = Stopwatch.StartNew();
        using var history = tracePath is null ? null : new TraceFile(tracePath, isResumed: saved is not null);
        var watched = options with { Progress = Show };
        var result = saved is null
            ? Cg.Minimize(problem.Objective, problem.Start.AsSpan(), watched, terminal.Cancellation)
            : Minimization.Resume(problem.Objective, saved, watched, terminal.Cancellation).Finish();
        var seconds = clock.Elapsed.TotalSeconds;
        var failure = Terminal.Attempt(outputPath, path => VectorWriter.WritePlain(path, result.X));
        if (given.GetValue(JsonFlag))
            ToJson(problem, options, result).Print(terminal);
        else
            Summarize(problem, options, result, seconds, terminal);
        return terminal.Conclude(result.Succeeded, failure, history?.Failure, result.CheckpointFailure);

        bool Show(StepReport step)
        {
            history?.Add(step);
            terminal.Progress(step, s =>
                $"iteration {s.Iteration:N0}   f = {Numbers.Write(s.Value, 10)}   gradient = {Numbers.Write(s.GradientNorm, 3)}"
            );
            return true;
        }
    }

    private static string Identify(Problem problem) =>
        $"{(problem.Definition.Length > 0 ? problem.Definition.Trim() : problem.Name)}, n = {problem.N}, start {Fingerprints.Of(problem.Start.AsSpan())}";

    private static Checkpoint ReadCheckpoint(string path, Problem problem)
    {
        var saved = CheckpointFile.Read(path);
        return saved.Length == problem.N && (saved.Problem.Length == 0 || saved.Problem == Identify(problem))
            ? saved
            : throw new InputException(
                $"The checkpoint is from another problem: {Names.Shorten(saved.Problem.Length > 0 ? saved.Problem : $"n = {saved.Length}", 150)}. This run has: {Names.Shorten(Identify(problem), 150)}."
            );
    }

    private static JsonObject ToJson(Problem problem, MinimizeOptions options, MinimizeResult result) =>
        new JsonObject
        {
            ["status"] = result.Status.ToString(),
            ["succeeded"] = result.Succeeded,
            ["check"] = result.Check.ToString(),
            ["message"] = result.Message,
            ["f"] = Json.Number(result.Value),
            ["gradientNorm"] = Json.Number(result.GradientNorm),
            ["iterations"] = result.Iterations,
            ["functionEvaluations"] = result.FunctionEvaluations,
            ["gradientEvaluations"] = result.GradientEvaluations,
            ["fingerprint"] = result.Fingerprint,
            ["n"] = problem.N,
            ["method"] = options.ToMethod().ToString(),
            ["kernels"] = InstructionSet,
        }.WithVector(result.X);

    private static void Summarize(Problem problem, MinimizeOptions options, MinimizeResult result, double seconds, Terminal terminal)
    {
        terminal.Out.WriteLine($"{result.Status}. {result.Message}");
        terminal.Table([
            ["  problem", $"{Names.Shorten(problem.Name, 70)}, n = {problem.N:N0}"],
            ["  method", options.ToMethod().ToString()],
            ["  f", Numbers.Write(result.Value)],
            ["  gradient norm", Numbers.Write(result.GradientNorm, 3)],
            ["  x", Text.Preview(result.X, problem.Variables)],
            [
                "  iterations",
                $"{result.Iterations:N0}, with {result.FunctionEvaluations:N0} values and {result.GradientEvaluations:N0} gradients",
            ],
            ["  time", $"{seconds:F2} s ({InstructionSet})"],
            ["  fingerprint", result.Fingerprint],
        ]);
        if (options.Checkpoint is { } saved && result is { Succeeded: false, CheckpointFailure: null })
            terminal.Out.WriteLine($"Saved. To go on, repeat the command with --resume {saved.Path}");
    }
}
