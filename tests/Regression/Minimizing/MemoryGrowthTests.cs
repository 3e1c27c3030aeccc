using CgFunctional.Pure;

namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>A step's time is in proportion to the pairs that it applies, so these count them in place of a clock.</summary>
public class MemoryGrowthTests
{
    private static readonly StopRule Stop = new() { GradientTolerance = 1e-6 };

    [Theory]
    [InlineData("gen_rosenbrock", 1000)]
    [InlineData("fletchcr", 1000)]
    [InlineData("gen_rosenbrock", 480)]
    [InlineData("ext_wood", 2400)]
    public void Where_the_hessian_moves_or_the_run_is_short_the_memory_stays_near_its_least(string name, int n)
    {
        var pairs = PairsAtEachStep(TestProblem.Named(name).Create(n));
        Assert.InRange(pairs.Average(), 1, 16);
    }

    [Fact]
    public void A_long_run_on_a_quadratic_earns_a_long_memory_and_ends_far_sooner()
    {
        var problem = Beam(300);
        var pairs = PairsAtEachStep(problem);
        var withEleven = Cg.Minimize(problem.Objective, problem.Start.AsSpan(), new() { GradientTolerance = 1e-6, Memory = 11 });
        Assert.InRange(pairs.Max(), 300, 600);
        Assert.InRange(pairs.Count, 1, withEleven.Iterations / 4);
    }

    [Fact]
    public void A_few_variables_keep_two_pairs_each_whatever_the_hessian_does() =>
        Assert.Equal(2 * 12 - 1, PairsAtEachStep(TestProblem.Named("gen_rosenbrock").Create(12))[40]);

    [Fact]
    public void A_run_resumed_while_it_earns_its_memory_takes_the_same_path()
    {
        using var scratch = new Scratch();
        var problem = Beam(300);
        var options = new MinimizeOptions { GradientTolerance = 1e-6 };
        Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options with { MaxIterations = 400, Checkpoint = new(scratch["run"]) });
        var resumed = Cg.Resume(problem.Objective, scratch["run"], options);
        Assert.Equal(Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options).Fingerprint, resumed.Fingerprint);
    }

    /// <summary>The squares of second differences: a quadratic whose condition grows with n⁴, and which no diagonal helps.</summary>
    private static Problem Beam(int n)
    {
        var energy = Formula.ParseProblem("sum(i=2..n-1, (x[i-1] - 2*x[i] + x[i+1])^2) + x[1]^2 + x[n]^2", "1", n);
        return energy with { Start = [.. Enumerable.Range(0, n).Select(i => 100.0 * (i * i % 17))] };
    }

    private static List<int> PairsAtEachStep(Problem problem)
    {
        var start = Solver.Start(problem.Objective, problem.Start.AsSpan(), Stop);
        return [.. Solver.Run(Method.Default, problem.Objective, start, Stop).Select(state => state.Arrived.At.Memory.Count)];
    }
}
