using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Regression.Minimizing.Directions;

/// <summary>The earlier steps that a rule of several steps reads.</summary>
public class PastStepTests
{
    [Fact]
    public void Each_weight_goes_with_its_own_vector_of_its_own_step()
    {
        PastStep[] steps = [Step([1], [10], [100]), Step([1_000], [10_000], [100_000])];
        double[] direction = [0.5];

        PastStep.AddTerms(direction, steps, [1, 2, 3, 4, 5, 6], Vectors.Serial);

        Assert.Equal([654_321.5], direction);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_rule_keeps_the_newest_steps_that_it_reads_and_the_last_gets_its_beta(int lookback)
    {
        PastStep[] steps = [Step([1], [2], [3]), Step([4], [5], [6]), Step([7], [8], [9])];
        PastStep[] expected = [steps[0] with { Beta = 0.25 }, steps[1]];

        var kept = new LookingBack(lookback).Remembered(steps, beta: 0.25);

        Assert.Equal(expected.Take(lookback), kept);
    }

    [Fact]
    public void The_vectors_of_a_step_that_is_held_are_not_handed_out_again()
    {
        var workspace = Workspace.Recycling(length: 1, threads: 1, CancellationToken.None);
        var step = Step(workspace.New(), workspace.New(), workspace.New());

        workspace.ReleaseAll();
        step.HoldIn(workspace);
        var next = workspace.New();

        Assert.NotSame(step.G0, next);
        Assert.NotSame(step.D, next);
        Assert.NotSame(step.Y, next);
    }

    private static PastStep Step(double[] g0, double[] d, double[] y) => new(g0, d, y, Alpha: 1, F0: 0, Beta: 0);

    private sealed class LookingBack(int lookback) : RuleContext
    {
        public override int Lookback => lookback;

        public override (double Beta, Direction Mix) Turn(
            in Products products,
            LineSearch search,
            double[] g,
            PastStep[] steps,
            Vectors vectors,
            Span<double> weights
        ) => throw new NotSupportedException("These tests take no step.");
    }
}
