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
        var page = new Page($"Study of {study.Label}").Formulas(RuleProgram.Equations(study.Rule)).List(study.Summary);
        AddProperties(page, study);
        AddTheorems(page, study);
        AddEvidence(page, study);
        page.Comparison(study.Ranking);
        study.Exhibits.Value.AddTo(page);
        AddRuns(page, study);
        page.FullTable(study.Ranking);
        return study.Command is { } command ? page.Heading("Command").Preformatted(command) : page;
    }

    private static void AddProperties(Page page, Study study) =>
        page.Heading("Properties")
            .Paragraph(
                "Each speaks of all steps that the conditions admit, with no restarts, on smooth functions. 'Proved' has a checked certificate; 'held' means only that no violation was found. "
                    + $"Sufficient descent is g·dnew ≤ −c‖g‖² with c at least {Study.LeastConstant}; a proved c is sharp where some run came within 0.1% of it. {Claims.Hypothesis.MeaningOfArmijo}"
            )
            .Table(StudyText.PlainGrid(study), IsGood);

    /// <summary>Null for a cell that is neither proved nor refuted.</summary>
    private static bool? IsGood(string cell)
    {
        if (cell.StartsWith("proved", StringComparison.Ordinal))
            return true;
        return cell == "refuted" ? false : null;
    }

    private static void AddTheorems(Page page, Study study)
    {
        page.Heading("Theorems");
        if (study.Convergence.Verdict == ProofVerdict.Proved)
            page.Theorem(study.Convergence.Text);
        else
            page.Paragraph($"Global convergence was not proved. {study.Convergence.Text}");
        foreach (var lemma in study.Lemmas)
            page.Theorem(lemma);
    }

    private static void AddEvidence(Page page, Study study)
    {
        page.Heading("Evidence and counterexamples");
        var trials = study
            .Properties.Select(trial => (Name: $"{trial.Property}, under {trial.Steps}", trial.Result))
            .Append((Name: "linear CG on quadratics", Result: study.LinearCg))
            .ToList();
        foreach (var (name, result) in trials)
        {
            if (result.Counterexample is { } counterexample)
                page.Details($"Refuted: {name}", inner => inner.Preformatted(counterexample.Replay().Transcript));
        }

        var margins = trials.Select(trial => $"{trial.Name}: {trial.Result.VerdictName}; {trial.Result.Evidence}");
        page.Details($"{study.ScaleInvariance}: invariance to scaling f", inner => inner.Paragraph(study.ScaleEvidence));
        page.Details("Steps checked and margins", inner => inner.List([.. margins]));
    }

    private static void AddRuns(Page page, Study study)
    {
        page.Heading("Runs");

        // In the same order, so that a solver keeps its line from the profiles.
        var entrants = study.Ranking.Drawn.Select(solver => study.Entrants.Single(entrant => entrant.Name == solver)).ToList();
        var problems = study.Suite.Problems.DistinctBy(problem => problem.Name).OrderBy(problem => !Illustrative.Contains(problem.Name));
        foreach (var problem in problems.Take(Illustrative.Length))
        {
            var runs = entrants.Select(entrant => (study.Ranking.LabelOf(entrant.Name), StepsOf(study, problem, entrant).AsEnumerable()));
            page.Figure(
                $"{problem.Name}, n = {problem.N}",
                Figures.Convergence(runs, Math.Max(study.Campaign.Options.GradientTolerance, 1e-30))
            );
        }
    }

    private static List<StepReport> StepsOf(Study study, Problem problem, Entrant entrant) =>
        study.Ranking.Find((problem.Name, problem.N), entrant.Name) is { FunctionEvaluations: > 0 }
            ? Trace(problem, study.Campaign.OptionsFor(entrant))
            : [];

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
