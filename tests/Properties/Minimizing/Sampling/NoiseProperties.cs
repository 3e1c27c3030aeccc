using CgFunctional.Pure;

namespace CgFunctional.Tests.Properties.Minimizing.Sampling;

public class NoiseProperties
{
    [Property(MaxTest = 5)]
    public void Noise_in_f_is_measured_and_does_not_stop_the_default_method(Starts starts)
    {
        var problem = TestProblem.Named("raydan1").Create(Starts.N);
        var noisy = Objective.From((x, g) => problem.Objective.Evaluate(x, g) + 1e-6 * Math.Sin(1e12 * x[0]));
        var stop = new StopRule { GradientTolerance = 1e-9 };
        var levels = starts.Each.Select(start =>
        {
            var last = Solver.Run(Method.Default, noisy, Solver.Start(noisy, start), stop).Last();
            Assert.Equal(MinimizeStatus.Converged, Solver.Finish(Method.Default, noisy, last, stop).Status);
            return last.Arrived.At.Noise.Measured;
        });
        Assert.InRange(levels.Max(), 1e-7, 2e-4);
    }

    [Fact]
    public void A_step_in_f_is_not_taken_for_noise()
    {
        var cliff = Formula.ParseProblem("(x - 3)^2 + if(x > 1, 100, 0)").Objective;
        Assert.All(Solver.Run(Method.Default, cliff, Solver.Start(cliff, [0.0])), state =>
            Assert.True(state.Arrived.At.Noise.Measured == 0 && (state.X[0] <= 1 || state.Report.Interpolated))
        );
    }

    /// <summary>Several, since a lucky run never meets the noise.</summary>
    public sealed class Starts(Choices draw) : Drawn(draw)
    {
        public const int N = 30;

        public double[][] Each { get; } = draw.Repeat(20, start => start.Vector(N));
    }
}
