using System.Collections.Immutable;
using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Reports;

namespace CgFunctional.Lab.Proofs;

/// <summary>A line of text whose arguments are formulas, more such text, or plain words.</summary>
internal sealed record Sentence(int Depth, FormattableString Words);

/// <summary>A statement and what is said of it, for a terminal, LaTeX or a page.</summary>
internal sealed record Prose(string Kind, string Title, ImmutableArray<Sentence> Statement, ImmutableArray<Sentence> Body)
{
    public bool IsProof { get; init; }

    public static Prose Plain(IEnumerable<string> lines) => new("", "", [], [.. lines.Select(line => new Sentence(0, $"{line}"))]);

    public static FormattableString Join(string separator, IEnumerable<object> parts)
    {
        object[] all = [.. parts];
        return FormattableStringFactory.Create(string.Join(separator, all.Select((_, i) => $"{{{i}}}")), all);
    }

    public override string ToString()
    {
        static string Line(Sentence s) => new string(' ', 2 * s.Depth) + Render(s.Words, text => text, Notation.Unicode.Write);
        string[] head = Statement.IsEmpty
            ? []
            : [$"{Kind}{(Title.Length > 0 ? $" ({Title})" : "")}.", .. Statement.Select(s => Line(s with { Depth = 1 }))];
        return string.Join(
            '\n',
            IsProof ? [.. head, "Proof.", .. Body.Select(s => Line(s with { Depth = s.Depth + 1 }))] : [.. head, .. Body.Select(Line)]
        );
    }

    /// <summary>Formulas are set in the line, ragged right, so that TeX can break a long one at its operators.</summary>
    public string ToLatex()
    {
        static string Words(Sentence s) =>
            Render(s.Words, LatexText.Escape, formula => $@"$\displaystyle {Notation.Latex.Write(formula)}$");
        const string Layout = @"\raggedright\setlength{\lineskip}{3pt}\setlength{\lineskiplimit}{3pt}\setlength{\parskip}{3pt}";
        var kind = Kind.ToLowerInvariant();
        var body = Body.Select(
            (s, i) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $@"\leftskip={Math.Min(s.Depth, 8)}em\hangindent=1.5em {Words(s)}{(i == Body.Length - 1 ? "" : @"\par")}"
                )
        );
        return string.Join(
            '\n',
            [
                $@"\begin{{{kind}}}{(Title.Length > 0 ? $"[{{{LatexText.Escape(Title)}}}]" : "")}{Layout}",
                .. Statement.Select(Words),
                $@"\end{{{kind}}}",
                $@"\begin{{proof}}{Layout}\mbox{{}}\par",
                .. body,
                @"\end{proof}",
                "",
            ]
        );
    }

    public string ToHtml()
    {
        static string Words(Sentence s) => Render(s.Words, text => WebUtility.HtmlEncode(text), Page.Math);
        var lines = Body.Select(s =>
            string.Create(CultureInfo.InvariantCulture, $"<p style=\"margin-left: {1.2 * s.Depth:0.#}rem\">{Words(s)}</p>")
        );
        return $"<div class=\"proof\"><p><b>{Kind}.</b> {string.Join(' ', Statement.Select(Words))}</p><details><summary>Proof</summary>{string.Concat(lines)}</details></div>";
    }

    private static string Render(FormattableString words, Func<string, string> text, Func<Syntax, string> maths)
    {
        // The pieces alternate: literal text, and the number of an argument.
        var pieces = words.Format.Split('{', '}');
        return string.Concat(
            pieces.Select(
                (piece, i) =>
                    i % 2 == 0
                        ? text(piece)
                        : words.GetArgument(int.Parse(piece, CultureInfo.InvariantCulture)) switch
                        {
                            Syntax formula => maths(formula),
                            FormattableString inner => Render(inner, text, maths),
                            var other => text(string.Create(CultureInfo.InvariantCulture, $"{other}")),
                        }
            )
        );
    }
}
