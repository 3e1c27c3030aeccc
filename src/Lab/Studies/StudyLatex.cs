using System.Globalization;
using System.Text;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Writing;
using CgFunctional.Lab.Reports;
using CgFunctional.Lab.Text;

namespace CgFunctional.Lab.Studies;

/// <summary>Lays out a study as the results section of a paper.</summary>
internal static class StudyLatex
{
    public static string Section(Study study)
    {
        var report = study.Ranking;
        var text = new StringBuilder();
        void Paragraph(FormattableString words) =>
            text.Append(CultureInfo.InvariantCulture, $"{{\\raggedright {Words.Latex(words)}\\par}}\\smallskip\n");
        text.Append(CultureInfo.InvariantCulture, $"\\section{{Results for {LatexText.Breakable(study.Label)}}}\n");
        text.Append(
            CultureInfo.InvariantCulture,
            $"\\begin{{center}}\\setlength{{\\lineskip}}{{6pt}}\n{string.Join(",\\qquad\n", RuleProgram.Equations(study.Rule).Select(formula => $"$\\displaystyle {Notation.Latex.Write(formula)}$"))}\n\\end{{center}}\n"
        );
        foreach (var sentence in StudyText.Summarize(study))
            Paragraph(sentence);
        text.Append("\\subsection{Properties}\n");
        text.Append(
            Latex.Table(
                "Each property at all steps that a search admits. What is proved has a checked certificate; held means only that no violation was found.",
                [.. StudyText.Grid(study)]
            )
        );

        // The theorem brings its own lemmas, so beside it only the best constant of descent is stated.
        var isProved = study.Convergence.Verdict == ProofVerdict.Proved;
        text.Append(isProved ? $"\\subsection{{Convergence}}\n{study.Convergence.Text.ToLatex()}" : "");
        var hasDescent = study.Convergence.Plan?.Theorem.Statement.Contains("dot(g,dnew) <= ", StringComparison.Ordinal) == true;
        text.AppendJoin(
            "",
            study
                .Lemmas.Where(lemma => !isProved || (lemma.Title == Study.SufficientDescent && !hasDescent))
                .Select(lemma => lemma.ToLatex())
        );
        text.Append("\\subsection{Numerical results}\n");
        Paragraph(
            $"The suite {study.Suite.Name} has {report.ProblemCount} problems. A run solves one if it reaches {Parser.Parse($"norm(g) <= {Files.Numbers.Write(study.Campaign.Options.GradientTolerance)}")}, in the {(study.Campaign.Options.Norm == Norm.Infinity ? "infinity " : "2-")}norm{(study.Suite.HasEquations ? " (for equations, of F)" : "")}{(study.Suite.Problems.Any(problem => problem.Application is Problems.Restoration) ? " or, for a picture, when a step changes f by less than 0.01%" : "")}, within its budget. The methods are:"
        );
        foreach (var entrant in study.Entrants)
            Paragraph($"{report.LabelOf(entrant.Name)}: {Describe(study, study.Campaign.OptionsFor(entrant))}.");
        if (study.Suite.HasEquations)
        {
            Paragraph(
                $"On equations each rule takes {Campaigns.Runs.DescribeProjection(study.Campaign.OptionsFor(study.Entrants[0]))}, and the default is the three-term PRP rule. {string.Concat(report.Warnings.Where(warning => warning.Contains(Campaigns.Runs.AtCorner, StringComparison.Ordinal)))}"
            );
        }

        text.Append(Latex.Standings(report))
            .AppendJoin("", report.Costs.Select(cost => LatexProfile.Figure(report, cost)))
            .Append(Latex.Quality(report))
            .Append(study.Exhibits.Value.ToLatex())
            .Append("\\clearpage\n")
            .Append(Latex.Runs(report));
        if (study.Command is { } command)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"\\subsection{{The command}}\n{{\\ttfamily\\footnotesize\\raggedright {Typed(command)}\\par}}\n"
            );
        }

        text.Append(Reference.Bibliography(study.Convergence.Text.References));
        return LatexDocument.WrapUnlessInput(text.ToString(), "longtable");
    }

    /// <summary>Equations take no line search, so a suite of nothing else names the rule alone.</summary>
    private static FormattableString Describe(Study study, MinimizeOptions options)
    {
        if (!study.Suite.Problems.All(problem => problem.Application is Problems.Equations))
            return Describe(options.ToMethod());
        return options.Rule is { } rule ? Words.List(Equations(rule)) : $"the three-term PRP rule";
    }

    private static List<object> Equations(Rule rule) =>
        [.. RuleProgram.Equations(rule).Where(equation => rule.DirectionFormula is not null || !equation.Children[0].IsName("dnew"))];

    private static FormattableString Describe(Pure.Method method)
    {
        var search = method.LineSearch;
        var count = MethodParts.Searches.Single(kind => kind.Usual.Name == search.Name).Constants;
        List<object> constants =
        [
            .. new[] { Words.Equation("c1", search.C1), Words.Equation("c2", search.C2) }.Take(count),
            .. double.IsNaN(search.C3) ? [] : new[] { Words.Equation("c3", search.C3) },
            .. search.Condition is { } own ? [Parser.Parse(own.Text)] : Array.Empty<Syntax>(),
        ];
        var rule = Equations(method.Rule);
        return $"{Words.Join("", rule.Select(equation => (FormattableString)$"{equation}, "))}the {search.Name} search{(constants.Count > 0 ? (FormattableString)$" with {Words.List(constants)}" : "")}, restart {method.Restart}, memory {method.MemoryName}";
    }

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
