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

    /// <summary>The same, in a file that can also be \input into an article which loads those packages.</summary>
    public static string WrapUnlessInput(string body, params string[] packages) =>
        $$"""
            % Compile this file with pdflatex, or \input it into an article that loads {{string.Join(
                ", ",
                ["amsmath", "amsthm", .. packages]
            )}}.
            \expandafter\ifx\csname @nodocument\endcsname\relax
              \def\cgfbegin{}\def\cgfend{}
            \else
              \def\cgfbegin{\documentclass{article}\usepackage{{{string.Join(
                ',',
                ["amsmath", "amsthm", .. packages]
            )}}}\begin{document} }\def\cgfend{\end{document} }
            \fi
            \cgfbegin
            \ifdefined\lemma\else\newtheorem{lemma}{Lemma}\fi
            \ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi
            {{body.TrimEnd()}}
            \cgfend

            """;
}
