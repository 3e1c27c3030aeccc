using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab;

/// <summary>
/// A function with a known Lipschitz constant, and a start: ½·Σ λᵢxᵢ² plus a few curved terms in linear forms of x,
/// or plus the convex function that takes it through a table.
/// The quadratic part is diagonal, which loses nothing, since inner products do not see a rotation. Immutable.
/// </summary>
public sealed class SmoothFunction
{
    internal SmoothFunction(ImmutableArray<double> curvatures, ImmutableArray<Ridge> ridges, ImmutableArray<double> start)
    {
        Curvatures = curvatures;
        Ridges = ridges;
        Start = start;
    }

    internal SmoothFunction(Interpolant interpolant, ImmutableArray<double> start)
        : this([.. start.Select(_ => interpolant.Convexity)], [], start) => Interpolant = interpolant;

    /// <summary>The starting point.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>The λᵢ: the spectrum, if the function is quadratic.</summary>
    public ImmutableArray<double> Curvatures { get; }

    /// <summary>The function and its gradient.</summary>
    public Objective Objective =>
        Objective.From(
            (x, g) =>
                Interpolant?.Evaluate(x, g)
                ?? Evaluate(MemoryMarshal.Cast<double, Binary64>(x), MemoryMarshal.Cast<double, Binary64>(g)).Approximation
        );

    /// <summary>An L with ‖∇f(x) − ∇f(y)‖ ≤ L‖x − y‖ everywhere; the least one, if the function is quadratic.</summary>
    public double Lipschitz => Interpolant?.Lipschitz ?? LipschitzIn<Binary64>().Approximation;

    /// <summary>Whether every term is strictly convex or convex, so that the function has one minimum.</summary>
    public bool IsConvex => Curvatures.All(curvature => curvature > 0) && Ridges.All(ridge => ridge.IsConvex);

    internal ImmutableArray<Ridge> Ridges { get; }

    private Interpolant? Interpolant { get; }

    internal int N => Start.Length;

    /// <summary>The function in the formula language, and its start.</summary>
    public override string ToString() =>
        $"{(Interpolant is null ? Text : "a function through a table")} from ({string.Join(", ", Start.Select(Numbers.Write))})";

    internal string Text =>
        string.Join(
                " + ",
                Ridges.Select(ridge => ridge.ToString()).Prepend($"({Sum(Curvatures.Select((c, i) => (c, $"*x[{i + 1}]^2")))})/2")
            )
            .Replace("+ -", "- ", StringComparison.Ordinal);

    internal static string Sum(IEnumerable<(double Coefficient, string Factor)> terms) =>
        string.Join(
            " + ",
            terms
                .Where(term => term.Coefficient != 0)
                .Select(term =>
                    term is (1 or -1, ['*', .. var factor])
                        ? (term.Coefficient < 0 ? "-" : "") + factor
                        : Numbers.Write(term.Coefficient) + term.Factor
                )
                .DefaultIfEmpty("0")
        );

    internal T LipschitzIn<T>()
        where T : struct, IReal<T> => Ridges.Aggregate(T.From(Curvatures.Max(Math.Abs)), (sum, ridge) => sum + ridge.Lipschitz<T>());

    internal T Evaluate<T>(ReadOnlySpan<T> x, Span<T> gradient)
        where T : struct, IReal<T>
    {
        var value = T.From(0);
        for (var i = 0; i < Curvatures.Length; i++)
        {
            gradient[i] = T.From(Curvatures[i]) * x[i];
            value += gradient[i] * x[i];
        }

        value *= T.From(0.5);
        foreach (var ridge in Ridges)
            value += ridge.AddTo(x, gradient);
        return value;
    }

    /// <summary>The function with each of its numbers changed, in a fixed order: curvatures, start, then ridges.</summary>
    internal SmoothFunction Select(Func<double, double> change)
    {
        ImmutableArray<double> curvatures = [.. Curvatures.Select(change)];
        ImmutableArray<double> start = [.. Start.Select(change)];
        return new SmoothFunction(curvatures, [.. Ridges.Select(ridge => ridge.Select(change))], start);
    }

    internal List<double> Constants() =>
        [.. Curvatures, .. Start, .. Ridges.SelectMany(ridge => ridge.Forms.SelectMany(form => form).Prepend(ridge.Weight))];

    internal SmoothFunction Scaled(double factor) =>
        new([.. Curvatures.Select(c => c * factor)], [.. Ridges.Select(ridge => ridge with { Weight = ridge.Weight * factor })], Start);
}
