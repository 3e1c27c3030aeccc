using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Reports;
using static System.FormattableString;

namespace CgFunctional.Lab.Discoveries;

/// <summary>A search's findings, in words for the terminal and laid out as a page.</summary>
internal static class DiscoveryPage
{
    public static Page Build(Discovery search, Report ranking)
    {
        var page = new Page("A search for rules")
            .List(Summary(search, ranking))
            .Heading("Cost against length")
            .Paragraph(Legend(ranking))
            .Table(Table(search, ranking));
        foreach (var found in search.Rules)
        {
            page.Heading(found.Name)
                .Formulas(RuleProgram.Equations(found.Rule))
                .Paragraph($"{Novelty(found)} It runs with:")
                .Preformatted(Names.Quoted(found.Arguments))
                .Theorem(found.Descent.Text);
            _ = found.Convergence is { } proof ? page.Theorem(proof.Text) : page.Paragraph("Global convergence was not proved.");
        }

        return page.Comparison(ranking).FullTable(ranking);
    }

    public static string[] Summary(Discovery search, Report ranking)
    {
        int Count(Fate fate) => search.Fates.GetValueOrDefault(fate);
        var parts = search.SuiteSplit;
        var options = search.Options;
        return
        [
            Invariant(
                $"Of {search.Fates.Values.Sum():N0} candidates from seed {options.Seed}, random steps refuted the descent of {Count(Fate.NoDescent):N0}, {Count(Fate.Costly):N0} cost too much, {Count(Fate.Unproved):N0} were not proved, and {Count(Fate.Proved):N0} have proved sufficient descent under Wolfe steps."
            ),
            Invariant(
                $"The suite {search.SuiteName} was split by family into {parts.Search.Count} runs to search on, {parts.Choice.Count} to choose on and {parts.Report.Count} to report on. Every rule has the search {options.LineSearch}, and no memory."
            ),
            search.Rules is [var best, ..]
                ? Verdict(best, ranking) + AgainstCheapest(search, best, ranking)
                : "No rule was both cheap and proved. Try more candidates.",
        ];
    }

    public static string Legend(Report ranking) =>
        $"Search and choice are costs over the best published rule's on those parts, with failures charged. Report is the ratio to {ranking.Baseline} where both solve, with its 95% interval; only it is free of selection.";

    public static IEnumerable<string[]> Table(Discovery search, Report ranking) =>
        search
            .Rules.Select(found =>
                new[]
                {
                    found.Name + (found.IsOnFront ? "" : " (runner-up)"),
                    Numbers.Write(found.Length),
                    Invariant($"{found.TrainingCost:0.00}"),
                    Invariant($"{found.ValidationCost:0.00}"),
                    Ratio(found, ranking),
                    $"{StandingOf(found.Name, ranking).Solved} of {ranking.ProblemCount}",
                    Numbers.Write(found.DescentConstant, 3),
                    found.Convergence is null ? "open" : "proved",
                    found.Nearest.Name,
                }
            )
            .Prepend(["", "length", "search", "choice", "report", "solved", "descent", "convergence", "nearest"]);

    public static Standing StandingOf(string name, Report ranking) => ranking.Standings.Single(standing => standing.Solver == name);

    private static string Novelty(DiscoveredRule found) =>
        RandomSteps.Signature(found.Rule) != RandomSteps.Signature(found.Nearest)
            ? $"It is not among the built-in rules, of which the nearest is {found.Nearest.Name}; it may well be in the literature."
            : $"It is the built-in rule {found.Nearest.Name}, found again.";

    private static string Ratio(DiscoveredRule found, Report ranking) =>
        Invariant($"{StandingOf(found.Name, ranking).Evaluations:0.00}")
        + (ranking.IntervalOf(found.Name, Cost.Evaluations) is { } interval ? $" ({interval})" : "");

    private static string Verdict(DiscoveredRule best, Report ranking) =>
        $"On the last part, {best.Name} solves {StandingOf(best.Name, ranking).Solved} and the best built-in rule, {ranking.Baseline}, solves {StandingOf(ranking.Baseline, ranking).Solved}. "
        + $"Its cost is {Ratio(best, ranking)} of that rule's"
        + ranking.IntervalOf(best.Name, Cost.Evaluations) switch
        {
            null => ", on too few problems for an interval.",
            { ShowsNoDifference: true } => ": no measurable difference.",
            _ => ".",
        };

    /// <summary>The rule that solves most need not be the hardest to beat on cost.</summary>
    private static string AgainstCheapest(Discovery search, DiscoveredRule best, Report ranking)
    {
        var (cheapest, ratio) = ranking
            .Standings.Where(s => search.Rules.All(found => found.Name != s.Solver))
            .Select(s =>
                (
                    s.Solver,
                    Ratio: Statistics.GeometricMean(ranking.Ratios(best.Name, Cost.Evaluations, s.Solver).Select(each => each.Ratio))
                )
            )
            .MaxBy(each => each.Ratio);
        return cheapest != ranking.Baseline && ranking.IntervalOf(best.Name, Cost.Evaluations, cheapest) is { } interval
            ? Invariant(
                $" Against the cheapest, {cheapest}, it is {ratio:0.00} ({interval}){(interval.ShowsNoDifference ? ": no measurable difference" : "")}."
            )
            : "";
    }
}
