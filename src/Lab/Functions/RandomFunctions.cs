using System.Collections.Immutable;
using CgFunctional.Lab.Functions;
using CgFunctional.Pure;
using FsCheck;
using FsCheck.Fluent;

namespace CgFunctional.Lab;

/// <summary>
/// FsCheck generators of smooth functions in one to eight variables, over many scales, which shrink to few terms and round numbers.
/// </summary>
public static class RandomFunctions
{
    /// <summary>All the kinds below. Half of them have a nonconvex term.</summary>
    public static Arbitrary<SmoothFunction> Any() => Of(Family.Quadratic, Family.Convex, Family.Nonconvex, Family.Indefinite);

    /// <summary>Convex quadratics with condition numbers up to 1e6.</summary>
    public static Arbitrary<SmoothFunction> Quadratics() => Of(Family.Quadratic);

    /// <summary>Convex quadratics with exactly these positive eigenvalues. Only the start varies and shrinks.</summary>
    public static Arbitrary<SmoothFunction> Quadratics(ReadOnlySpan<double> spectrum)
    {
        Require.FiniteVector(spectrum);
        ImmutableArray<double> eigenvalues = [.. spectrum];
        Require.That(eigenvalues.All(value => value > 0), $"Every eigenvalue must be positive.", nameof(spectrum));
        return Arb.From(
            Seeded(random => new SmoothFunction(
                eigenvalues,
                [],
                FunctionSampler.StartFor(random, eigenvalues, random.LogBetween(1e-2, 1e2))
            )),
            f => FunctionShrinker.Rounder(f).Where(simpler => simpler.Curvatures.SequenceEqual(eigenvalues))
        );
    }

    /// <summary>Strongly convex functions with logistic, log-sum-exp and hyperbolic terms.</summary>
    public static Arbitrary<SmoothFunction> Convex() => Of(Family.Convex);

    /// <summary>Functions bounded below that have a nonconvex term, and often several minima.</summary>
    public static Arbitrary<SmoothFunction> Nonconvex() => Of(Family.Nonconvex);

    /// <summary>Functions with a direction of negative curvature, not bounded below.</summary>
    public static Arbitrary<SmoothFunction> Indefinite() => Of(Family.Indefinite);

    private static Arbitrary<SmoothFunction> Of(params Family[] families) =>
        Arb.From(Gen.OneOf(families.Select(family => Seeded(random => FunctionSampler.Draw(random, family)))), f =>
            PlainFunctions.SimplerThan(f).Concat(FunctionShrinker.Shrink(f).Where(_ => !PlainFunctions.Contains(f)))
        );

    private static Gen<SmoothFunction> Seeded(Func<Random, SmoothFunction> draw) =>
        Gen.Choose(0, int.MaxValue - 1).Select(seed => draw(new Random(seed)));
}
