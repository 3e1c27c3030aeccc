using CgFunctional.Lab.Claims;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Tests.Properties.Linear;

public class LinearProperties
{
    public static TheoryData<string> Theorems => [.. Claim.BuiltIn.OfType<LinearClaim>().Select(claim => claim.Id)];

    [Property(MaxTest = 5)]
    public void The_linear_theorems_hold(DoNotSize<int> seed) =>
        Assert.All(Claim.BuiltIn.OfType<LinearClaim>(), claim =>
            Assert.Equal(Verdict.Held, claim.Verify(new VerifyOptions { Seed = seed.Item }).Verdict)
        );

    [Theory]
    [MemberData(nameof(Theorems))]
    public void No_linear_theorem_holds_for_steepest_descent(string id)
    {
        static List<double[]> SteepestDescent(LinearTrial t, LinearMethod method, Preconditioner preconditioner)
        {
            List<double[]> xs = [new double[t.N]];
            while (xs.Count <= t.N && t.Residual(xs[^1]) is var r && LinearTrial.Length(r) > 1e-10 * LinearTrial.Length(t.B))
                xs.Add([.. xs[^1].Select((x, i) => x + LinearTrial.Dot(r, r) / LinearTrial.Dot(r, t.Matrix.Multiply(r)) * r[i])]);
            return xs;
        }

        Assert.Equal(Verdict.Inconclusive, ((LinearClaim)Claim.Named(id)).Try(new VerifyOptions(), SteepestDescent, default).Verdict);
    }

    [Property(MaxTest = 200)]
    public void Every_operator_multiplies_like_a_plain_loop(MatrixAndVector drawn)
    {
        var n = drawn.Matrix.N;
        var entries = drawn.Matrix.Entries;
        var x = drawn.Vector;
        var expected = new double[n];
        var dense = new double[n, n];
        foreach (var (i, j, value) in entries)
        {
            expected[i] += value * x[j];
            dense[i, j] += value;
        }

        var sorted = entries.OrderBy(e => e.Row).ToList();
        int[] starts = [.. Enumerable.Range(0, n + 1).Select(row => sorted.Count(e => e.Row < row))];
        LinearOperator[] operators =
        [
            SparseMatrix.FromEntries(n, entries),
            LinearOperator.FromDense(dense),
            SparseMatrix.FromRows(starts, [.. sorted.Select(e => e.Column)], [.. sorted.Select(e => e.Value)]),
        ];
        Assert.All(operators, a => Assert.InRange(a.Multiply(x).Zip(expected, (u, v) => Math.Abs(u - v)).Max(), 0, 1e-12));
    }

    [Property(MaxTest = 300)]
    public void Solve_equals_folded_Step_and_reports_the_true_residual(LinearRun run)
    {
        var a = run.Matrix.ToSparse();
        var m = run.Preconditioner;
        var b = run.B;
        var start = run.Start;
        var method = run.Method;
        var tolerance = run.Tolerance;
        var limit = run.MaxIterations;
        var result = Cg.Solve(
            a,
            b,
            new SolveOptions
            {
                Preconditioner = m,
                Method = method,
                Start = [.. start],
                Tolerance = tolerance,
                MaxIterations = limit,
            }
        );

        var seen = LinearSolver
            .Run(LinearSolver.Start(a, b, start, method, m, tolerance, limit))
            .Select(state => (State: state, state.X, state.Residual))
            .ToList();
        var outcome = (LinearOutcome)LinearSolver.Step(seen[^1].State);
        Assert.Equal(
            (outcome.Status, outcome.Iterations, Fingerprints.Of(outcome.X.AsSpan())),
            (result.Status, result.Iterations, result.Fingerprint)
        );
        Assert.All(seen, old => Assert.True(old.X.SequenceEqual(old.State.X) && old.Residual.SequenceEqual(old.State.Residual)));
        Assert.Equal(seen.Select(old => old.State.Report.RelativeResidual), result.ResidualHistory);

        var residual = LinearTrial.Length(LinearTrial.Minus(b, a.Multiply(result.X.AsSpan()))) / LinearTrial.Length(b);
        Assert.Equal(residual, result.RelativeResidual, 1e-10 * residual);
        Assert.Equal(residual <= tolerance, result.Status == SolveStatus.Converged);
        Assert.True(
            limit == 3 || (result.Status is SolveStatus.Converged or SolveStatus.Stalled && residual <= Math.Max(tolerance, 1e-13)),
            result.ToString()
        );
    }

    [Property(MaxTest = 50)]
    public void A_factor_with_all_its_fill_is_exact(MatrixAndVector drawn)
    {
        var n = drawn.Matrix.N;
        var a = drawn.Matrix.ToSparse();
        Assert.All([Preconditioners.Banded(a, n), Preconditioners.IncompleteCholesky(a, n)], m =>
            Assert.Equal(1, Cg.Solve(a, drawn.Vector, new SolveOptions { Preconditioner = m }).Iterations)
        );
    }

    [Property(MaxTest = 50)]
    public void The_condition_estimate_is_close_and_from_below(Spectrum drawn)
    {
        var spectrum = drawn.Eigenvalues;
        var a = SparseMatrix.FromEntries(spectrum.Length, spectrum.Select((value, i) => (i, i, value)));
        var estimate = Cg.Solve(
            a,
            [.. spectrum.Select(_ => 1.0)],
            new SolveOptions { Preconditioner = Preconditioners.None }
        ).ConditionEstimate;
        Assert.InRange(estimate * spectrum.Min() / spectrum.Max(), 0.99, 1 + 1e-6);
    }

    [Property(MaxTest = 2)]
    public void Threads_do_not_change_a_solve(LargeSystem system)
    {
        var a = system.Matrix.ToSparse();
        var b = system.B;
        Assert.Single(
            new[] { 1, 2, 7 }
                .Select(threads => Cg.Solve(a, b, new SolveOptions { Threads = threads, MaxIterations = 10 }).Fingerprint)
                .Distinct()
        );
    }

    public sealed class MatrixAndVector : Drawn
    {
        public MatrixAndVector(Choices draw)
            : base(draw)
        {
            Matrix = draw.Part(part => new DominantMatrix(part));
            Vector = draw.Vector(Matrix.N);
        }

        public DominantMatrix Matrix { get; }

        public double[] Vector { get; }
    }

    public sealed class LinearRun : Drawn
    {
        public LinearRun(Choices draw)
            : base(draw)
        {
            Matrix = draw.Part(part => new DominantMatrix(part, part.Whole(1, 59)));
            B = draw.Vector(Matrix.N);
            Start = draw.Part(part => part.OneIn(2) ? part.Vector(Matrix.N) : []);
            Tolerance = draw.Pick([1e-8, 1e-15, 0]);
            MaxIterations = draw.Pick([3, 5000]);
            var build = draw.Pick<Func<SparseMatrix, Preconditioner>>([
                _ => Preconditioners.None,
                a => Preconditioners.Jacobi(a),
                a => Preconditioners.Ssor(a, 1.2),
                a => Preconditioners.Banded(a, 2),
                a => Preconditioners.IncompleteCholesky(a, draw.Whole(0, 2)),
            ]);
            Preconditioner = build(Matrix.ToSparse());
            Method = Preconditioner == Preconditioners.None ? draw.Pick([LinearMethod.ConjugateGradient, LinearMethod.Preliminary]) : null;
        }

        public DominantMatrix Matrix { get; }

        public double[] B { get; }

        public double[] Start { get; }

        public double Tolerance { get; }

        public int MaxIterations { get; }

        public Preconditioner Preconditioner { get; }

        public LinearMethod? Method { get; }
    }

    public sealed class Spectrum(Choices draw) : Drawn(draw)
    {
        public double[] Eigenvalues { get; } = draw.List(2, 40, value => value.Magnitude(1e-3, 1e3));
    }

    public sealed class LargeSystem : Drawn
    {
        public LargeSystem(Choices draw)
            : base(draw)
        {
            Matrix = new DominantMatrix(draw, draw.Whole(Blocks.ThreadedFrom, Blocks.ThreadedFrom + 50_000));
            B = draw.Noise(Matrix.N);
        }

        public DominantMatrix Matrix { get; }

        public double[] B { get; }
    }
}
