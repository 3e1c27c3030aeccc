using System.Runtime.InteropServices;

namespace CgFunctional.Benchmarks;

/// <summary>The test problems as C functions, and the native solvers that call them, from peers/lbfgs_nlopt.cpp.</summary>
internal sealed unsafe class NativeObjectives(nint library)
{
    /// <summary>Null if the library cannot be built here.</summary>
    public static NativeObjectives? Load() =>
        Peers.Build("lbfgs_nlopt.cpp", "liblbfgs-dev and libnlopt-dev", ["-shared", "-fPIC", "-llbfgs", "-lnlopt"]) is { } path
            ? new NativeObjectives(NativeLibrary.Load(path))
            : null;

    /// <summary>The C function of a problem, as a caller of ours would wrap it. It must agree with the problem at its start.</summary>
    public Objective ObjectiveOf(Problem problem)
    {
        var function = (delegate* unmanaged<int, double*, double*, double>)FunctionOf(problem);
        var objective = Objective.From(
            (x, gradient) =>
            {
                fixed (double* point = x)
                fixed (double* slopes = gradient)
                    return function(x.Length, point, slopes);
            }
        );
        return Agrees(objective, problem) ? objective : throw new InvalidOperationException($"The C form of {problem.Name} is wrong.");
    }

    /// <summary>A run of "liblbfgs" or "nlopt", which gives its calls, or 0 if it did not meet the tolerance.</summary>
    public Func<long> Solver(string name, Problem problem, double tolerance, int mostCalls)
    {
        var driver = (delegate* unmanaged<nint, int, double*, double, int, int>)NativeLibrary.GetExport(library, $"run_{name}");
        var function = FunctionOf(problem);
        return () =>
        {
            fixed (double* start = problem.Start.AsSpan())
                return driver(function, problem.N, start, tolerance, mostCalls);
        };
    }

    private nint FunctionOf(Problem problem) => NativeLibrary.GetExport(library, $"problem_{problem.Name}");

    private static bool Agrees(Objective objective, Problem problem)
    {
        var found = new double[problem.N];
        var wanted = new double[problem.N];
        var value = objective.Evaluate(problem.Start.AsSpan(), found);
        var wantedValue = problem.Objective.Evaluate(problem.Start.AsSpan(), wanted);
        var allowance = 1e-9 * wanted.Max(Math.Abs);
        return Math.Abs(value - wantedValue) <= 1e-9 * Math.Abs(wantedValue)
            && found.Zip(wanted, (a, b) => Math.Abs(a - b)).All(error => error <= allowance);
    }
}
