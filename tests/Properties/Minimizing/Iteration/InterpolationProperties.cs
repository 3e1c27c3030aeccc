using CgFunctional.Pure;

namespace CgFunctional.Tests.Properties.Minimizing.Iteration;

public class InterpolationProperties
{
    [Property(MaxTest = 100)]
    public void On_a_quadratic_an_interpolated_point_is_the_true_one(BowlRun run)
    {
        var bowl = run.Bowl;
        var gradient = new double[run.Start.Length];
        var states = Solver
            .Run(Method.Default.WithMemory(run.Memory), bowl.Objective, Solver.Start(bowl.Objective, run.Start))
            .Where(state => state.Report.Interpolated)
            .ToList();
        Assert.NotEmpty(states);
        foreach (var state in states)
        {
            Assert.Equal(bowl.Evaluate(state.X.AsSpan(), gradient), state.Report.Value, 1e-10);
            Assert.All(gradient.Zip(state.Gradient), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
        }
    }

    /// <summary>The spike stands on the minimizer, where only an interpolated step would land without seeing it.</summary>
    [Fact]
    public void An_estimate_that_proves_wrong_is_taken_back()
    {
        var spiked = Formula.ParseProblem("x^2 + exp(-1e4*(x - 0.001)^2)", "x=0.5");
        var result = Cg.Minimize(
            spiked.Objective,
            spiked.Start.AsSpan(),
            new MinimizeOptions
            {
                Trace = true,
                GradientTolerance = 1e-6,
                MaxStep = 0.3,
            }
        );
        Assert.Contains(result.Trace, step => step.Restart == RestartReason.InterpolationFailed);
        Assert.True(result is { Status: MinimizeStatus.Converged, Value: < 0.01 });
    }

    /// <summary>The start is well away from the minimizer, which lies within 1 of the origin.</summary>
    public sealed class BowlRun : Drawn
    {
        public BowlRun(Choices draw)
            : base(draw)
        {
            Bowl = new Bowl(draw, draw.Whole(2, 30));
            Start = draw.Vector(Bowl.Minimizer.Length, 2, 3);
            Memory = draw.Pick([0, 5]);
        }

        public Bowl Bowl { get; }

        public double[] Start { get; }

        public int Memory { get; }
    }
}
