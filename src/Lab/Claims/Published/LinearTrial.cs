using System.Collections.Immutable;
using CgFunctional.Lab.Functions;
using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>Runs a solver from zero on a trial's system, and returns its iterates.</summary>
internal delegate List<double[]> LinearIterates(LinearTrial trial, LinearMethod method, Preconditioner preconditioner);

/// <summary>
/// A small dense system with a known spectrum and solution. It is well conditioned, with its eigenvalues apart, so that doubles
/// follow exact arithmetic for all n steps.
/// </summary>
internal sealed class LinearTrial
{
    private readonly LinearIterates iterates;

    public LinearTrial(Random random, LinearIterates iterates)
    {
        this.iterates = iterates;
        Random = random;
        var n = random.Next(2, 8);
        var scale = random.LogBetween(1e-6, 1e6);
        var spread = random.LogBetween(0.3, 5);
        Distinct = random.Next(2) == 0 ? n : random.Next(1, n + 1);
        double[] levels = [.. Enumerable.Range(0, Distinct).Select(i => scale * (1 + spread * (i + random.Between(0, 0.5))))];
        Eigenvalues = [.. Enumerable.Range(0, n).Select(i => levels[i % Distinct]).Order()];

        // A = H·Λ·H for a random reflection H.
        var v = RandomVector();
        double Reflection(int i, int j) => (i == j ? 1 : 0) - 2 * v[i] * v[j] / Dot(v, v);
        var entries = new double[n, n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
                entries[i, j] = entries[j, i] = Enumerable.Range(0, n).Sum(k => Reflection(i, k) * Eigenvalues[k] * Reflection(j, k));
        }

        Matrix = LinearOperator.FromDense(entries);
        Solution = RandomVector();
        B = Matrix.Multiply(Solution);
    }

    public Random Random { get; }

    public LinearOperator Matrix { get; }

    public double[] B { get; }

    public double[] Solution { get; }

    /// <summary>In ascending order.</summary>
    public ImmutableArray<double> Eigenvalues { get; }

    public int Distinct { get; }

    public int N => Eigenvalues.Length;

    /// <summary>The core's own iterates, for at most n steps.</summary>
    public static List<double[]> OfTheCore(LinearTrial trial, LinearMethod method, Preconditioner preconditioner) =>
        [
            .. LinearSolver
                .Run(LinearSolver.Start(trial.Matrix, trial.B, default, method, preconditioner, 1e-13, trial.N))
                .Select(state => state.X.ToArray()),
        ];

    public static double Dot(double[] a, double[] b) => Reductions.Dot(a, b);

    public static double Length(double[] a) => Math.Sqrt(Dot(a, a));

    public static double[] Minus(double[] a, double[] b) => [.. a.Select((entry, i) => entry - b[i])];

    public double[] RandomVector() => [.. Enumerable.Range(0, N).Select(_ => Random.Normal())];

    public List<double[]> Run(LinearMethod? method = null, Preconditioner? preconditioner = null) =>
        iterates(this, method ?? LinearMethod.ConjugateGradient, preconditioner ?? Preconditioners.None);

    public double[] Residual(double[] x) => Minus(B, Matrix.Multiply(x));

    /// <summary>‖x − x*‖_A, relative to the start's.</summary>
    public double Error(double[] x) => Math.Sqrt(Math.Abs(Dot(Minus(Solution, x), Residual(x))) / Dot(Solution, B));
}
