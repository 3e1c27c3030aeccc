using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Functions;

/// <summary>A function h of one variable with a bounded second derivative.</summary>
internal enum RidgeKind
{
    /// <summary>log(1 + eᵗ), with 0 &lt; h″ ≤ 1/4.</summary>
    Logistic,

    /// <summary>√(1 + t²), with 0 &lt; h″ ≤ 1.</summary>
    Hyperbola,

    /// <summary>t²/(1 + t²), with −1/2 ≤ h″ ≤ 2.</summary>
    Dip,

    /// <summary>log(1 + eᵗ + eᵘ) of two linear forms t and u, with a Hessian in (t, u) between 0 and 1/2.</summary>
    LogSumExp,
}

/// <summary>The term Weight·h(a·x + b). <paramref name="Forms"/> holds a then b, for each linear form that h takes.</summary>
internal sealed record Ridge(RidgeKind Kind, double Weight, ImmutableArray<ImmutableArray<double>> Forms)
{
    public bool IsConvex => Weight >= 0 && Kind != RidgeKind.Dip;

    public static int FormCount(RidgeKind kind) => kind == RidgeKind.LogSumExp ? 2 : 1;

    /// <summary>A bound on the norm of the term's Hessian.</summary>
    public T Lipschitz<T>()
        where T : struct, IReal<T>
    {
        var squares = T.From(0);
        foreach (var form in Forms)
        {
            foreach (var entry in form.AsSpan()[..^1])
                squares += T.From(entry) * T.From(entry);
        }

        return T.From(Math.Abs(Weight))
            * T.From(
                Kind switch
                {
                    RidgeKind.Logistic => 0.25,
                    RidgeKind.Hyperbola => 1,
                    RidgeKind.Dip => 2,
                    _ => 0.5,
                }
            )
            * squares;
    }

    /// <summary>Returns the term's value, and adds its gradient.</summary>
    public T AddTo<T>(ReadOnlySpan<T> x, Span<T> gradient)
        where T : struct, IReal<T>
    {
        var weight = T.From(Weight);
        var (value, byFirst, bySecond) = Profile(Form(Forms[0], x), Forms.Length > 1 ? Form(Forms[1], x) : default);
        for (var f = 0; f < Forms.Length; f++)
        {
            var pull = weight * (f == 0 ? byFirst : bySecond);
            for (var i = 0; i < x.Length; i++)
                gradient[i] += pull * T.From(Forms[f][i]);
        }

        return weight * value;
    }

    public Ridge Select(Func<double, double> change) =>
        new(Kind, change(Weight), [.. Forms.Select(form => form.Select(change).ToImmutableArray())]);

    public override string ToString()
    {
        string[] t = [.. Forms.Select(form => SmoothFunction.Sum(form.Select((a, i) => (a, i < form.Length - 1 ? $"*x[{i + 1}]" : ""))))];
        return Numbers.Write(Weight)
            + Kind switch
            {
                RidgeKind.Logistic => $"*log(1 + exp({t[0]}))",
                RidgeKind.Hyperbola => $"*sqrt(1 + ({t[0]})^2)",
                RidgeKind.Dip => $"*({t[0]})^2/(1 + ({t[0]})^2)",
                _ => $"*log(1 + exp({t[0]}) + exp({t[1]}))",
            };
    }

    private static T Form<T>(ImmutableArray<double> form, ReadOnlySpan<T> x)
        where T : struct, IReal<T>
    {
        var sum = T.From(form[^1]);
        for (var i = 0; i < x.Length; i++)
            sum += T.From(form[i]) * x[i];
        return sum;
    }

    private (T Value, T ByT, T ByU) Profile<T>(T t, T u)
        where T : struct, IReal<T>
    {
        T zero = T.From(0);
        T one = T.From(1);
        if (Kind is RidgeKind.Hyperbola or RidgeKind.Dip)
        {
            var below = Kind == RidgeKind.Dip ? one + t * t : T.Apply(Op.Sqrt, one + t * t);
            return Kind == RidgeKind.Dip ? (t * t / below, (t + t) / (below * below), zero) : (below, t / below, zero);
        }

        // Any shift leaves the value the same; the largest exponent keeps the terms from overflowing.
        var hasSecond = Kind == RidgeKind.LogSumExp;
        var shift = T.From(Math.Max(0, hasSecond ? Math.Max(t.Approximation, u.Approximation) : t.Approximation));
        T first = T.Apply(Op.Exp, t - shift);
        T second = hasSecond ? T.Apply(Op.Exp, u - shift) : zero;
        T total = T.Apply(Op.Exp, zero - shift) + first + second;
        return (shift + T.Apply(Op.Log, total), first / total, second / total);
    }
}
