using CgFunctional.Lab.Formulas;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>A real number in a step, with all vectors multiplied out. Terms share their parts, so compare them by reference.</summary>
internal abstract record Term
{
    /// <summary>A formula that reads as this term.</summary>
    public Syntax Written { get; init; } = Trees.Zero;
}

internal sealed record Constant(ERational Value) : Term;

/// <summary>An inner product of two vectors, a scalar of the step, or a parameter. Its name is a formula for it.</summary>
internal sealed record Unknown(string Name) : Term
{
    /// <summary>The vector whose squared length it is, if it is one.</summary>
    public string? SquareOf { get; init; }
}

internal sealed record Sum(Term Left, Term Right) : Term;

internal sealed record Product(Term Left, Term Right) : Term;

/// <summary>Undefined where its operand is zero.</summary>
internal sealed record Reciprocal(Term Operand) : Term;

/// <summary>Undefined where its radicand is negative, which the square of a length never is.</summary>
internal sealed record Root(Term Radicand, bool IsLength) : Term;

/// <summary>if, and also abs, min and max, whose two branches agree where the sides of their test are equal.</summary>
internal sealed record Conditional(Proposition Test, Term Then, Term Else, bool AgreesAtTie) : Term;

[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NotNegative = Zero | Positive,
    NotPositive = Negative | Zero,
    NotZero = Negative | Positive,
    Any = Negative | Zero | Positive,
}

internal abstract record Proposition;

/// <summary>The right side less the left is defined, and has one of these signs.</summary>
internal sealed record Comparison(Term Gap, Signs Signs, BinarySyntax Written) : Proposition;

internal sealed record Conjunction(Proposition Left, Proposition Right) : Proposition;

internal sealed record Disjunction(Proposition Left, Proposition Right) : Proposition;
