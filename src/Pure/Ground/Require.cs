using System.Runtime.CompilerServices;

namespace CgFunctional.Pure;

/// <summary>Argument checks for the public edge. Nothing inside a run throws.</summary>
internal static class Require
{
    public static void That(bool holds, FormattableString complaint, string parameter)
    {
        if (!holds)
            throw new ArgumentException(FormattableString.Invariant(complaint), parameter);
    }

    public static int Between(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                FormattableString.Invariant($"{name} must be from {least} to {most}, but is {value}.")
            );

    public static long AtLeast(long value, long least, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least
            ? value
            : throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} must be at least {least}, but is {value}."));

    public static double Tolerance(double value, string name) =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                FormattableString.Invariant($"{name} must be finite and not negative, but is {value}.")
            );

    public static double Positive(double value, string name) =>
        value > 0
            ? value
            : throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} must be positive, but is {value}."));

    public static void FiniteVector(ReadOnlySpan<double> vector, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        if (vector.IsEmpty)
            That(false, $"{name} is empty.", name);
        for (var i = 0; i < vector.Length; i++)
        {
            if (!double.IsFinite(vector[i]))
                That(false, $"{name}[{i}] is {vector[i]}; every entry must be finite.", name);
        }
    }
}
