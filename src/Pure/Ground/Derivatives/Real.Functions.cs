using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

public readonly partial struct Real
{
    /// <summary>eˣ. This and the other functions have the bits of <see cref="PortableMath"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Exp(Real x)
    {
        var value = PortableMath.Exp(x.Peek);
        return Unary(Op.Exp, x, value, value);
    }

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Log(Real x) => Unary(Op.Log, x, PortableMath.Log(x.Peek), 1 / x.Peek);

    /// <summary>The logarithm to a base.</summary>
    public static Real Log(Real x, Real newBase) => Log(x) / Log(newBase);

    /// <summary>The square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Sqrt(Real x) => Unary(Op.Sqrt, x, Math.Sqrt(x.Peek), 0.5 / Math.Sqrt(x.Peek));

    /// <summary>x to the power y. A small whole constant power is multiplied out. At x = 0 the slope in y is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Pow(Real x, Real y) => y.Id == 0 && y.Peek == 2 ? x * x : Power(x, y);

    /// <summary>The lesser. At a tie, the slope is that of <paramref name="x"/>.</summary>
    public static Real Min(Real x, Real y) => Apply(Op.Min, x, y);

    /// <summary>The greater. At a tie, the slope is that of <paramref name="x"/>.</summary>
    public static Real Max(Real x, Real y) => Apply(Op.Max, x, y);

    /// <summary>The nearest number within the limits.</summary>
    public static Real Clamp(Real value, Real min, Real max) => Min(Max(value, min), max);

    /// <summary>The angle of the point (x, y).</summary>
    public static Real Atan2(Real y, Real x) => Apply(Op.Atan2, y, x);

    /// <summary>√(x² + y²). Its slope at the origin is 0.</summary>
    public static Real Hypot(Real x, Real y) => Apply(Op.Hypot, x, y);

    /// <summary>The sine.</summary>
    public static Real Sin(Real x) => Apply(Op.Sin, x, default);

    /// <summary>The cosine.</summary>
    public static Real Cos(Real x) => Apply(Op.Cos, x, default);

    /// <summary>The tangent.</summary>
    public static Real Tan(Real x) => Apply(Op.Tan, x, default);

    /// <summary>The angle with this tangent.</summary>
    public static Real Atan(Real x) => Apply(Op.Atan, x, default);

    /// <summary>The hyperbolic tangent.</summary>
    public static Real Tanh(Real x) => Apply(Op.Tanh, x, default);

    /// <summary>The magnitude. Its slope at 0 is 0.</summary>
    public static Real Abs(Real x) => Apply(Op.Abs, x, default);

    /// <summary>The whole number at or below.</summary>
    public static Real Floor(Real x) => Apply(Op.Floor, x, default);

    /// <summary>The angle with this sine.</summary>
    public static Real Asin(Real x) => Apply(Op.Asin, x, default);

    /// <summary>The angle with this cosine.</summary>
    public static Real Acos(Real x) => Apply(Op.Acos, x, default);

    /// <summary>The hyperbolic sine.</summary>
    public static Real Sinh(Real x) => Apply(Op.Sinh, x, default);

    /// <summary>The hyperbolic cosine.</summary>
    public static Real Cosh(Real x) => Apply(Op.Cosh, x, default);

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Real Asinh(Real x) => Apply(Op.Asinh, x, default);

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Real Acosh(Real x) => Apply(Op.Acosh, x, default);

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Real Atanh(Real x) => Apply(Op.Atanh, x, default);

    /// <summary>eˣ − 1, accurate near 0.</summary>
    public static Real ExpM1(Real x) => Apply(Op.ExpM1, x, default);

    /// <summary>ln(1 + x), accurate near 0.</summary>
    public static Real LogP1(Real x) => Apply(Op.LogP1, x, default);

    /// <summary>The logarithm to base 2.</summary>
    public static Real Log2(Real x) => Apply(Op.Log2, x, default);

    /// <summary>The logarithm to base 10.</summary>
    public static Real Log10(Real x) => Apply(Op.Log10, x, default);

    /// <summary>The cube root.</summary>
    public static Real Cbrt(Real x) => Apply(Op.Cbrt, x, default);

    /// <summary>The error function.</summary>
    public static Real Erf(Real x) => Apply(Op.Erf, x, default);

    /// <summary>1 − erf(x), accurate however small.</summary>
    public static Real Erfc(Real x) => Apply(Op.Erfc, x, default);

    /// <summary>ln |Γ(x)|.</summary>
    public static Real LogGamma(Real x) => Apply(Op.LogGamma, x, default);

    /// <summary>The whole number at or above.</summary>
    public static Real Ceiling(Real x) => -Floor(-x);

    /// <summary>The number without its fraction.</summary>
    public static Real Truncate(Real x) => Floor(Max(x, 0)) + Ceiling(Min(x, 0));

    internal static Real Apply(Op op, Real a, Real b)
    {
        var value = op.Apply(a.Peek, b.Peek, 0);
        if ((a.Id | b.Id) <= 0)
            return (a.Id | b.Id) == 0 ? value : new Real(a.Id < 0 ? a.Tape : b.Tape, Traced(op, a, b), value, 0);
        var (byA, byB) = op == Op.Power && b.Id == 0 ? (Ops.PowerSlope(a.Peek, b.Peek, value), 0) : op.Partials(a.Peek, b.Peek, value);
        return b.Id == 0 ? a.Mapped(value, byA) : (a.Mapped(0, byA) + b.Mapped(0, byB)).Mapped(value, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Real Unary(Op op, Real x, double value, double derivative) =>
        new(x.Tape, x.Id < 0 ? Trace.Apply(op, x.Tape, x.Id, 0, 0, null, 0, 0, 0) : x.Id, value, Ops.Chain(x.Slope, derivative));

    private static Real Power(Real x, Real y)
    {
        if (y.Id != 0 || !double.IsInteger(y.Peek) || Math.Abs(y.Peek) > 16)
            return Apply(Op.Power, x, y);
        var n = (int)y.Peek;
        if (n <= 1)
        {
            return n == 1 ? x
                : n == 0 ? 1
                : 1 / Power(x, -n);
        }
        var half = Power(x, n / 2);
        return n % 2 == 0 ? half * half : half * half * x;
    }
}
