using CgFunctional.Lab.Functions;
using static CgFunctional.Lab.Claims.LinearTrial;

namespace CgFunctional.Lab.Claims;

/// <summary>The Notes' theorems about linear CG. Each yields one bound for each step that it speaks of.</summary>
internal static class PublishedLinearClaims
{
    private const string Definite = "A positive definite";

    private static readonly Rule[] Equivalent =
    [
        Rules.Fr,
        Rules.Prp,
        Rules.Hs,
        Rules.Dy,
        Rules.Cd,
        Rules.Ls,
        Rules.Hz,
        Rules.Ywh,
        Rules.Mdy,
        Rules.Zdy1,
    ];

    public static IEnumerable<Claim> All =>
        [
            new LinearClaim(
                "quadratic.equivalence",
                "convex quadratic, exact steps",
                $"{string.Join(", ", Equivalent)} all give linear CG's iterates",
                "Notes, nonlinear CG; Zhou and Lu",
                Equivalence
            ),
            new LinearClaim(
                "linear.termination",
                Definite,
                "conjugate directions end in n steps; CG ends in r steps, with r distinct eigenvalues",
                "Notes, Theorems 5.1 and 5.4",
                Termination
            ),
            new LinearClaim(
                "linear.subspace",
                Definite,
                "r_k.p_i = 0 for i < k, and x_k minimizes over the span of those p_i",
                "Notes, Theorem 5.2",
                Subspace
            ),
            new LinearClaim(
                "linear.krylov",
                Definite,
                "residuals are orthogonal, directions are conjugate, and both span the Krylov space",
                "Notes, Theorem 5.3",
                Krylov
            ),
            new LinearClaim(
                "linear.eigenvalue-bound",
                Definite,
                "|e_(k+1)|_A <= (lambda_(n-k) - lambda_1)/(lambda_(n-k) + lambda_1) |e_0|_A",
                "Notes, Theorem 5.5",
                t =>
                    t.Run()
                        .Skip(1)
                        .Select(
                            (x, k) =>
                                new Bound(
                                    t.Error(x),
                                    (t.Eigenvalues[^(k + 1)] - t.Eigenvalues[0]) / (t.Eigenvalues[^(k + 1)] + t.Eigenvalues[0])
                                )
                        )
            ),
            new LinearClaim(
                "linear.condition-bound",
                Definite,
                "|e_k|_A <= 2 ((sqrt(kappa) - 1)/(sqrt(kappa) + 1))^k |e_0|_A",
                "Notes, after Theorem 5.5",
                t =>
                    t.Run()
                        .Select(
                            (x, k) =>
                                new Bound(
                                    t.Error(x),
                                    2 * PortableMath.Pow(1 - 2 / (Math.Sqrt(t.Eigenvalues[^1] / t.Eigenvalues[0]) + 1), k)
                                )
                        )
                        .Skip(1)
            ),
            new LinearClaim(
                "linear.preconditioned",
                "A and M positive definite",
                "r_i.M^-1 r_j = 0 for i != j",
                "Notes 5.40",
                Preconditioned
            ),
        ];

    private static LinearMethod RandomDirections(LinearTrial t) =>
        LinearMethod.ConjugateGramSchmidt(t.Matrix, [.. Enumerable.Range(0, t.N).Select(_ => t.RandomVector())]);

    private static List<double[]> Moves(List<double[]> xs) => [.. xs.Skip(1).Select((x, k) => Minus(x, xs[k]))];

    /// <summary>For each vector, its largest product with an earlier one, relative to <paramref name="scale"/>.</summary>
    private static IEnumerable<Bound> Orthogonal(List<double[]> vectors, Func<double[], double[]> metric, double scale) =>
        vectors.Skip(1).Select((v, k) => new Bound(vectors.Take(k + 1).Max(earlier => Math.Abs(Dot(v, metric(earlier)))) / scale));

    private static IEnumerable<Bound> Equivalence(LinearTrial t)
    {
        var linear = t.Run();
        var quadratic = Objective.From(
            (x, g) =>
            {
                double[] error = Minus([.. x], t.Solution);
                double[] gradient = t.Matrix.Multiply(error);
                gradient.CopyTo(g);
                return Dot(error, gradient) / 2;
            }
        );
        var options = new MinimizeOptions
        {
            Rule = t.Random.Pick(Equivalent),
            LineSearch = LineSearch.Exact(),
            Restart = Restart.None,
            GradientTolerance = 0,
            MaxIterations = linear.Count - 1,
        };
        return Cg.Steps(quadratic, new double[t.N], options)
            .Where(step => step is { Result: null, Report.Iteration: > 0 })
            .Select(step => new Bound(Length(Minus([.. step.X], linear[step.Report.Iteration])) / Length(t.Solution)));
    }

    private static IEnumerable<Bound> Termination(LinearTrial t) =>
        [
            new(t.Error(t.Run(RandomDirections(t))[^1])),
            new(t.Error(t.Run().Take(t.Distinct + 1).Last())),
            new(t.Error(t.Run(LinearMethod.Preliminary).Take(t.Distinct + 1).Last())),
        ];

    private static IEnumerable<Bound> Subspace(LinearTrial t)
    {
        var xs = t.Run(t.Random.Next(2) == 0 ? RandomDirections(t) : null);
        var moves = Moves(xs);
        for (var k = 1; k < xs.Count; k++)
        {
            var nearby = xs[k];
            foreach (var move in moves.Take(k))
            {
                var weight = t.Random.Normal();
                nearby = Minus(nearby, [.. move.Select(entry => 0.1 * weight * entry)]);
            }

            var tilt = moves.Take(k).Max(move => Math.Abs(Dot(t.Residual(xs[k]), move))) / Dot(t.Solution, t.B);
            yield return new Bound(Math.Max(tilt, t.Error(xs[k]) - t.Error(nearby)));
        }
    }

    private static IEnumerable<Bound> Krylov(LinearTrial t)
    {
        var xs = t.Run(t.Random.Next(2) == 0 ? LinearMethod.Preliminary : null);
        List<double[]> residuals = [.. xs.Select(t.Residual)];
        List<double[]> moves = Moves(xs);
        List<double[]> basis = [];
        double[] Outside(double[] v) =>
            Enumerable
                .Repeat(basis, 2)
                .SelectMany(sweep => sweep)
                .Aggregate(v, (rest, unit) => Minus(rest, [.. unit.Select(entry => entry * Dot(rest, unit))]));
        var spans = new List<Bound>();
        for (var k = 0; k < Math.Min(moves.Count, t.Distinct); k++)
        {
            // Arnoldi's orthonormal basis of b, Ab, ..., A^k b.
            var next = Outside(k == 0 ? t.B : t.Matrix.Multiply(basis[^1]));
            basis.Add([.. next.Select(entry => entry / Length(next))]);
            spans.Add(new Bound(Math.Max(Length(Outside(residuals[k])) / Length(t.B), Length(Outside(moves[k])) / Length(t.Solution))));
        }

        return
        [
            .. Orthogonal(residuals, v => v, Dot(t.B, t.B)),
            .. Orthogonal(moves, v => t.Matrix.Multiply(v), Dot(t.Solution, t.B)),
            .. spans,
        ];
    }

    private static IEnumerable<Bound> Preconditioned(LinearTrial t)
    {
        var m = t.Random.Next(3) switch
        {
            0 => Preconditioners.Jacobi(t.Matrix),
            1 => Preconditioners.Ssor(t.Matrix, t.Random.Between(0.5, 1.5)),
            _ => Preconditioner.FromDiagonal([.. t.RandomVector().Select(entry => 2 + PortableMath.Tanh(entry))]),
        };
        double[] Solve(double[] r)
        {
            var z = new double[r.Length];
            m.Solve(r, z);
            return z;
        }

        return Orthogonal([.. t.Run(null, m).Select(t.Residual)], Solve, Dot(t.B, Solve(t.B)));
    }
}
