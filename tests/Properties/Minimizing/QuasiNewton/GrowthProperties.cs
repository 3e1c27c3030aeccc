using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Properties.Minimizing.QuasiNewton;

public class GrowthProperties
{
    [Property]
    public void The_memory_moves_by_one_pair_at_most_and_stays_within_its_size(Growing step)
    {
        var (pairs, steadySteps) = step.After(step.Drift);
        Assert.InRange(pairs, step.Size.Least, step.Size.Pairs);
        Assert.InRange(pairs - step.Pairs, -1, 1);
        Assert.InRange(steadySteps, Math.Max(step.SteadySteps - 1, 0), step.SteadySteps + 1);
    }

    [Property]
    public void More_drift_never_earns_more_memory(Growing step) =>
        Assert.True(step.After(step.Drift).Pairs <= step.After(step.Drift / 2).Pairs);

    [Property]
    public void A_memory_that_is_set_never_changes(Growing step)
    {
        var size = MemorySize.For(Method.Default.WithMemory(step.Pairs), step.N);
        Assert.Equal(step.Pairs, MemoryGrowth.After(size, step.N, step.Pairs, step.SteadySteps, step.Drift).Pairs);
    }

    public sealed class Growing : Drawn
    {
        public Growing(Choices draw)
            : base(draw)
        {
            N = (int)draw.Magnitude(1, 6000);
            Pairs = draw.Whole(Size.Least, Size.Pairs);
            SteadySteps = draw.Whole(0, 3 * N);
            Drift = draw.Magnitude(1e-8, 1);
        }

        public int N { get; }

        public int Pairs { get; }

        public int SteadySteps { get; }

        public double Drift { get; }

        internal MemorySize Size => MemorySize.For(Method.Default, N);

        internal (int Pairs, int SteadySteps) After(double drift) => MemoryGrowth.After(Size, N, Pairs, SteadySteps, drift);
    }
}
