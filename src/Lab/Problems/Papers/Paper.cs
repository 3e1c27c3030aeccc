using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Problems.Papers;

/// <summary>One cell of a paper's table. The iterations are null where it prints NaN.</summary>
internal sealed record PrintedRun(Problem Problem, Rule Rule, int? Iterations, bool Solved);

/// <summary>A paper's experiment: its settings, its table, and the rule that it proposes.</summary>
internal sealed record Paper(string Name, string Citation, MinimizeOptions Options, Rule Proposed, Lazy<ImmutableArray<PrintedRun>> Table)
{
    private const int ZhuIterationLimit = 1000;

    public static ImmutableArray<Paper> All { get; } =
    [
        new(
            "han-zhang-wang",
            "Han, Zhang and Wang, \"A new hybrid conjugate gradient algorithm\", Table 1",
            new MinimizeOptions
            {
                LineSearch = LineSearch.Wolfe(1e-4, 0.1),
                Restart = Restart.None,
                Norm = Norm.Euclidean,
                GradientTolerance = 1e-6,
                MaxEvaluations = 200_000,
            },
            Rules.Hzw(),
            new(ReadHanZhangWang)
        ),
        new(
            "zhu",
            "Zhu, \"A new optimization algorithm under strong Wolfe line search\", Table 2",
            new MinimizeOptions
            {
                LineSearch = LineSearch.StrongWolfe(0.04, 0.6),
                Restart = Restart.None,
                Norm = Norm.Euclidean,
                GradientTolerance = 1e-4,
                MaxIterations = ZhuIterationLimit,
            },
            Rules.Zhu,
            new(ReadZhu)
        ),
    ];

    private static IEnumerable<string[]> Rows(string file) =>
        Resources.Text(file).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','));

    private static int? Count(string text) => Numbers.TryParse(text, out var value) ? (int)value : null;

    private static ImmutableArray<PrintedRun> ReadHanZhangWang() =>
        [
            .. Rows("han-zhang-wang.csv")
                .Select(row => new PrintedRun(
                    TestProblem.Named(row[0]).Create(Count(row[1]) ?? 0),
                    Formula.ParseRule(row[2]),
                    Count(row[3]),
                    row[6] == "1"
                )),
        ];

    private static ImmutableArray<PrintedRun> ReadZhu() =>
        [
            .. from row in Rows("zhu.csv")
            let problem = Formula.ParseProblemOrName(row[1], row[3], Count(row[2]), new Parameters())
            from run in ImmutableArray
                .Create(Rules.Fr, Rules.Prp, Rules.Dy, Rules.Zhu)
                .Select((rule, i) => (Rule: rule, Iterations: Count(row[4 + i])))
            select new PrintedRun(problem, run.Rule, run.Iterations, run.Iterations < ZhuIterationLimit),
        ];
}
