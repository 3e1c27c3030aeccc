namespace CgFunctional.Tests.Regression.Minimizing;

public class FacadeTests
{
    private static readonly Problem Wood = TestProblem.Named("wood").Create(4);

    [Fact]
    public void Steps_end_in_the_result_of_Minimize_and_match_its_trace()
    {
        var result = Minimize(new MinimizeOptions { Trace = true });
        var steps = Cg.Steps(Wood.Objective, Wood.Start.AsSpan()).ToList();
        Assert.Equal(result.Fingerprint, steps[^1].Result?.Fingerprint);
        Assert.Equal(result.Trace, steps.SkipLast(1).Select(step => step.Report));
        Assert.Equal<double>(Wood.Start, steps[0].X);
    }

    [Fact]
    public void Progress_and_a_token_can_each_stop_a_run()
    {
        var stopped = Minimize(new MinimizeOptions { Progress = step => step.Iteration < 4 });
        Assert.Equal((MinimizeStatus.Cancelled, 4), (stopped.Status, stopped.Iterations));
        var cancelled = Cg.Minimize(Wood.Objective, Wood.Start.AsSpan(), null, new CancellationToken(canceled: true));
        Assert.Equal((MinimizeStatus.Cancelled, 19192), (cancelled.Status, cancelled.Value));
    }

    [Fact]
    public void Differences_stand_in_for_a_missing_gradient()
    {
        var calls = 0;
        var result = Cg.Minimize(x => Wood.Objective.Evaluate(x, new double[4]) + 0 * calls++, Wood.Start.AsSpan());
        Assert.Equal((MinimizeStatus.Converged, calls), (result.Status, result.FunctionEvaluations));
        Assert.All(result.X, x => Assert.Equal(1, x, 1e-5));
    }

    [Fact]
    public void Differences_lost_to_rounding_are_not_convergence() =>
        Assert.Equal(MinimizeStatus.Stalled, Cg.Minimize(x => 1e15 + x[0] * x[0], [1.0], new() { GradientTolerance = 1e-6 }).Status);

    [Fact]
    public void The_gradient_checker_names_only_the_wrong_entry()
    {
        Assert.Empty(Cg.CheckGradient(Wood.Objective, Wood.Start.AsSpan()));
        Assert.Empty(Cg.CheckGradient(Formula.ParseProblem("cos(x^2)").Objective, [31415.9]));
        var slightlyWrong = Objective.From((x, g) => Wood.Objective.Evaluate(x, g) + 0 * (g[2] *= 1.001));
        Assert.Equal(2, Assert.Single(Cg.CheckGradient(slightlyWrong, Wood.Start.AsSpan())).Index);
    }

    [Fact]
    public void Wrong_arguments_throw()
    {
        Assert.Throws<ArgumentException>(() => Cg.Minimize(Wood.Objective, []));
        Assert.Throws<ArgumentException>(() => Cg.Steps(Wood.Objective, [1, double.NaN, 1, 1]));
        Assert.Throws<ArgumentException>(() => Minimize(new MinimizeOptions { Preconditioner = Preconditioner.FromDiagonal([1, 2]) }));
        Assert.All<MinimizeOptions>(
            [
                new() { GradientTolerance = double.NaN },
                new() { MaxIterations = -1 },
                new() { MaxEvaluations = 0 },
                new() { Memory = -1 },
                new() { Threads = 0 },
                new() { MaxStep = 0 },
            ],
            options => Assert.Throws<ArgumentOutOfRangeException>(() => Minimize(options))
        );
    }

    [Fact]
    public void Many_threads_get_the_bits_of_one()
    {
        var problem = Formula.ParseProblem("sum(i=1..n-1, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)", "-1.2,1", 20);
        Assert.Single(
            Enumerable
                .Range(0, 32)
                .AsParallel()
                .WithDegreeOfParallelism(8)
                .Select(_ => Cg.Minimize(problem.Objective, problem.Start.AsSpan()).Fingerprint)
                .Distinct()
        );
    }

    [Theory]
    [InlineData("every-5", RestartReason.Periodic)]
    [InlineData("every-n", RestartReason.Periodic)]
    [InlineData("powell", RestartReason.Powell)]
    public void Restarts_are_recorded_with_their_reason(string name, RestartReason reason)
    {
        var restarts = Minimize(
            new MinimizeOptions
            {
                Rule = Rules.Fr,
                Restart = MethodParts.Restart(name),
                GradientTolerance = 1e-6,
                Trace = true,
            }
        )
            .Trace.Where(step => step.Restart != RestartReason.None)
            .ToList();
        Assert.All(restarts, step => Assert.Equal((reason, 0), (step.Restart, step.Beta)));
        Assert.True(restarts.Count > 3);
        if (reason == RestartReason.Periodic)
            Assert.Equal(name == "every-5" ? [6, 11] : [5, 9], restarts.Take(2).Select(step => step.Iteration));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void The_exact_Hessian_as_preconditioner_solves_a_quadratic_at_once(int memory)
    {
        var problem = TestProblem.Named("power").Create(500);
        MinimizeResult With(double sign) =>
            Cg.Minimize(
                problem.Objective,
                problem.Start.AsSpan(),
                new MinimizeOptions
                {
                    Memory = memory,
                    Preconditioner = Preconditioner.FromDiagonal([.. Enumerable.Range(1, 500).Select(i => sign * i * i)]),
                }
            );
        Assert.True(With(1) is { Status: MinimizeStatus.Converged, Iterations: <= 2 });
        Assert.Equal(MinimizeStatus.PreconditionerNotPositiveDefinite, With(-1).Status);
    }

    [Theory]
    [InlineData("power", 0)]
    [InlineData("gen_rosenbrock", 0)]
    [InlineData("tridia", 1)]
    [InlineData("gen_rosenbrock", 11)]
    public void A_run_allocates_its_few_vectors_and_nothing_per_iteration(string name, int memory)
    {
        var problem = TestProblem.Named(name).Create(20_000);
        var early = 0L;
        var late = 0L;
        var options = new MinimizeOptions
        {
            Memory = memory,
            MaxIterations = 300,
            Progress = step =>
            {
                (step.Iteration <= 100 ? ref early : ref late) = GC.GetAllocatedBytesForCurrentThread();
                return true;
            },
        };

        // A collection set off by another test can add to this thread's count, so the least of a few runs is the true one.
        var runs = Enumerable
            .Range(0, 4)
            .Select(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options);
                return (Total: GC.GetAllocatedBytesForCurrentThread() - before, WhileIterating: late - early);
            })
            .ToList();
        Assert.InRange(runs.Min(run => run.Total), 0, (7.25 + 2 * memory) * 8 * problem.N);
        Assert.Equal(0, runs.Min(run => run.WhileIterating));
    }

    private static MinimizeResult Minimize(MinimizeOptions options) => Cg.Minimize(Wood.Objective, Wood.Start.AsSpan(), options);
}
