using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Lab.Proofs.Writing;
using static System.FormattableString;

namespace CgFunctional.Lab.Studies;

/// <summary>A study's findings in words, for the terminal and the page.</summary>
internal static class StudyText
{
    public static ImmutableArray<FormattableString> Summarize(Study study)
    {
        var standings = study.Ranking.Standings;
        var own = standings.Single(standing => standing.Solver == study.Label);
        var rival = standings.Where(standing => standing != own).OrderBy(standing => standing.Solver == Entrant.Default.Name).First();
        var sufficient = study
            .Properties.Where(trial =>
                trial.Property == Study.SufficientDescent && (trial.Proof is not null || trial.Result.Verdict == Verdict.Held)
            )
            .Select(trial => (FormattableString)$"{Steps(trial)} ({Cell(trial)})")
            .ToList();
        return
        [
            $"{Novelty(study)}",
            sufficient.Count > 0
                ? (FormattableString)$"Sufficient descent held under {Words.Join("; ", sufficient)}."
                : $"Sufficient descent did not hold under any search tried.",
            study.Convergence.Plan?.Theorem is { Convergence: { } convergence } theorem
                ? (FormattableString)
                    $"Global convergence is proved under {Conditions(theorem)}, by the pattern of {PatternText.Title(convergence.Pattern)}."
                : $"Global convergence was not proved.",
            $"Reducing to linear CG on quadratics with exact steps: {study.LinearCg.VerdictName}. Invariance to scaling f: {study.ScaleInvariance.ToString().ToLowerInvariant()}.",
            $"It ranks {standings.IndexOf(own) + 1} of {standings.Length} on the {study.Suite.Name} suite, solving {Record(own, study)}. The best rival, {rival.Solver}, solves {Record(rival, study)}.{Contrast(study, rival)}",
        ];
    }

    /// <summary>Searches down, properties across.</summary>
    public static IEnumerable<FormattableString[]> Grid(Study study) =>
        study
            .Properties.GroupBy(trial => trial.Steps)
            .Select(trials => (FormattableString[])[Steps(trials.First()), .. trials.Select(Cell)])
            .Prepend([$"steps", .. study.Properties.DistinctBy(trial => trial.Property).Select(Heading)]);

    public static IEnumerable<string[]> PlainGrid(Study study) => Grid(study).Select(row => row.Select(Words.Plain).ToArray());

    private static string Novelty(Study study) =>
        study.SameAs is not { } known ? study.Relative ?? "It matches none of the built-in rules."
        : ReferenceEquals(known, study.Rule) || known.ToString() == study.Rule.ToString()
            ? $"It is the built-in rule {known} ({known.Source})."
        : Invariant($"It is {known} in disguise ({known.Source}): the same direction on {Disguises.Samples:N0} random steps.")
            + (known.Fault is { } fault ? $" In that paper, {fault.Complaint}" : "");

    private static FormattableString Heading(PropertyTrial trial) =>
        trial.Property.Contains("beta", StringComparison.Ordinal)
            ? $"{new Typeset(trial.Property, Words.Latex($"{Parser.Parse(trial.Result.Claim.Statement)}"))}"
            : (FormattableString)$"{trial.Property}";

    private static FormattableString Steps(PropertyTrial trial) =>
        trial.Result.Claim is FormulaClaim claim ? claim.Settings[0].Hypothesis.InWords : $"{trial.Steps}";

    private static FormattableString Cell(PropertyTrial trial)
    {
        FormattableString seen = $"best {Trees.Name("c")} seen {Numbers.Write(trial.Result.Descent?.Observed ?? double.NaN, 3)}";
        var provided = trial.Proof?.Plan?.Theorem.Assumptions is [_, ..] conditions
            ? $" if {Words.Join(" and ", conditions.Select(text => Parser.Parse(text)))}"
            : (FormattableString)$"";
        return trial switch
        {
            { Constant: { } c } => $"proved{provided}, {Parser.Parse($"c == {c}")}{(trial.IsSharp ? " (sharp)" : "")}",
            { Proof: not null, Property: Study.SufficientDescent } => $"proved{provided}, {seen}",
            { Proof: not null } => $"proved{provided}",
            { Property: Study.SufficientDescent, Result.Verdict: Verdict.Held } => $"held, {seen}",
            _ => $"{trial.Result.VerdictName}",
        };
    }

    private static FormattableString Conditions(Theorem theorem) =>
        theorem.Steps == StepKind.Projection ? $"projection steps on monotone equations"
        : theorem.Constants.TryGetValue("c2", out var c2) && theorem.Constants.TryGetValue("c1", out var c1)
            ? new Hypothesis(theorem.Steps, c1, c2) { Accepted = theorem.Accept }.InWords
        : $"{new Hypothesis(theorem.Steps, 0.1, 0.9).Name} steps{(theorem.Accept is { } own ? (FormattableString)$" with {Parser.Parse(own)}" : "")}, for all {Words.List(ProofText.Ranges(theorem).FindAll(range => range.Mentions("c1", "c2")))}";

    private static string Contrast(Study study, Standing rival) =>
        study.Ranking.IntervalOf(study.Label, Cost.Evaluations, rival.Solver) is not { } interval
            ? ""
            : Invariant(
                $" Against that rival it needs {Reports.Statistics.GeometricMean(study.Ranking.Ratios(study.Label, Cost.Evaluations, rival.Solver).Select(each => each.Ratio)):0.00} times the evaluations ({interval})"
            ) + (interval.ShowsNoDifference ? ": no measurable difference." : ".");

    private static string Record(Standing standing, Study study) =>
        $"{standing.Solved} of {study.Ranking.ProblemCount}"
        + (
            double.IsFinite(standing.Evaluations)
                ? Invariant($" with {standing.Evaluations:0.00} times the evaluations of {study.Ranking.Baseline}")
                : ""
        );
}
