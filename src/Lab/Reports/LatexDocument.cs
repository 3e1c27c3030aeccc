namespace CgFunctional.Lab.Reports;

/// <summary>The frame that makes a body compile by itself under pdflatex.</summary>
internal static class LatexDocument
{
    public static string Wrap(string body, params string[] packages) =>
        $$"""
        \documentclass{article}
        \usepackage{{{string.Join(',', ["amsmath", "amsthm", .. packages])}}}
        \newtheorem{lemma}{Lemma}
        \newtheorem{theorem}{Theorem}
        \begin{document}
        {{body.TrimEnd()}}
        \end{document}

        """;
}
