using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Linear;

namespace CgFunctional.Tests.Properties.Linear;

/// <summary>The step that linear solves, truncated Newton and Steihaug's method share (Nocedal and Wright, Theorem 5.3).</summary>
public class CgStepProperties
{
    private const double Tolerance = 1e-8;

    [Property]
    public void The_residual_is_b_less_the_product_with_x(SmallSystem system) =>
        Assert.All(system.States(), state =>
            Assert.All(system.Times(state.X).Index(), ax => Assert.Equal(system.B[ax.Index] - ax.Item, state.R[ax.Index], Tolerance))
        );

    [Property]
    public void Each_direction_is_conjugate_to_the_earlier_ones_and_each_residual_normal_to_them(SmallSystem system)
    {
        var states = system.States();
        foreach (var (k, state) in states.Index())
        {
            var earlier = states.Take(k).Select(before => before.Direction.P);
            Assert.All(earlier, p => Assert.Equal(0, Reductions.Dot(p, system.Times(state.Direction.P)), Tolerance));
            Assert.All(earlier, p => Assert.Equal(0, Reductions.Dot(p, state.R), Tolerance));
        }
    }

    [Property]
    public void At_most_n_steps_solve_the_system(SmallSystem system) => Assert.InRange(Math.Sqrt(system.States()[^1].RR), 0, Tolerance);

    /// <summary>A well-conditioned system, with or without a diagonal preconditioner.</summary>
    public sealed class SmallSystem : Drawn, ICgSystem
    {
        public SmallSystem(Choices draw)
            : base(draw)
        {
            B = draw.Vector(draw.Whole(1, 6), 0.1, 1);
            Spectrum = draw.Vector(B.Length, 1, 4);
            Coupling = draw.Vector(B.Length);
            Weights = draw.OneIn(2) ? draw.Vector(B.Length, 0.5, 2) : null;
            IsFused = draw.OneIn(2);
        }

        public double[] B { get; }

        public double[] Spectrum { get; }

        public double[] Coupling { get; }

        public double[]? Weights { get; }

        /// <summary>The step is told that the preconditioner is diagonal.</summary>
        public bool IsFused { get; }

        Vectors ICgSystem.Vectors => Vectors.Serial;

        bool ICgSystem.IsPreconditioned => Weights is not null;

        double[]? ICgSystem.InverseDiagonal => IsFused ? Weights : null;

        (double[] Z, double RZ) ICgSystem.Precondition(double[] r)
        {
            double[] z = [.. r.Select((entry, i) => entry * (Weights?[i] ?? 1))];
            return (z, Reductions.Dot(r, z));
        }

        double[] ICgSystem.Successor(double[] vector) => new double[vector.Length];

        /// <summary>The diagonal matrix of the spectrum, plus the coupling times its transpose.</summary>
        internal double[] Times(double[] p) => [.. p.Select((entry, i) => Spectrum[i] * entry + Coupling[i] * Reductions.Dot(Coupling, p))];

        internal List<CgState> States()
        {
            List<CgState> states = [CgStep.Start(this, B)];
            while (states.Count <= B.Length && states[^1].RR > Tolerance * Tolerance)
            {
                var p = states[^1].Direction.P;
                var q = Times(p);
                states.Add(CgStep.Take(this, states[^1], new Image(p, q, Reductions.Dot(p, q))));
            }

            return states;
        }
    }
}
