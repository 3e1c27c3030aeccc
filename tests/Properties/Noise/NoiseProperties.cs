using CgFunctional.Pure;

namespace CgFunctional.Tests.Properties.Noise;

public class NoiseProperties
{
    [Property(MaxTest = 5)]
    public void Noise_in_f_is_measured_and_does_not_stop_the_default_method(DoNotSize<int> seed)
    {
        var (random, problem) = (seed.ToRandom(), TestProblem.Named("raydan1").Create(30));
        var noisy = Objective.From((x, g) => problem.Objective.Evaluate(x, g) + 1e-6 * Math.Sin(1e12 * x[0]));
        var stop = new StopRule { GradientTolerance = 1e-9 };
        var levels = Enumerable
            .Range(0, 20)
            .Select(_ =>
            {
                var last = Solver.Run(Method.Default, noisy, Solver.Start(noisy, random.Vector(30)), stop).Last();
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
}
