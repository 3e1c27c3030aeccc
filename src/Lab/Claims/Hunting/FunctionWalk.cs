using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>A walk whose values and gradients come from a function.</summary>
internal sealed class FunctionWalk<T>(SmoothFunction function, Hypothesis hypothesis, CompiledClaim statement, Turn<T> turn)
    : Walk<T>(StartOf(function), ConstantsOf(function), hypothesis, statement, turn)
    where T : struct, IReal<T>
{
    private readonly T[] probe = new T[function.N];
    private readonly T[] probeGradient = new T[function.N];

    /// <summary>φ and φ′ along the next direction.</summary>
    public (T Value, T Slope) Probe(T alpha)
    {
        var direction = this[Basis.DNew];
        for (var i = 0; i < probe.Length; i++)
            probe[i] = X[i] + alpha * direction[i];
        return (function.Evaluate<T>(probe, probeGradient), Dot(probeGradient, direction));
    }

    /// <summary>Takes a step, and returns whether it met the hypothesis.</summary>
    public bool Step(T alpha) => Arrive(alpha, Probe(alpha).Value, probeGradient);

    /// <summary>Whether a step would meet the hypothesis.</summary>
    public bool Admits(T alpha) => ((FunctionWalk<T>)Copy()).Step(alpha);

    /// <summary>The first of 1, c2, c2², ... with sufficient decrease; undefined if that cannot be told.</summary>
    public T Backtrack()
    {
        var alpha = T.From(1);
        for (var tries = 0; tries < 300; tries++, alpha *= this[Slot.C2])
        {
            var decreases = T.Apply(Op.LessOrEqual, Probe(alpha).Value, this[Slot.F] + this[Slot.C1] * alpha * Slope).Approximation;
            if (decreases != 0)
                return decreases == 1 ? alpha : T.From(double.NaN);
        }

        return T.From(double.NaN);
    }

    private static Triple<T> StartOf(SmoothFunction function)
    {
        T[] x = [.. function.Start.Select(T.From)];
        T[] gradient = new T[x.Length];
        return new Triple<T>(x, function.Evaluate<T>(x, gradient), gradient);
    }

    private static Constants<T> ConstantsOf(SmoothFunction function) =>
        new(
            function.LipschitzIn<T>(),
            T.From(function.IsConvex ? function.Curvatures.Min() : double.NaN),
            T.From(function.IsConvex && function.Ridges.IsEmpty ? 0 : double.NaN)
        );
}
