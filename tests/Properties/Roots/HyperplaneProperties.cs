using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Roots;

namespace CgFunctional.Tests.Properties.Roots;

public class HyperplaneProperties
{
    [Property]
    public void The_relaxation_is_the_share_of_the_way_to_the_hyperplane(Separation separation)
    {
        var left = separation.HeightOf(separation.Projected()) / separation.HeightOf(separation.X);
        Assert.Equal(1 - separation.Relaxation, left, 1e-9);
    }

    /// <summary>Every root of a monotone F is such a point.</summary>
    [Property]
    public void The_projection_is_nearer_to_every_point_beyond_the_hyperplane(Separation separation)
    {
        var beyond = separation.Others.Where(point => separation.HeightOf(point) <= 0).Append(separation.Z);
        Assert.All(beyond, point => Assert.True(SquaredDistance(separation.Projected(), point) < SquaredDistance(separation.X, point)));
    }

    [Fact]
    public void A_trial_that_is_a_root_is_its_own_projection()
    {
        var root = new RootTrial(new RootPoint([3, 4], [0, 0], Norm: 0), Alpha: 1, Slope: 0);
        Assert.Equal([3, 4], Hyperplane.Project([1, 1], root, relaxation: 1.8, Workspace.Fresh(2)));
    }

    private static double SquaredDistance(double[] a, double[] b) => a.Zip(b, (p, q) => (p - q) * (p - q)).Sum();

    /// <summary>A point x, and a trial z = x + α·d at which F points against d.</summary>
    public sealed class Separation : Drawn
    {
        public Separation(Choices draw)
            : base(draw)
        {
            X = draw.Vector(draw.Whole(1, 20));
            D = draw.Vector(X.Length, 0.1, 1);
            F = draw.Vector(X.Length, -1, -0.1);
            Alpha = draw.Magnitude(1e-3, 10);
            Relaxation = draw.Number(0.05, 1.95);
            Others = draw.Repeat(10, point => point.Vector(X.Length, -10, 10));
        }

        public double[] X { get; }

        public double[] D { get; }

        public double[] F { get; }

        public double Alpha { get; }

        public double Relaxation { get; }

        public double[][] Others { get; }

        internal double[] Z => [.. X.Zip(D, (x, d) => x + Alpha * d)];

        /// <summary>F(z)·(point − z), which is 0 on the hyperplane.</summary>
        internal double HeightOf(double[] point) => Reductions.Dot(F, [.. point.Zip(Z, (p, z) => p - z)]);

        internal double[] Projected()
        {
            var trial = new RootTrial(new RootPoint(Z, F, Math.Sqrt(Reductions.Dot(F, F))), Alpha, Reductions.Dot(F, D));
            return Hyperplane.Project(X, trial, Relaxation, Workspace.Fresh(X.Length));
        }
    }
}
