using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>A number type that formulas and whole runs can be evaluated in.</summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    /// <summary>The nearest double; NaN for a number that is undefined.</summary>
    double Approximation { get; }

    /// <summary>The number that a double's shortest decimal stands for, so 0.1 means one tenth.</summary>
    static abstract T From(double value);

    static abstract T Apply(Op op, T a, T b = default, T c = default);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);
}

/// <summary>Double precision.</summary>
internal readonly record struct Binary64(double Approximation) : IReal<Binary64>
{
    public static Binary64 From(double value) => new(value);

    public static Binary64 Apply(Op op, Binary64 a, Binary64 b = default, Binary64 c = default) =>
        new(op.Apply(a.Approximation, b.Approximation, c.Approximation));

    public static Binary64 operator +(Binary64 a, Binary64 b) => new(a.Approximation + b.Approximation);

    public static Binary64 operator -(Binary64 a, Binary64 b) => new(a.Approximation - b.Approximation);

    public static Binary64 operator *(Binary64 a, Binary64 b) => new(a.Approximation * b.Approximation);

    public static Binary64 operator /(Binary64 a, Binary64 b) => new(a.Approximation / b.Approximation);
}
