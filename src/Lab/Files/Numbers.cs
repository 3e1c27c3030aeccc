using System.Globalization;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Files;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>The shortest text that reads back to the same bits.</summary>
    public static string Write(double value) => value.ToString(CultureInfo.InvariantCulture).Replace("E", "e", StringComparison.Ordinal);

    public static string Write(double value, int digits) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace("E", "e", StringComparison.Ordinal);

    /// <summary>Reads a finite number, also with a Fortran exponent (1.5D+03) or a typographic minus.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || double.TryParse(
                Typography.Plain(text.ToString()).Replace('D', 'e').Replace('d', 'e'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            )
        ) && double.IsFinite(value);

    public static double Parse(string text, string place) =>
        TryParse(text, out var value)
            ? value
            : throw new InputException(
                $"In {place}, '{Names.Shorten(text)}' is not a finite number.{(text.Contains(',') ? " Write a decimal point as '.', and no thousands separator." : "")}"
            );

    /// <summary>Reads a whole number, also written as 1e6 or 1_000_000.</summary>
    public static long ParseWhole(string text, string place, long least, long most) =>
        Parse(text.Replace("_", "", StringComparison.Ordinal), place) is var value
        && double.IsInteger(value)
        && value >= least
        && value <= most
            ? (long)value
            : throw new InputException(
                $"In {place}, '{Names.Shorten(text)}' must be a whole number from {least:N0} to the limit of {most:N0}."
            );
}
