using System.CommandLine;
using System.Diagnostics;
using CgFunctional.Cli.Arguments;
using CgFunctional.Cli.Output;
using CgFunctional.Files;
using CgFunctional.Lab;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Matrices;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Commands;

internal sealed class SolveCommand : ToolCommand
{
    private readonly Argument<string> matrixPath;
    private readonly Option<string> rhs;
    private readonly Option<string> start;
    private readonly Option<string> nullSpace;
    private readonly Option<string> preconditioner;
    private readonly Option<string> modes;
    private readonly Option<string> coordinates;
    private readonly Option<string> unknowns;
    private readonly Option<string> countFrom;
    private readonly Option<string> omega;
    private readonly Option<string> bandwidth;
    private readonly Option<string> fill;
    private readonly Option<string> tolerance;
    private readonly Option<string> maxIterations;
    private readonly Option<string> threads;
    private readonly Option<string> trace;
    private readonly Option<string> output;
    private readonly TableArguments tables;

    public SolveCommand()
        : base(
            "solve",
            "Solve A x = b for a symmetric definite or semidefinite matrix.",
            "cgf solve samples/data/plate.mtx",
            "cgf solve A.mtx.gz --rhs b.txt --preconditioner ic --fill 1 --tol 1e-10 --out x.mtx",
            "cgf solve laplacian.mtx --rhs b.csv --null-space constant"
        )
    {
        matrixPath = Files.Input(
            this.Positional<string>(
                "MATRIX.mtx",
                "Matrix Market, lines of 'row column value', a dense table or workbook, an .npz or .npy, or a SuiteSparse .tar.gz.",
                ArgumentArity.ExactlyOne
            )
        );
        rhs = Files.Input(
            this.Value(
                "--rhs",
                "FILE",
                "b, as Matrix Market or plain numbers, with a column for each system. Default: A times a vector of ones."
            )
        );
        start = Files.Input(this.Value("--x0", "FILE", "A first guess, in the same form. Default: zero."));
        nullSpace = Files.Input(
            this.Value(
                "--null-space",
                "constant|FILE",
                "For a singular matrix: the vectors that it takes to zero, which are projected out."
            )
        );
        preconditioner = this.Value(
            "--preconditioner",
            "NAME",
            "none, jacobi, ssor, banded, ic or amg. Default auto: jacobi, and then amg or ic if that will pay."
        );
        modes = Files.Input(this.Value("--modes", "FILE", "For amg: vectors of little energy, such as rigid-body modes, as columns."));
        coordinates = Files.Input(
            this.Value("--coordinates", "FILE", "For amg on an elastic body: a row of x, y and perhaps z for each node.")
        );
        unknowns = Files.Input(
            this.Value(
                "--unknowns",
                "FILE",
                "With --coordinates, if supports were removed or the rows are not by node: for each row, its number among the whole mesh's unknowns."
            )
        );
        countFrom = this.Value("--count-from", "0|1", "The first number of --unknowns, where the file does not show it.");
        omega = this.Value("--omega", "W", "For ssor: the relaxation factor, between 0 and 2. Default 1.");
        bandwidth = this.Value("--bandwidth", "B", "For banded: the diagonals kept on each side. Default 5.");
        fill = this.Value("--fill", "LEVEL", "For ic: levels of extra fill. Default 0.");
        tolerance = this.Value("--tol", "T", "Stop when |b - A x| <= T |b|. Default 1e-8.");
        maxIterations = this.Value("--max-iterations", "K", "The most steps. Default 1,000 + 50 n.");
        threads = this.Threads();
        trace = Files.Output(this.Value("--trace", "FILE.csv", "Write the residual history."));
        output = Files.Output(this.Value("--out", "FILE", "Write x as Matrix Market."), renews: start);
        tables = new TableArguments(this, TableContent.Array);
    }

    public override int Run(ParseResult given, Terminal terminal)
    {
        var path = given.GetRequiredValue(matrixPath);
        var rhsPath = given.GetValue(rhs);
        var startPath = given.GetValue(start);
        var files = new ArrayFiles(tables.Options(given), Files.InputCount);
        var build = ChoosePreconditioner(given, files);
        var options = new SolveOptions { MaxIterations = given.Whole(maxIterations, 0), Threads = given.ThreadCount(threads) };
        options = options with { Tolerance = given.NotNegative(tolerance) ?? options.Tolerance };
        var nullPath = given.GetValue(nullSpace) is { } name && !Names.Same(name, "constant") ? name : null;
        if (nullPath is not null && !Path.Exists(nullPath))
            throw new InputException($"--null-space takes 'constant' or a file, and '{Names.Shorten(nullPath)}' does not exist.");
        var outputPath = given.OutputPath(output);
        var tracePath = given.OutputPath(trace);
        var matrix = files.Matrix(path);
        double[][]? Read(string? file) => file is null ? null : files.Columns(file, matrix.Order);
        var sides = Read(rhsPath) ?? [matrix.Multiply([.. Enumerable.Repeat(1.0, matrix.Order)])];
        var guesses = Read(startPath)
            ??
            [
                [],
            ];
        if (guesses.Length != 1 && guesses.Length != sides.Length)
            throw new InputException($"--x0 has {guesses.Length} columns, but there are {sides.Length} right-hand sides.");
        var kernel =
            Read(nullPath) is { } vectors ? NullSpace.From(vectors)
            : given.GetValue(nullSpace) is null ? null
            : NullSpace.Constant;

        var clock = Stopwatch.StartNew();
        var m = build(matrix);
        options = options with { Preconditioner = m, NullSpace = kernel, Progress = Show };
        SolveResult[] results = guesses is [var guess]
            ? [.. Cg.SolveEach(matrix, sides, options with { Start = [.. guess] }, terminal.Cancellation)]
            : [.. sides.Select((b, k) => Cg.Solve(matrix, b, options with { Start = [.. guesses[k]] }, terminal.Cancellation))];
        var side = rhsPath
            ?? (
                sides[0].ContainsAnyExcept(0.0)
                    ? "none given, so b = A*ones, which x = ones solves"
                    : "none given, and b = A*ones is zero, so the matrix is singular"
            );
        var solved = new Solved(matrix, side, results, clock.Elapsed.TotalSeconds, files.Accounts);
        string?[] failures =
        [
            Terminal.Attempt(outputPath, file => VectorWriter.WriteMatrixMarket(file, [.. results.Select(result => result.X)])),
            Terminal.Attempt(tracePath, file => OutputFile.WriteText(file, solved.Trace())),
        ];
        if (given.GetValue(JsonFlag))
            solved.ToJson().Print(terminal);
        else
            solved.Summarize(terminal);
        return terminal.Conclude(results.All(result => result.Status == SolveStatus.Converged), failures);

        bool Show(SolveReport step)
        {
            terminal.Progress(step, s => $"iteration {s.Iteration:N0}   residual = {Numbers.Write(s.RelativeResidual, 3)}");
            return true;
        }
    }

    private Func<LinearOperator, Preconditioner?> ChoosePreconditioner(ParseResult given, ArrayFiles files)
    {
        if (given.GetValue(unknowns) is not null && given.GetValue(coordinates) is null)
            throw new InputException($"--unknowns needs --coordinates.");
        if (given.GetValue(countFrom) is not null && given.GetValue(unknowns) is null)
            throw new InputException($"--count-from needs --unknowns.");
        var relaxation = given.Number(omega) ?? 1;
        var width = given.Whole(bandwidth, 0) ?? 5;
        var level = given.Whole(fill, 0, 100) ?? 0;
        Choice[] choices =
        [
            new("auto", null, _ => null),
            new("amg", given.GetValue(coordinates) is null ? modes : coordinates, a =>
                Preconditioners.Multigrid(a, Modes(given, files, a.Order), given.ThreadCount(threads))
            ),
            new("none", null, _ => Preconditioners.None),
            new("jacobi", null, Preconditioners.Jacobi),
            new("ssor", omega, a => Preconditioners.Ssor(a, relaxation)),
            new("banded", bandwidth, a => Preconditioners.Banded(a, width)),
            new("ic", fill, a => Preconditioners.IncompleteCholesky(a, level)),
        ];
        var chosen = Names.Find("preconditioner", given.GetValue(preconditioner) ?? "auto", choices, choice => choice.Name);
        return
            choices.FirstOrDefault(choice => choice != chosen && choice.Setting is not null && given.GetValue(choice.Setting) is not null)
                is { } other
            ? throw new InputException($"{other.Setting?.Name} needs --preconditioner {other.Name}.")
            : chosen.Build;
    }

    private double[][]? Modes(ParseResult given, ArrayFiles files, int order)
    {
        if (given.GetValue(coordinates) is not { } path)
            return given.GetValue(modes) is { } file ? files.Columns(file, order) : null;
        return given.GetValue(modes) is null
            ? MeshFiles.RigidBodyModes(files, order, path, given.GetValue(unknowns), given.Whole(countFrom, 0, 1))
            : throw new InputException($"Give --modes or --coordinates, not both.");
    }

    private sealed record Choice(string Name, Option<string>? Setting, Func<LinearOperator, Preconditioner?> Build);
}
