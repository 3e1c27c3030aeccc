using CgFunctional.Lab.Files;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab;

/// <summary>
/// A number with a bound on what rounding may have done to it. Arithmetic carries the bound along, and a comparison gives a
/// <see cref="Relation"/>, which fails only if it is false for all numbers within the bounds.
/// </summary>
public readonly struct Rounded
{
    /// <summary>
    /// The one allowance: all that a run computes is taken to be uncertain by this part of its size. It is far above the rounding of one
    /// step, so that it also covers what a lemma inherits from earlier steps, and far below any slip in a formula.
    /// </summary>
    internal const double Allowance = 1e-10;

    internal Rounded(double value, double error)
    {
        Value = value;
        Error = double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    /// <summary>The number as computed.</summary>
    public double Value { get; }

    /// <summary>How far it may be from the number that exact arithmetic would give.</summary>
    public double Error { get; }

    /// <summary>A constant, taken as exact.</summary>
    public static implicit operator Rounded(double value) => new(value, 0);

    /// <summary>The negative.</summary>
    public static Rounded operator -(Rounded a) => new(-a.Value, a.Error);

    /// <summary>The sum.</summary>
    public static Rounded operator +(Rounded a, Rounded b) => Result(a.Value + b.Value, a.Error + b.Error);

    /// <summary>The difference.</summary>
    public static Rounded operator -(Rounded a, Rounded b) => a + -b;

    /// <summary>The product.</summary>
    public static Rounded operator *(Rounded a, Rounded b) =>
        Result(a.Value * b.Value, Math.Abs(a.Value) * b.Error + Math.Abs(b.Value) * a.Error + a.Error * b.Error);

    /// <summary>The quotient. It could be any number if rounding leaves open whether the divisor is zero.</summary>
    public static Rounded operator /(Rounded a, Rounded b)
    {
        var leastDivisor = Math.Abs(b.Value) - b.Error;
        if (leastDivisor <= 0 && b.Error > 0 && double.IsFinite(a.Value) && double.IsFinite(b.Value))
            return new Rounded(0, double.PositiveInfinity);
        var quotient = a.Value / b.Value;
        return Result(quotient, (a.Error + Math.Abs(quotient) * b.Error) / leastDivisor);
    }

    /// <summary>That a is below b.</summary>
    public static Relation operator <(Rounded a, Rounded b) => new(Relation.IsBelow(a, b), () => $"{a} < {b}");

    /// <summary>That a is at most b.</summary>
    public static Relation operator <=(Rounded a, Rounded b) => new(Relation.IsAtMost(a, b), () => $"{a} <= {b}");

    /// <summary>That a is above b.</summary>
    public static Relation operator >(Rounded a, Rounded b) => new(Relation.IsBelow(b, a), () => $"{a} > {b}");

    /// <summary>That a is at least b.</summary>
    public static Relation operator >=(Rounded a, Rounded b) => new(Relation.IsAtMost(b, a), () => $"{a} >= {b}");

    /// <summary>The absolute value.</summary>
    public static Rounded Abs(Rounded a) => new(Math.Abs(a.Value), a.Error);

    /// <summary>The square.</summary>
    public static Rounded Square(Rounded a) => a * a;

    /// <summary>The value, to six digits.</summary>
    public override string ToString() => Numbers.Write(Value, 6);

    /// <summary>A number that a run computed.</summary>
    internal static Rounded Measured(double value) => new(value, Allowance * Math.Abs(value));

    /// <summary>The result of one operation, which is rounded in its turn.</summary>
    private static Rounded Result(double value, double inherited) => new(value, inherited + Rounding.Epsilon * Math.Abs(value));
}
