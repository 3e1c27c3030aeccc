using static System.FormattableString;

namespace CgFunctional.Pure.Linear;

/// <summary>An entry that differs from its mirror image, or is not finite.</summary>
internal readonly record struct Asymmetry(int Row, int Column, double Value, double Mirror)
{
    /// <summary>Assembly in single precision leaves differences of up to this size, and CG bears them.</summary>
    public const double Tolerance = 1e-5;

    public static Asymmetry? Between(int row, int column, double value, double mirror, double[] diagonal) =>
        double.IsFinite(value)
        && (
            value == mirror
            || Math.Abs(value - mirror)
                <= Tolerance * Math.Max(Math.Abs(value), Math.Sqrt(Math.Abs(diagonal[row])) * Math.Sqrt(Math.Abs(diagonal[column])))
        )
            ? null
            : new Asymmetry(row, column, value, mirror);

    public string Describe(int firstIndex) =>
        double.IsFinite(Value) && double.IsFinite(Mirror)
            ? Invariant(
                $"The matrix is not symmetric: entry ({Row + firstIndex}, {Column + firstIndex}) is {Value}, but entry ({Column + firstIndex}, {Row + firstIndex}) is {Mirror}, counting from {firstIndex}."
            )
            : Invariant(
                $"Entry ({Row + firstIndex}, {Column + firstIndex}) of the matrix or its mirror image is not finite, counting from {firstIndex}."
            );
}
