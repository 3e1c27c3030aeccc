namespace CgFunctional.Lab.Text;

/// <summary>The frame that makes a body compile by itself under pdflatex.</summary>
internal static class LatexDocument
{
    private static readonly string[] Kinds = ["Lemma", "Theorem", "Corollary", "Algorithm", "Assumption", "Remark"];

    private static string Environments =>
        string.Concat(
            Kinds.Select(kind =>
                $"{(kind == "Algorithm" ? "\\theoremstyle{definition}\n" : "")}\\ifdefined\\{EnvironmentOf(kind)}\\else\\newtheorem{{{EnvironmentOf(kind)}}}{{{kind}}}\\fi\n"
            )
        ) + "\\theoremstyle{plain}";

    /// <summary>A package often takes the name "algorithm" for a float.</summary>
    public static string EnvironmentOf(string kind) => kind == "Algorithm" ? "method" : kind.ToLowerInvariant();

    public static string Wrap(string body) =>
        $$"""
            \documentclass{article}
            \usepackage{amsmath,amsthm}
            \usepackage[margin=1in]{geometry}
            {{Environments}}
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
            {{Environments}}
            {{body.TrimEnd()}}
            \cgfend

            """;
}
