using System.Collections.Immutable;
using CgFunctional.Lab.Problems.Papers;
using CgFunctional.Lab.Reports;
using static System.FormattableString;

namespace CgFunctional.Lab;

/// <summary>A cell of a paper's table beside our run of it.</summary>
/// <param name="PaperIterations">What the paper prints; null for NaN.</param>
/// <param name="PaperSolved">Whether the paper's run met its tolerance.</param>
/// <param name="Ours">Our run.</param>
public sealed record ReproducedRow(int? PaperIterations, bool PaperSolved, ResultRow Ours);

/// <summary>Something that a paper's table shows, and whether our runs show it too.</summary>
/// <param name="Finding">What the table shows.</param>
/// <param name="Reproduces">Whether ours agree.</param>
/// <param name="Evidence">The figures on both sides.</param>
public sealed record ReproducedFinding(string Finding, bool Reproduces, string Evidence);

/// <summary>A paper's table, rerun under its settings. Neither paper gives its search algorithm, so single counts will differ.</summary>
public sealed class Reproduction
{
    private Reproduction(Paper paper, ImmutableArray<ReproducedRow> rows)
    {
        Citation = paper.Citation;
        Rows = rows;
        Settings = $"{paper.Options.LineSearch}, no restarts, {Campaign.Describe(paper.Options)}";
        Findings = [SameOutcomes(), SimilarCounts(), ProposedRuleLeads(paper.Proposed.Name)];
    }

    /// <summary>The paper and its table.</summary>
    public string Citation { get; }

    /// <summary>The settings of our runs.</summary>
    public string Settings { get; }

    /// <summary>Every cell of the table.</summary>
    public ImmutableArray<ReproducedRow> Rows { get; }

    /// <summary>What reproduces, and what does not.</summary>
    public ImmutableArray<ReproducedFinding> Findings { get; }

    /// <summary>Reruns "han-zhang-wang" or "zhu".</summary>
    /// <exception cref="InputException">There is no such paper.</exception>
    public static Reproduction Run(string paper, CancellationToken cancellationToken = default)
    {
        var chosen = Names.Find("paper", paper, Paper.All, known => known.Name);
        var table = chosen.Table.Value;
        var entrants = table.Select(run => new Entrant(run.Rule.Name, run.Rule)).DistinctBy(entrant => entrant.Name);
        var ours = new Campaign(Suite.Named(chosen.Name), entrants).Run(null, cancellationToken).ToDictionary(row => row.Key);
        return new Reproduction(
            chosen,
            [.. table.Select(run => new ReproducedRow(run.Iterations, run.Solved, ours[(run.Problem.Name, run.Problem.N, run.Rule.Name)]))]
        );
    }

    private static string List(IEnumerable<(string Rule, double Figure)> figures) =>
        string.Join(", ", figures.Select(f => Invariant($"{f.Rule} {f.Figure:0.#}")));

    private IEnumerable<(string Rule, double Figure)> ByRule(Func<IEnumerable<ReproducedRow>, double> measure) =>
        Rows.GroupBy(row => row.Ours.Solver).Select(rule => (rule.Key, measure(rule)));

    private ReproducedFinding SameOutcomes()
    {
        var agree = Rows.Count(row => row.PaperSolved == row.Ours.Solved);
        return new ReproducedFinding(
            "The same runs succeed (in at least 90% of cells)",
            agree >= 0.9 * Rows.Length,
            $"{agree} of {Rows.Length} agree. Solved in the paper: {List(ByRule(rows => rows.Count(row => row.PaperSolved)))}. Here: {List(ByRule(rows => rows.Count(row => row.Ours.Solved)))}."
        );
    }

    private ReproducedFinding SimilarCounts()
    {
        var ratios = Rows.Where(row => row.PaperSolved && row.Ours.Solved)
            .Select(row => (double)row.Ours.Iterations / (row.PaperIterations ?? 1))
            .ToList();
        var close = ratios.Count(ratio => ratio is >= 0.5 and <= 2);
        return new ReproducedFinding(
            "Iteration counts are alike (within a factor of 2 in at least 75% of cells that both solve)",
            close >= 0.75 * ratios.Count && close > 0,
            Invariant(
                $"{close} of {ratios.Count} are. Ours are {Statistics.GeometricMean(ratios):0.00} times the paper's, as a geometric mean."
            )
        );
    }

    /// <summary>Most solved; among those tied, fewest iterations on the problems that every rule solves on both sides.</summary>
    private ReproducedFinding ProposedRuleLeads(string proposed)
    {
        var common = Rows.GroupBy(row => (row.Ours.Problem, row.Ours.N))
            .Where(rows => rows.All(row => row.PaperSolved && row.Ours.Solved))
            .SelectMany(rows => rows)
            .ToHashSet();
        var solved = ByRule(rows => rows.Count(row => row.Ours.Solved)).ToDictionary();
        var ours = ByRule(rows => Statistics.GeometricMean(rows.Where(common.Contains).Select(row => (double)row.Ours.Iterations)))
            .ToList();
        var printed = ByRule(rows =>
            Statistics.GeometricMean(rows.Where(common.Contains).Select(row => (double)(row.PaperIterations ?? 1)))
        );
        var ranking = ours.OrderByDescending(rule => solved[rule.Rule]).ThenBy(rule => rule.Figure).Select(rule => rule.Rule).ToList();
        return new ReproducedFinding(
            $"The paper's own rule, {proposed}, does best (most solved, then fewest iterations)",
            ranking[0] == proposed,
            $"Our order is {string.Join(", ", ranking)}."
                + (
                    common.Count == 0
                        ? ""
                        : $" Mean iterations on the {common.Count / ours.Count} problems that all solve, in the paper: {List(printed)}. Here: {List(ours)}."
                )
        );
    }
}
