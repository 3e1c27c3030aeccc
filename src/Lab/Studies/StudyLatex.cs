using System.Globalization;
using System.Text;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Reports;

namespace CgFunctional.Lab.Studies;

/// <summary>Lays out a study as the results section of a paper.</summary>
internal static class StudyLatex
{
    public static string Section(Study study)
    {
        var (report, text) = (study.Ranking, new StringBuilder());
        void Paragraph(string words) =>
            text.Append(CultureInfo.InvariantCulture, $"{{\\raggedright {Latex.Breakable(words)}\\par}}\\smallskip\n");
        text.Append(CultureInfo.InvariantCulture, $"\\section{{Results for {Latex.Breakable(study.Label)}}}\n");
        text.Append(
            CultureInfo.InvariantCulture,
            $"\\begin{{center}}\\setlength{{\\lineskip}}{{6pt}}\n{string.Join(",\\qquad\n", RuleProgram.Equations(study.Rule).Select(formula => $"$\\displaystyle {Notation.Latex.Write(formula)}$"))}\n\\end{{center}}\n"
        );
        foreach (var sentence in study.Summary)
            Paragraph(sentence);
        text.Append("\\subsection{Properties}\n");
        text.Append(
            Latex.Table(
                "Each property at all steps that a search admits. What is proved has a checked certificate; held means only that no violation was found.",
                [.. StudyText.Grid(study)]
            )
        );

        // Of the lemmas, the one on sufficient descent under the weakest search is what a paper states.
        var lemma = study
            .Properties.Where(trial => trial.Proof is not null)
            .OrderBy(trial => trial.Property != Study.SufficientDescent)
            .FirstOrDefault();
        text.Append(lemma?.Proof?.Text.ToLatex())
            .Append(study.Convergence.Verdict == ProofVerdict.Proved ? study.Convergence.Text.ToLatex() : "");
        text.Append("\\subsection{Numerical results}\n");
        Paragraph(
            FormattableString.Invariant(
                $"The suite {study.Suite.Name} has {report.ProblemCount} problems. A run solves one if the gradient's norm reaches {Files.Numbers.Write(study.Campaign.Options.GradientTolerance)} within its budget. The methods are:"
            )
        );
        foreach (var entrant in study.Entrants)
            Paragraph($"{report.LabelOf(entrant.Name)}: {Describe(study.Campaign.OptionsFor(entrant).ToMethod())}.");
        text.Append(Latex.Standings(report))
            .AppendJoin("", report.Costs.Select(cost => LatexProfile.Figure(report, cost)))
            .Append("\\clearpage\n")
            .Append(Latex.Runs(report));
        if (study.Command is { } command)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"\\subsection{{The command}}\n{{\\ttfamily\\footnotesize\\raggedright {Typed(command)}\\par}}\n"
            );
        }

        return LatexDocument.WrapUnlessInput(text.ToString(), "longtable");
    }

    private static string Describe(Pure.Method method) =>
        FormattableString.Invariant($"{method.LineSearch}, restart {method.Restart}, memory {method.MemoryName}");

    /// <summary>The typewriter font has every ASCII character at its own code, so a command is set as it was typed.</summary>
    private static string Typed(string command) =>
        string.Concat(
            command
                .EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        ' ' => " ",
                        '\'' => @"\char13{}",
                        > ' ' and < 127 when !Rune.IsLetterOrDigit(rune) => FormattableString.Invariant(
                            $@"\char{rune.Value}{(rune.Value == '-' ? "{}" : @"\allowbreak{}")}"
                        ),
                        _ => LatexText.Escape(rune.ToString()),
                    }
                )
        );
}
