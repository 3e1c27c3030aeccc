using CgFunctional.Lab;

namespace CgFunctional.Samples;

/// <summary>
/// The C# of the README and the docs. A test checks that every block there stands, line for line, in code that is built and run.
/// </summary>
internal static class Manual
{
    public static bool Run()
    {
        var home = Directory.GetCurrentDirectory();
        var scratch = Directory.CreateTempSubdirectory();
        Directory.SetCurrentDirectory(scratch.FullName);
        try
        {
            return Readme() && Arrays() && Options() && OwnRules() && Formulas() && Proofs() && Linear() && Equations() && Campaigns();
        }
        finally
        {
            Directory.SetCurrentDirectory(home);
            scratch.Delete(recursive: true);
        }
    }

    private static bool Readme()
    {
        var valley = Objective.Differentiate(p => 100 * Real.Pow(p[1] - p[0] * p[0], 2) + Real.Pow(1 - p[0], 2));
        var minimum = Cg.Minimize(valley, [-1.2, 1]); // minimum.Succeeded is true, and minimum.X is (1, 1)

        double[] times = [0, 1, 2, 3, 4];
        double[] counts = [99, 62, 36, 23, 13];
        var fit = Cg.Fit((p, t) => p[0] * Real.Exp(-p[1] * t), times, counts, [50, 1]); // fit.X, fit.StandardErrors

        var matrix = SparseMatrix.FromEntries(2, [(0, 0, 4), (0, 1, 1), (1, 0, 1), (1, 1, 3)]);
        var solution = Cg.Solve(matrix, [1, 2]); // turns to multigrid by itself, where that pays

        Console.WriteLine(fit);
        return Math.Abs(minimum.X[0] - 1) < 1e-6 && fit.Succeeded && solution.Succeeded && Models(times, counts, fit);
    }

    private static bool Models(double[] times, double[] counts, FitResult expected)
    {
        double[][] rows =
        [
            [1, -1],
            [1, 0],
            [1, 1],
            [1, 2],
        ];
        double[] signs = [-1, 1, -1, 1];

        var decay = Objective.Differentiate(p => Real.Sum(times, counts, (t, y) => Real.Pow(p[0] * Real.Exp(-p[1] * t) - y, 2)));
        var logistic = Objective.Differentiate(p => Real.Sum(rows, signs, (row, s) => Real.LogP1(Real.Exp(-s * Real.Dot(row, p)))));

        var options = new FitOptions { Bounds = Bounds.AtLeast(0), Loss = Loss.Huber(2) };
        var fit = Cg.Fit((p, t) => p[0] * Real.Exp(-p[1] * t), times, counts, [50, 1], options);
        var (low, high) = fit.Uncertainty.ConfidenceInterval(1);

        var blackBox = Cg.LeastSquares(
            (ReadOnlySpan<double> p, Span<double> residuals) =>
            {
                for (var i = 0; i < times.Length; i++)
                    residuals[i] = p[0] * PortableMath.Exp(-p[1] * times[i]) - counts[i];
            },
            times.Length,
            [50, 1]
        );

        var errors = Cg.Minimize(logistic, [0, 0]).EstimateUncertainty().StandardErrors;

        var gap = Math.Abs(blackBox.X[1] - expected.X[1]) + Math.Abs(Cg.Minimize(decay, [50, 1]).X[1] - expected.X[1]);
        return low < 0.5 && high > 0.5 && errors[1] > 0 && gap < 1e-6;
    }

    private static bool Arrays()
    {
        static double Loss(double[] p) => p.Select((value, i) => (value - i + 1) * (value - i + 1)).Sum();

        var result = Cg.Minimize(Loss, [1, 1, 1], new MinimizeOptions { Bounds = Bounds.AtLeast(0) });
        double[] x = [.. result.X];
        var objective = Objective.FromValue(Loss).WithBounds(Bounds.Between(0, 0.5)); // for Cg.Steps, or to keep

        Cg.Minimize(Loss, x, new MinimizeOptions { Checkpoint = new CheckpointOptions("loss.cgf"), MaxIterations = 1 });
        return x[0] == 0 && Cg.Minimize(objective, x).X[2] == 0.5 && Cg.Resume(Loss, "loss.cgf").Succeeded;
    }

    private static bool Options()
    {
        var objective = TestProblem.Named("wood").Create(4).Objective;
        var start = new double[] { -3, -1, -3, -1 };

        var options = new MinimizeOptions
        {
            GradientTolerance = 1e-8,
            Memory = 5,
            Checkpoint = new CheckpointOptions("run.cgf") { Interval = TimeSpan.FromSeconds(30) },
        };
        var stopped = Cg.Minimize(objective, start, options with { Progress = step => step.Iteration < 10 });
        var finished = Cg.Resume(objective, "run.cgf", options);

        return stopped.Status == MinimizeStatus.Cancelled && finished.Fingerprint == Cg.Minimize(objective, start, options).Fingerprint;
    }

    private static bool OwnRules()
    {
        var own = Rule.FromBeta(p => (p.GG - p.GG0 * p.GG0 / p.G0G0) / p.DY);
        var hybrid = Rules.Hs.Min(Rules.Dy).Clamp(0, double.PositiveInfinity);
        var options = new MinimizeOptions
        {
            Rule = hybrid,
            LineSearch = LineSearch.Wolfe(c2: 0.4),
            Restart = Restart.Powell(),
        };

        var step = Products.Of([1, 2], [2, 0], [-3, 1]);
        return own.Beta(step) == Rules.Zdy1.Beta(step) && options.Rule.Beta(step) == Rules.HsDy.Beta(step);
    }

    private static bool Formulas()
    {
        var problem = Formula.ParseProblem("sum(i=1..n, i*(x[i] - 1)^2)", start: "0", n: 100);
        var rule = Formula.ParseRule("max(0, min(prp, fr))");
        var result = Cg.Minimize(problem.Objective, problem.Start.AsSpan(), new MinimizeOptions { Rule = rule });

        return result.Status == MinimizeStatus.Converged;
    }

    private static bool Proofs()
    {
        Proof proof = Claim.About(Rules.Dy, LineSearch.Wolfe(), "dot(g,dnew) < 0").Prove();
        Proof theorem = Claim.ProveConvergence(Rules.Fr, LineSearch.StrongWolfe(), new ProveOptions { Assume = ["c2 < 1/2"] });
        Console.WriteLine(proof);
        return proof.Verdict == ProofVerdict.Proved && theorem.Verdict == ProofVerdict.Proved;
    }

    private static bool Equations()
    {
        var root = Cg.FindRoot(
            (x, value) =>
            {
                value[0] = x[0] + Math.Max(x[1], 0) - 3;
                value[1] = 2 * x[1] - x[0];
            },
            [0, 0],
            new RootOptions { Bounds = Bounds.AtLeast(0) }
        );

        return root.Succeeded && Math.Abs(root.X[0] - 2) < 1e-5;
    }

    private static bool Linear()
    {
        var a = SparseMatrix.FromEntries(2, [(0, 0, 4), (0, 1, 1), (1, 0, 1), (1, 1, 3)]);
        var result = Cg.Solve(a, [1, 2], new SolveOptions { Preconditioner = Preconditioners.IncompleteCholesky(a) });

        var matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.SparseOfArray(
            new double[,]
            {
                { 4, 1 },
                { 1, 3 },
            }
        );

        var converted = SparseMatrix.FromEntries(matrix.RowCount, matrix.EnumerateIndexed(MathNet.Numerics.LinearAlgebra.Zeros.AllowSkip));

        return Math.Abs(result.X[0] - 1.0 / 11) < 1e-12 && Cg.Solve(converted, [1, 2]).Succeeded;
    }

    private static bool Campaigns()
    {
        var rule = Rule.FromBeta(p => p.GY / p.DD, "mine");
        var rows = new Campaign(Suite.Named("quick"), [Entrant.Of(rule), Entrant.Of(Rules.Hz), Entrant.Default]).Run("results.csv");
        new Report(rows).WriteHtml("report.html");
        var study = Study.Run(rule);
        study.WriteHtml("study.html");

        Console.WriteLine(string.Join('\n', study.Summary));
        return rows.Length == 3 * 65 && study.SameAs == Rules.Rmil;
    }
}
