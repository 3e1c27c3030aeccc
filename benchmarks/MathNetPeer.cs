using System.Collections.Immutable;
using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace CgFunctional.Benchmarks;

/// <summary>Math.NET's minimizers on our objectives.</summary>
internal static class MathNetPeer
{
    public static IUnconstrainedMinimizer Cg(int iterations = int.MaxValue) => new ConjugateGradientMinimizer(1e-6, iterations);

    /// <summary>
    /// Its tolerance is relative to f, so it can stop early; but it also sets the first step, so a tight one costs evaluations.
    /// The time is that of the loosest setting that gets there.
    /// </summary>
    public static double LbfgsSeconds(Problem problem, double tolerance, TimeSpan limit) =>
        ImmutableArray
            .Create(1e-6, 1e-10, 1e-16)
            .Select(own => SecondsToTolerance(new LimitedMemoryBfgsMinimizer(own, 0, 0, 11, int.MaxValue), problem, tolerance, limit))
            .FirstOrDefault(double.IsFinite, double.NaN);

    /// <summary>
    /// The seconds until any evaluation meets the tolerance, which is kinder than the library's own stop rules;
    /// NaN if the minimizer gives up or the time runs out first.
    /// </summary>
    public static double SecondsToTolerance(IUnconstrainedMinimizer minimizer, Problem problem, double tolerance, TimeSpan limit)
    {
        var clock = Stopwatch.StartNew();
        var seconds = double.NaN;
        var function = ObjectiveFunction.Gradient(x =>
        {
            var gradient = new double[x.Count];
            var value = problem.Objective.Evaluate(x.AsArray(), gradient);
            if (Array.TrueForAll(gradient, entry => Math.Abs(entry) <= tolerance))
                seconds = clock.Elapsed.TotalSeconds;
            return double.IsNaN(seconds) && clock.Elapsed < limit
                ? (value, (Vector<double>)new DenseVector(gradient))
                : throw new OperationCanceledException();
        });
        try
        {
            minimizer.FindMinimum(function, new DenseVector([.. problem.Start]));
        }
        catch (Exception e) when (e is OperationCanceledException or OptimizationException or ArgumentException or ArithmeticException)
        {
            // The library reports the end of a run by throwing.
        }

        return seconds;
    }
}
