using CgFunctional.Tests.Regression.Support;

namespace CgFunctional.Benchmarks;

/// <summary>Inputs on which some part of the work could easily grow faster than the input.</summary>
internal static class Corners
{
    public static void Run()
    {
        LongRuns();
        OddMatrices();
        Numberings();
    }

    private static void LongRuns()
    {
        var options = new MinimizeOptions { GradientTolerance = 1e-6 };
        foreach (var name in (string[])["gen_rosenbrock", "fletchcr"])
        {
            var problem = TestProblem.Named(name).Create(1000);
            double Seconds(int? memory) =>
                Timing.Best(() => Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options with { Memory = memory }), seconds: 2);
            Console.WriteLine($"{name} at n = 1,000: the default takes {Seconds(null) / Seconds(11):F2} of the time of memory 11.");
        }
    }

    /// <summary>Work in n² would take 16 times as long at 4 times the size.</summary>
    private static void OddMatrices()
    {
        const int Small = 25_000;
        (string Name, Func<int, IEnumerable<(int, int, double)>> Lower)[] kinds =
        [
            ("five dense rows, last", n => Meshes.Bordered(n, dense: 5, place: n)),
            ("five dense rows, first", n => Meshes.Bordered(n, dense: 5, place: 0)),
            ("one dense row, midway", n => Meshes.Bordered(n, dense: 1, place: n / 2)),
            ("every other row empty", n => Meshes.Bordered(n / 2, dense: 0, place: 0).Select(e => (2 * e.Row, 2 * e.Column, e.Value))),
            ("pieces of four unknowns", n => Meshes.Bordered(n, dense: 0, place: 0).Where(e => e.Row / 4 == e.Column / 4)),
        ];
        foreach (var (name, lower) in kinds)
        {
            Console.WriteLine(
                $"{name}: 4 times the size takes {Seconds([.. lower(4 * Small)]) / Seconds([.. lower(Small)]):F1} times as long."
            );
        }
    }

    /// <summary>To build the matrix, and to solve by default, by multigrid and by a factor with fill.</summary>
    private static double Seconds(List<(int, int, double)> lower) =>
        Timing.Best(() =>
        {
            var a = lower.ToMatrix();
            var b = a.Multiply([.. Enumerable.Repeat(1.0, a.Order)]);
            foreach (
                var preconditioner in (Preconditioner?[])
                    [null, Preconditioners.Multigrid(a), Preconditioners.IncompleteCholesky(a, fill: 1)]
            )
            {
                Cg.Solve(a, b, new SolveOptions { Preconditioner = preconditioner, Threads = 1 });
            }
        });

    private static void Numberings()
    {
        (string Name, ElasticBody Body)[] bodies =
        [
            ("320 by 40 squares", new(320, 40)),
            ("320 by 40 pairs of triangles", new(320, 40) { HasSimplices = true, Jitter = 0.25 }),
            ("60 by 12 by 12 bricks", new(60, 12, 12)),
            ("60 by 12 by 12 bricks of tetrahedra", new(60, 12, 12) { HasSimplices = true, Jitter = 0.15 }),
        ];
        foreach (var (name, body) in bodies)
        {
            int Steps(IEnumerable<Freedom> unknowns)
            {
                var a = body.Stiffness(unknowns);
                return Cg.Solve(a, LargeSystems.RandomSide(a.Order), new() { Preconditioner = Preconditioners.Multigrid(a) }).Iterations;
            }

            var random = new Random(1);
            Console.WriteLine(
                $"{name}: {Steps(body.Clamped)} steps by node, {Steps(body.Clamped.OrderBy(unknown => unknown.Axis))} by axis, "
                    + $"{Steps(body.Clamped.OrderBy(_ => random.Next()))} at random, and {Steps(body.OnRollers)} on rollers."
            );
        }
    }
}
