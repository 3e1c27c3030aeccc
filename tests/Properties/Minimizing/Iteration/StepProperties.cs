using CgFunctional.Pure;

namespace CgFunctional.Tests.Properties.Minimizing.Iteration;

public class StepProperties
{
    [Property(MaxTest = 1500)]
    public void Minimize_equals_folded_Step_bit_for_bit(Minimization run)
    {
        var (problem, options) = run;
        var result = Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options);
        var stop = options.ToStopRule();
        var outcome = Solver.Finish(
            options.ToMethod(),
            problem.Objective,
            Solver.Start(problem.Objective, problem.Start.AsSpan(), stop),
            stop
        );
        Assert.Equal(Summary(new MinimizeResult(outcome, [])), Summary(result));
    }

    [Property(MaxTest = 200)]
    public void Old_states_survive_later_steps_and_other_methods(TwoMethods drawn)
    {
        var (problem, options) = drawn.Run;
        var method = options.ToMethod();
        var seen = Solver
            .Run(method, problem.Objective, Solver.Start(problem.Objective, problem.Start.AsSpan()))
            .Take(20)
            .Select(state => (State: state, Bits: Bits(state)))
            .ToList();
        foreach (var (state, _) in seen)
            Solver.Finish(drawn.Other, problem.Objective, state, new StopRule { MaxIterations = state.Report.Iteration + 3 });
        Assert.All(seen, s => Assert.Equal(s.Bits, Bits(s.State)));
        foreach (var (before, after) in seen.Zip(seen.Skip(1)))
            Assert.Equal(after.Bits, Bits((State)Solver.Step(method, problem.Objective, before.State)));
    }

    [Property(MaxTest = 1500)]
    public void Every_exit_is_honest_and_within_budget(Minimization run)
    {
        var (problem, options) = run;
        var values = 0;
        var gradients = 0;
        var calls = 0;
        double Count(ReadOnlySpan<double> x, Span<double> g, int value, int gradient)
        {
            values += value;
            gradients += gradient;
            calls += 1;
            return problem.Objective.Evaluate(x, g);
        }

        var counted = Objective.From((x, g) => Count(x, g, 1, 1), x => Count(x, new double[x.Length], 1, 0), (x, g) => Count(x, g, 0, 1));
        var result = Cg.Minimize(counted, problem.Start.AsSpan(), options);
        var recomputed = new double[problem.N];
        Assert.Equal(problem.Objective.Evaluate(result.X.AsSpan(), recomputed), result.Value);
        Assert.Equal(recomputed.Max(Math.Abs), result.GradientNorm);
        Assert.Equal(result.GradientNorm <= options.GradientTolerance, result.Status == MinimizeStatus.Converged);
        Assert.NotEqual(MinimizeStatus.GradientMismatch, result.Status);
        Assert.Equal((values, gradients), (result.FunctionEvaluations, result.GradientEvaluations));
        Assert.True(calls <= options.MaxEvaluations && result.Iterations <= options.MaxIterations);
    }

    [Property(MaxTest = 300)]
    public void A_run_broken_anywhere_resumes_to_the_same_bits(Minimization run, PositiveInt breakAt)
    {
        var (problem, options) = run;
        var path = Path.GetTempFileName();
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        var interrupted = Objective.From(
            (x, g) =>
            {
                if (++calls == breakAt.Get)
                    cancellation.Cancel();
                return problem.Objective.Evaluate(x, g);
            },
            problem.Objective.Value,
            problem.Objective.Gradient
        );
        Cg.Minimize(interrupted, problem.Start.AsSpan(), options with { Checkpoint = new CheckpointOptions(path) }, cancellation.Token);
        var resumed = Cg.Resume(problem.Objective, path, options);
        File.Delete(path);
        Assert.Equal(Summary(Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options)), Summary(resumed));
    }

    [Property(MaxTest = 400)]
    public void Inspections_bounds_and_differences_are_pure_resumable_and_within_budget(InspectedRun run)
    {
        var problem = run.Problem;
        var options = run.Options;
        var bounds = options.Bounds;
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        var breakAt = int.MaxValue;
        double Call(ReadOnlySpan<double> x, Span<double> g)
        {
            if (++calls == breakAt)
                cancellation.Cancel();
            for (var i = 0; i < x.Length && bounds is not null; i++)
                Assert.True(x[i] >= bounds.Lower[i] && x[i] <= bounds.Upper[i]);
            return problem.Objective.Evaluate(x, g);
        }

        var objective = run.IsByValues
            ? Objective.FromValue(x => Call(x, new double[x.Length]))
            : Objective.From(Call, x => Call(x, new double[x.Length]), (x, g) => Call(x, g));
        var whole = Cg.Minimize(objective, problem.Start.AsSpan(), options);
        Assert.True(
            calls <= options.MaxEvaluations && whole.Iterations <= options.MaxIterations && whole.Status != MinimizeStatus.GradientMismatch,
            whole.ToString()
        );
        var made = calls;
        var stop = options.ToStopRule();
        var boxed = options.Apply(objective);
        Assert.Equal(
            Summary(whole),
            Summary(
                new MinimizeResult(Solver.Finish(options.ToMethod(), boxed, Solver.Start(boxed, problem.Start.AsSpan(), stop), stop), [])
            )
        );
        var path = Path.GetTempFileName();
        calls = 0;
        breakAt = 1 + (int)(run.ShareBeforeBreak * (made - 1));
        Cg.Minimize(objective, problem.Start.AsSpan(), options with { Checkpoint = new CheckpointOptions(path) }, cancellation.Token);
        var resumed = Cg.Resume(objective, path, options);
        File.Delete(path);
        Assert.True(Summary(whole) == Summary(resumed), $"Broken at {breakAt} of {made}:\n{Summary(whole)}\n{Summary(resumed)}");
    }

    [Property(MaxTest = 3)]
    public void A_run_with_packed_memory_is_pure_and_resumable_on_any_threads(PackedRun run)
    {
        var path = Path.GetTempFileName();
        var problem = TestProblem.Named("raydan1").Create(run.N);
        var options = new MinimizeOptions { MaxIterations = 25 };
        var whole = Summary(Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options));
        var stop = options.ToStopRule();
        Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options with { MaxIterations = run.BreakAt, Checkpoint = new(path) });
        var resumed = Cg.Resume(problem.Objective, path, options with { Threads = 2 });
        File.Delete(path);
        Assert.Equal(whole, Summary(resumed));
        Assert.Equal(
            whole,
            Summary(
                new(Solver.Finish(Method.Default, problem.Objective, Solver.Start(problem.Objective, problem.Start.AsSpan()), stop), [])
            )
        );
    }

    [Property(MaxTest = 100)]
    public void No_step_is_longer_than_the_maximum(Minimization run)
    {
        var (problem, options) = run;
        var points = Cg.Steps(problem.Objective, problem.Start.AsSpan(), options with { MaxStep = 0.25 })
            .Where(step => step.Result is null)
            .ToList();
        foreach (
            var (before, after) in points.Zip(points.Skip(1)).Where(pair => pair.Second.Report.Restart != RestartReason.InterpolationFailed)
        )
        {
            Assert.InRange(Math.Sqrt(before.X.Zip(after.X, (a, b) => (a - b) * (a - b)).Sum()), 0, 0.25 + 1e-9);
        }
    }

    [Property(MaxTest = 100)]
    public void A_diagonal_preconditioner_is_a_change_of_variables(ScaledVariables drawn)
    {
        var scales = drawn.Scales;
        var problem = TestProblem.Named("raydan1").Create(scales.Length);
        double[] Unscale(ReadOnlySpan<double> u) => [.. u.ToArray().Zip(scales, (value, scale) => value / scale)];
        var scaled = Objective.From(
            (u, g) =>
            {
                var value = problem.Objective.Evaluate(Unscale(u), g);
                Unscale(g).CopyTo(g);
                return value;
            }
        );
        var options = new MinimizeOptions
        {
            Rule = drawn.Rule,
            LineSearch = LineSearch.Exact(),
            MaxIterations = 4,
        };
        var plain = Cg.Minimize(scaled, [.. problem.Start.Zip(scales, (x, scale) => x * scale)], options);
        var preconditioned = Cg.Minimize(
            problem.Objective,
            problem.Start.AsSpan(),
            options with
            {
                Preconditioner = Preconditioner.FromDiagonal([.. scales.Select(s => s * s)]),
            }
        );
        Assert.All(Unscale(plain.X.AsSpan()).Zip(preconditioned.X), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Property(MaxTest = 50)]
    public void Without_its_parts_the_step_is_the_textbooks(RaydanStart start)
    {
        var f = start.Objective;
        var x = start.X;
        var g = new double[x.Length];
        var method = Method.Of(Rules.Fr).WithLineSearch(LineSearch.Exact()).WithRestart(Restart.None);
        f.Evaluate(x, g);
        double[] d = [.. g.Select(entry => -entry)];
        double[] At(double alpha) => [.. x.Zip(d, (u, v) => u + alpha * v)];
        foreach (var state in Solver.Run(method, f, Solver.Start(f, x)).Skip(1).Take(5))
        {
            var before = Bowl.Dot(g, g);
            x = At(method.LineSearch.Search(alpha => (f.Evaluate(At(alpha), g), Bowl.Dot(g, d)))?.Step ?? double.NaN);
            f.Evaluate(x, g);
            d = [.. g.Zip(d, (u, v) => -u + Bowl.Dot(g, g) / before * v)];
            Assert.All(x.Zip(state.X), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        }
    }

    private static string Bits(State state) => $"{Fingerprints.Of([.. state.X, .. state.Gradient, .. state.Direction])} {state.Report}";

    private static string Summary(MinimizeResult r) =>
        $"{r} {r.Fingerprint} {r.GradientNorm} {r.Iterations} {r.FunctionEvaluations} {r.GradientEvaluations}";

    public sealed class TwoMethods : Drawn
    {
        public TwoMethods(Choices draw)
            : base(draw)
        {
            Run = draw.Part(part => new Minimization(part));
            Other = Minimization.DrawOptions(draw, Run.Problem.N).ToMethod();
        }

        public Minimization Run { get; }

        public Method Other { get; }
    }

    /// <summary>Most have no tolerance, half have bounds, and half have no gradient.</summary>
    public sealed class InspectedRun : Drawn
    {
        public InspectedRun(Choices draw)
            : base(draw)
        {
            Problem = draw.Part(part => new SmallProblem(part));
            Options = draw.Part(part => Minimization.DrawOptions(part, Problem.N)) with
            {
                Tolerance = draw.Pick<double?>([null, null, 1e-6]),
                Bounds = draw.Part(part => part.OneIn(2) ? BoundsNear(part, Problem.Start) : null),
                MaxEvaluations = 2 * Problem.N + draw.Whole(1, 2499),
            };
            IsByValues = draw.OneIn(2);
            ShareBeforeBreak = draw.Whole(0, 1000) / 1000.0;
        }

        public SmallProblem Problem { get; }

        public string Settings => Minimization.Describe(Options);

        public IReadOnlyList<double>? Lower => Options.Bounds?.Lower;

        public IReadOnlyList<double>? Upper => Options.Bounds?.Upper;

        public bool IsByValues { get; }

        public double ShareBeforeBreak { get; }

        internal MinimizeOptions Options { get; }

        private static Bounds BoundsNear(Choices draw, double[] start)
        {
            var below = draw.Repeat(start.Length, part => part.Pick([double.NegativeInfinity, -0.5, 0.1]));
            var above = draw.Repeat(start.Length, part => part.Pick([double.PositiveInfinity, 1, 0]));
            double[] lower = [.. start.Select((x, i) => x + below[i])];
            return Bounds.From(lower, [.. start.Select((x, i) => Math.Max(x, lower[i]) + above[i])]);
        }
    }

    /// <summary>Large enough for the memory to be packed, and the kernels threaded.</summary>
    public sealed class PackedRun(Choices draw) : Drawn(draw)
    {
        public int N { get; } = draw.Whole(131_072, 140_000);

        public int BreakAt { get; } = draw.Whole(2, 19);
    }

    public sealed class ScaledVariables(Choices draw) : Drawn(draw)
    {
        /// <summary>rmil+ jumps at g·g0 = 0, which an exact first step gives, so rounding alone would pick its branch.</summary>
        public Rule Rule { get; } = draw.Pick(Rules.All.Remove(Rules.RmilPlus));

        public double[] Scales { get; } = draw.Vector(6, 1 / Math.E, Math.E);
    }
}
