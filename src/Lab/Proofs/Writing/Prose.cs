using System.Collections.Immutable;
using System.Globalization;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>A line of text, at some depth of cases.</summary>
internal sealed record Sentence(int Depth, FormattableString Words);

/// <summary>A work that a proof cites.</summary>
internal sealed record Reference(string Key, string Authors, string Title)
{
    public Typeset Citation => new(Authors, $@"{LatexText.Escape(Authors)}~\cite{{cgf:{Key}}}");

    public static string Bibliography(IEnumerable<Reference> works) =>
        string.Concat(
            works
                .Distinct()
                .Select(work =>
                    $"\\bibitem{{cgf:{work.Key}}} {LatexText.Escape(work.Authors)}, \\emph{{{LatexText.Escape(work.Title)}}}.\n"
                )
        )
            is [_, ..] items
            ? $"{{\\small\\begin{{thebibliography}}{{9}}\\setlength{{\\itemsep}}{{0pt}}\n{items}\\end{{thebibliography}}}}\n"
            : "";
}

/// <summary>A statement and what is said of it, for a terminal, LaTeX or a page.</summary>
internal sealed record Prose(string Kind, string Title, ImmutableArray<Sentence> Statement, ImmutableArray<Sentence> Body)
{
    public bool IsProof { get; init; }

    /// <summary>Its number among those of its kind in one article, or 0 if it is the only one.</summary>
    public int Number { get; init; }

    /// <summary>Tells its article from any other in a document.</summary>
    public string Article { get; init; } = "lemma";

    /// <summary>The rest of its article.</summary>
    public ImmutableArray<Prose> Before { get; init; } = [];

    /// <inheritdoc cref="Before"/>
    public ImmutableArray<Prose> After { get; init; } = [];

    public ImmutableArray<Reference> References { get; init; } = [];

    /// <summary>How other statements refer to it.</summary>
    public Typeset Name => new(Number > 0 ? $"{Kind} {Number}" : $"the {Kind.ToLowerInvariant()}", $@"{Kind}~\ref{{{Label}}}");

    private string Label => string.Create(CultureInfo.InvariantCulture, $"{Article}:{Kind.ToLowerInvariant()}{Number}");

    private string Heading => $"{Kind}{(Number > 0 ? $" {Number}" : "")}{(Title.Length > 0 ? $" ({Title})" : "")}.";

    public static Prose Plain(IEnumerable<string> lines) => Of(lines.Select(line => (FormattableString)$"{line}"));

    public static Prose Of(IEnumerable<FormattableString> lines) => new("", "", [], [.. lines.Select(line => new Sentence(0, line))]);

    public static Prose Stating(string kind, string title, IEnumerable<FormattableString> lines) => new(kind, title, Of(lines).Body, []);

    public Prose ProvedBy(IEnumerable<Sentence> proof) => this with { Body = [.. proof], IsProof = true };

    public override string ToString()
    {
        static string Line(Sentence s, int more) => new string(' ', 2 * (s.Depth + more)) + Words.Unicode(s.Words);
        string[] head = Statement.IsEmpty ? [] : [Heading, .. Statement.Select(s => Line(s, 1))];
        return string.Join(
            '\n',
            [
                .. Before.Select(p => $"{p}"),
                .. head,
                .. IsProof ? ["Proof."] : Array.Empty<string>(),
                .. Body.Select(s => Line(s, IsProof ? 1 : 0)),
                .. After.Select(p => $"{p}"),
            ]
        );
    }

    /// <summary>Formulas are set in the line, ragged right, so that TeX can break a long one at its operators.</summary>
    public string ToLatex()
    {
        const string Layout = @"\raggedright\setlength{\lineskip}{3pt}\setlength{\lineskiplimit}{2pt}\setlength{\parskip}{2pt}";
        var kind = LatexDocument.EnvironmentOf(Kind);
        var body = Body.Select(
            (s, i) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $@"{(i == 0 && s.Depth == 0 ? "" : $@"\par\leftskip={Math.Min(s.Depth, 8)}em\hangindent=1em ")}{Words.Latex(s.Words, isDisplayed: s.Words.Format == "{0}")}"
                )
        );
        string[] proof = IsProof ? [$@"\begin{{proof}}{Layout}", .. body, @"\end{proof}"] : [];
        return string.Concat(Before.Select(p => p.ToLatex()))
            + string.Join(
                '\n',
                [
                    $@"\begin{{{kind}}}{(Title.Length > 0 ? $"[{{{LatexText.Escape(Title)}}}]" : "")}\label{{{Label}}}{Layout}",
                    .. Statement.Select(s =>
                        s.Words.Format == "{0}"
                            ? $@"\par{{\centering {Words.Latex(s.Words, isDisplayed: true)}\par}}"
                            : Words.Latex(s.Words)
                    ),
                    $@"\end{{{kind}}}",
                    .. proof,
                    "",
                ]
            )
            + string.Concat(After.Select(p => p.ToLatex()));
    }

    public string ToHtml()
    {
        var lines = Body.Select(s =>
            string.Create(CultureInfo.InvariantCulture, $"<p style=\"margin-left: {1.2 * s.Depth:0.#}rem\">{Words.Html(s.Words)}</p>")
        );
        var proof = IsProof ? $"<details><summary>Proof</summary>{string.Concat(lines)}</details>" : "";
        return $"{string.Concat(Before.Select(p => p.ToHtml()))}<div class=\"proof\"><p><b>{Words.Html($"{Heading}")}</b> {string.Join(' ', Statement.Select(s => Words.Html(s.Words)))}</p>{proof}</div>{string.Concat(After.Select(p => p.ToHtml()))}";
    }
}
