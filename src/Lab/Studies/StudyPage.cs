using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Reports;

namespace CgFunctional.Lab.Studies;

/// <summary>Lays out a study as a page.</summary>
internal static class StudyPage
{
    /// <summary>A curved valley, a quadratic, a convex function and a coupled nonconvex one.</summary>
    private static readonly string[] Illustrative = ["ext_rosenbrock", "tridia", "raydan1", "dixmaang"];

    public static Page Build(Study study)
    {
        var page = new Page($"Study of {study.Label}")
            .Formulas(RuleProgram.Equations(study.Rule))
            .List(study.Summary)
            .Heading("Properties")
            .Paragraph(
                "Each speaks of all steps that the conditions admit, with no restarts, on smooth functions. 'Proved' has a checked certificate; 'held' means only that no violation was found. "
                    + $"Sufficient descent is g·dnew ≤ −c‖g‖² with c at least {Study.LeastConstant}; a proved c is sharp where some run came within 0.1% of it. {Claims.Hypothesis.MeaningOfArmijo}"
            )
            .Table(StudyText.PlainGrid(study), text => text.StartsWith("proved", StringComparison.Ordinal) ? true
                : text == "refuted" ? false
                : null)
            .Heading("Theorems");
        if (study.Convergence.Verdict == ProofVerdict.Proved)
            page.Theorem(study.Convergence.Text);
        else
            page.Paragraph($"Global convergence was not proved. {study.Convergence.Text}");
        foreach (var lemma in study.Lemmas)
            page.Theorem(lemma);

        page.Heading("Evidence and counterexamples");
        var trials = study
            .Properties.Select(trial => ($"{trial.Property}, under {trial.Steps}", trial.Result))
            .Append(("linear CG on quadratics", study.LinearCg))
            .ToList();
        foreach (var (name, result) in trials.Where(trial => trial.Item2.Counterexample is not null))
            page.Details($"Refuted: {name}", inner => inner.Preformatted(result.Counterexample?.Replay().Transcript ?? ""));
        page.Details($"{study.ScaleInvariance}: invariance to scaling f", inner => inner.Paragraph(study.ScaleEvidence))
            .Details("Steps checked and margins", inner =>
                inner.List([.. trials.Select(trial => $"{trial.Item1}: {trial.Item2.VerdictName}; {trial.Item2.Evidence}")])
            )
            .Comparison(study.Ranking);
        study.Exhibits.Value.AddTo(page).Heading("Runs");

        // In the same order, so that a solver keeps its line from the profiles.
        var entrants = study.Ranking.Drawn.Select(solver => study.Entrants.Single(entrant => entrant.Name == solver)).ToList();
        foreach (
            var problem in study
                .Suite.Problems.DistinctBy(problem => problem.Name)
                .OrderBy(problem => !Illustrative.Contains(problem.Name))
                .Take(Illustrative.Length)
        )
        {
            var runs = entrants.Select(entrant =>
                (
                    study.Ranking.LabelOf(entrant.Name),
                    study.Ranking.Find((problem.Name, problem.N), entrant.Name) is { FunctionEvaluations: > 0 }
                        ? Trace(problem, study.Campaign.OptionsFor(entrant))
                        : Enumerable.Empty<StepReport>()
                )
            );
            page.Figure(
                $"{problem.Name}, n = {problem.N}",
                Figures.Convergence(runs, Math.Max(study.Campaign.Options.GradientTolerance, 1e-30))
            );
        }

        page.FullTable(study.Ranking);
        return study.Command is { } command ? page.Heading("Command").Preformatted(command) : page;
    }

    private static List<StepReport> Trace(Problem problem, MinimizeOptions options)
    {
        List<StepReport> steps = [];
        Campaigns.Runs.Solve(
            problem,
            options with
            {
                Progress = step =>
                {
                    steps.Add(step);
                    return true;
                },
            }
        );
        return steps;
    }
}
