using System.Numerics.Tensors;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Properties.Minimizing.QuasiNewton;

public class MemoryProperties
{
    [Property(MaxTest = 100)]
    public void The_matrix_is_symmetric_and_positive_and_meets_the_secant_equation(MemoryRun run)
    {
        var objective = run.Start.Objective;
        var preconditioner = run.Diagonal is null ? null : Preconditioner.FromDiagonal(run.Diagonal);
        var method = Method.Default.WithMemory(run.Memory).WithPreconditioner(preconditioner);
        foreach (var state in Solver.Run(method, objective, Solver.Start(objective, run.Start.X)).Skip(2).Take(6))
        {
            var memory = state.Arrived.At.Memory;
            double[] Times(double[] v) => MemoryProperties.Times(memory, v, method.Preconditioner);
            var u = run.U;
            var v = run.V;
            var newest = memory.Pairs[^1];
            Assert.InRange(memory.Pairs.Count, 1, method.Memory - 1);
            Assert.All(Times(newest.Y).Zip(newest.S), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
            Assert.Equal(Bowl.Dot(u, Times(v)), Bowl.Dot(v, Times(u)), 1e-8);
            Assert.True(Bowl.Dot(u, Times(u)) > 0);
        }
    }

    [Property(MaxTest = 60)]
    public void Two_pairs_at_a_time_give_the_textbooks_product(AnyLengthRun run)
    {
        var objective = TestProblem.Named("raydan1").Create(run.N).Objective;
        var stop = new StopRule { GradientTolerance = 0 };
        foreach (var state in Solver.Run(Method.Default, objective, Solver.Start(objective, run.Start), stop).Skip(2).Take(8))
        {
            var memory = state.Arrived.At.Memory;
            if (memory.Count == 0)
                continue;
            var plain = OnePairAtATime([.. memory.Pairs], memory, run.V);
            var error = Times(memory, run.V, null).Zip(plain, (a, b) => Math.Abs(a - b)).Max();
            Assert.InRange(error, 0, 1e-9 * plain.Max(Math.Abs));
        }
    }

    [Property(MaxTest = 4)]
    public void Packed_pairs_give_the_two_loop_recursions_product_in_any_units(LargeRun run)
    {
        var problem = TestProblem.Named("raydan1").Create(run.N);
        var unit = run.Unit;
        var scaled = Objective.From(
            (x, g) =>
            {
                var value = problem.Objective.Evaluate(x, g);
                TensorPrimitives.Multiply(g, unit, g);
                return unit * value;
            }
        );
        var stop = new StopRule { GradientTolerance = 0 };
        var memory = Solver.Run(Method.Default, scaled, Solver.Start(scaled, run.Start), stop).ElementAt(14).Arrived.At.Memory;
        static double[] Widened(Span<float> floats, double unit) => [.. floats.ToArray().Select(entry => entry * unit)];
        CurvaturePair[] pairs =
        [
            .. memory.Packed.Select(pair => new CurvaturePair(Widened(pair.S, pair.SUnit), Widened(pair.Y, pair.YUnit), pair.SY, 0)),
        ];
        var v = run.V;
        var packed = Times(memory, v, null);
        var plain = OnePairAtATime(pairs, memory, v);
        Assert.Equal(PackedMemory.Capacity - 1, pairs.Length);
        Assert.InRange(packed.Zip(plain, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-10 * plain.Max(Math.Abs));
        Assert.All(pairs, pair => Assert.Equal(1, Bowl.Dot(pair.S, pair.Y) / pair.SY, 1e-5));
    }

    [Theory]
    [InlineData(2, 11, false)]
    [InlineData(30, 60, false)]
    [InlineData(1000, 500, false)]
    [InlineData(1_000_000, 11, true)]
    public void Only_a_memory_that_is_not_set_is_fitted(int n, int pairs, bool isPacked)
    {
        Assert.Equal(new MemorySize(11, pairs, isPacked), MemorySize.For(Method.Default.WithMaxStep(1), n));
        Assert.Equal(new MemorySize(11, 11, false), MemorySize.For(Method.Default.WithMemory(11), n));
    }

    [Fact]
    public void A_step_without_positive_curvature_is_not_learnt()
    {
        var hill = Formula.ParseProblem("cos(x) + y^2/100", "x=0.1,y=0").Objective;
        var method = Method.Default.WithLineSearch(LineSearch.Armijo()).WithMaxStep(0.01);
        var second = Solver.Run(method, hill, Solver.Start(hill, [0.1, 0])).ElementAt(2);
        Assert.Equal((RestartReason.NoCurvature, 0), (second.Report.Restart, second.Arrived.At.Memory.Pairs.Count));
    }

    private static double[] Times(CurvatureMemory memory, double[] v, Preconditioner? preconditioner)
    {
        var product = new double[v.Length];
        memory.Times(v, preconditioner, Workspace.Fresh(v.Length), product);
        return product;
    }

    /// <summary>Nocedal and Wright's Algorithm 7.4, as they print it.</summary>
    private static double[] OnePairAtATime(CurvaturePair[] pairs, CurvatureMemory memory, double[] v)
    {
        double[] q = [.. v];
        var alphas = new double[pairs.Length];
        for (var i = pairs.Length - 1; i >= 0; i--)
        {
            alphas[i] = Bowl.Dot(pairs[i].S, q) / pairs[i].SY;
            TensorPrimitives.MultiplyAdd(pairs[i].Y, -alphas[i], q, q);
        }

        TensorPrimitives.Multiply(q, memory.Diagonal, q);
        TensorPrimitives.Multiply(q, memory.Gamma ?? 1, q);
        for (var i = 0; i < pairs.Length; i++)
            TensorPrimitives.MultiplyAdd(pairs[i].S, alphas[i] - Bowl.Dot(pairs[i].Y, q) / pairs[i].SY, q, q);
        return q;
    }

    public sealed class AnyLengthRun : Drawn
    {
        public AnyLengthRun(Choices draw)
            : base(draw)
        {
            N = draw.OneIn(5) ? draw.Whole(1000, 2200) : draw.Whole(1, 40);
            Start = draw.Noise(N);
            V = draw.Noise(N);
        }

        public int N { get; }

        public double[] Start { get; }

        public double[] V { get; }
    }

    public sealed class MemoryRun(Choices draw) : Drawn(draw)
    {
        private const int N = 12;

        public RaydanStart Start { get; } = new(draw, N);

        public int Memory { get; } = draw.Whole(2, 5);

        public double[]? Diagonal { get; } = draw.Part(part => part.OneIn(2) ? part.Vector(N, 1 / Math.E, Math.E) : null);

        public double[] U { get; } = draw.Vector(N);

        public double[] V { get; } = draw.Vector(N);
    }

    public sealed class LargeRun : Drawn
    {
        public LargeRun(Choices draw)
            : base(draw)
        {
            N = draw.Whole(7000, 40_000);
            Unit = draw.Magnitude(1e-50, 1e50);
            Start = draw.Noise(N);
            V = draw.Noise(N);
        }

        public int N { get; }

        public double Unit { get; }

        public double[] Start { get; }

        public double[] V { get; }
    }
}
