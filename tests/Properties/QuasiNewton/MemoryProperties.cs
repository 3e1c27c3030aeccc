using CgFunctional.Pure;
using CgFunctional.Pure.Storage;

namespace CgFunctional.Tests.Properties.QuasiNewton;

public class MemoryProperties
{
    [Property(MaxTest = 100)]
    public void The_matrix_is_symmetric_and_positive_and_meets_the_secant_equation(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var (problem, method) = (TestProblem.Named("raydan1").Create(12), Method.Default.WithMemory(random.Next(2, 6)));
        method = method.WithPreconditioner(
            random.Next(2) == 0 ? null : Preconditioner.FromDiagonal([.. random.Vector(12).Select(Math.Exp)])
        );
        foreach (var state in Solver.Run(method, problem.Objective, Solver.Start(problem.Objective, random.Vector(12))).Skip(2).Take(6))
        {
            var memory = state.Arrived.At.Memory;
            double[] Times(double[] v) => memory.Times(v, method.Preconditioner, Workspace.Fresh(12)).Z;
            var (u, v, newest) = (random.Vector(12), random.Vector(12), memory.Pairs[^1]);
            Assert.InRange(memory.Pairs.Count, 1, method.Memory - 1);
            Assert.All(Times(newest.Y).Zip(newest.S), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
            Assert.Equal(Bowl.Dot(u, Times(v)), Bowl.Dot(v, Times(u)), 1e-8);
            Assert.True(Bowl.Dot(u, Times(u)) > 0);
        }
    }

    [Fact]
    public void A_step_without_positive_curvature_is_not_learnt()
    {
        var hill = Formula.ParseProblem("cos(x) + y^2/100", "x=0.1,y=0").Objective;
        var method = Method.Default.WithLineSearch(LineSearch.Armijo()).WithMaxStep(0.01);
        var second = Solver.Run(method, hill, Solver.Start(hill, [0.1, 0])).ElementAt(2);
        Assert.Equal((RestartReason.NoCurvature, 0), (second.Report.Restart, second.Arrived.At.Memory.Pairs.Count));
    }
}
