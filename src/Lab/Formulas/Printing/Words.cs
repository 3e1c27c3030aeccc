using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Formulas.Printing;

/// <summary>A piece that the formula language cannot say, as it reads in text and in LaTeX.</summary>
internal sealed record Typeset(string Text, string Latex);

/// <summary>Writes sentences whose arguments are formulas, typeset pieces, more such sentences, or plain words.</summary>
internal static class Words
{
    public static FormattableString Join(string separator, IEnumerable<object> parts)
    {
        object[] all = [.. parts];
        return FormattableStringFactory.Create(string.Join(separator, all.Select((_, i) => $"{{{i}}}")), all);
    }

    /// <summary>a, b and c.</summary>
    public static FormattableString List(IReadOnlyList<object> parts) =>
        parts.Count < 2 ? Join("", parts) : $"{Join(", ", parts.SkipLast(1))} and {parts[^1]}";

    public static Syntax Equation(string name, double value) => Parser.Parse($"{name} == {Files.Numbers.Write(value)}");

    /// <summary>With formulas as they would be typed.</summary>
    public static string Plain(FormattableString words) =>
        Render(
            words,
            text => text,
            formula => Notation.Plain.Write(formula).Replace("==", "=", StringComparison.Ordinal),
            piece => piece.Text
        );

    public static string Unicode(FormattableString words) => Render(words, text => text, Notation.Unicode.Write, piece => piece.Text);

    public static string Html(FormattableString words) =>
        Render(words, text => WebUtility.HtmlEncode(text), MathMlNotation.Markup, piece => WebUtility.HtmlEncode(piece.Text));

    public static string Latex(FormattableString words, bool isDisplayed = false) =>
        Render(
            words,
            LatexText.Breakable,
            formula => $"${(isDisplayed ? @"\displaystyle " : "")}{Notation.Latex.Write(formula)}$",
            piece => piece.Latex
        );

    private static string Render(
        FormattableString words,
        Func<string, string> text,
        Func<Syntax, string> maths,
        Func<Typeset, string> typeset
    )
    {
        // The pieces alternate: literal text, and the number of an argument with any format.
        string Argument(string[] hole) =>
            words.GetArgument(int.Parse(hole[0], CultureInfo.InvariantCulture)) switch
            {
                Syntax formula => maths(formula),
                Typeset piece => typeset(piece),
                FormattableString inner => Render(inner, text, maths, typeset),
                IFormattable number => text(number.ToString(hole.ElementAtOrDefault(1), CultureInfo.InvariantCulture)),
                var other => text($"{other}"),
            };
        return string.Concat(words.Format.Split('{', '}').Select((piece, i) => i % 2 == 0 ? text(piece) : Argument(piece.Split(':'))));
    }
}
