using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// Weighs what a hunt finds. It throws out what rounding made, keeps the worst margin and the simplest confirmed counterexample, and gives
/// the verdict.
/// </summary>
internal sealed class ViolationFilter(FormulaClaim claim, bool seeksConstant)
{
    /// <summary>Replays are slow. A hunt that needs more than this is drowning in rounding, and says so.</summary>
    private const int MostReplays = 300;

    /// <summary>
    /// Ties and doubtful failures are nearly always rounding, so only the first few are replayed, and the rest are no cause for doubt.
    /// </summary>
    private const int MostLongShots = 40;

    private readonly long[] steps = new long[claim.Conditions];

    /// <summary>Each experiment that lowered the worst margin, in order.</summary>
    private readonly List<(Experiment Experiment, double Margin)> records = [];
    private int longShots;
    private int undefinedReplays;
    private (Counterexample Example, int Complexity)? simplest;
    private UndefinedSteps undefined;
    private bool wasDrowned;

    public int Replays { get; private set; }

    /// <summary>Nothing more is to be learnt. A refuted descent claim is pursued further, for the constant that does hold.</summary>
    public bool IsSettled => simplest is not null && !seeksConstant;

    private double WorstMargin => records is [.., var worst] ? worst.Margin : double.PositiveInfinity;

    /// <summary>Rounding that drowned one kind of experiment must not keep the next kind from a hearing.</summary>
    public void RenewReplays() => (wasDrowned, Replays, longShots) = (wasDrowned || Replays > MostReplays, 0, 0);

    /// <summary>Records a finding, and returns its margin: zero for a tie, and infinity where rounding made it.</summary>
    public double Judge(Experiment experiment, Finding finding)
    {
        steps[experiment.Condition] += finding.Checked;
        if (finding.UndefinedAt > 0)
            NoteUndefined(experiment.UpTo(finding.UndefinedAt));
        if (!(finding.IsClearFailure ? AcceptsFailure(experiment, finding) : AcceptsSuccess(experiment, finding)))
            return double.PositiveInfinity;
        var margin = finding.IsClearFailure ? finding.Margin : Math.Max(0, finding.Margin);
        if (margin < WorstMargin)
            records.Add((experiment.UpTo(finding.Steps), margin));
        return margin;
    }

    public Verification Conclude()
    {
        var verdict =
            simplest is not null ? Verdict.Refuted
            : steps.Min() < Verification.LeastSteps || Replays > MostReplays || wasDrowned || undefined.FillARegion ? Verdict.Inconclusive
            : Verdict.Held;
        var descent = seeksConstant ? ConfirmedDescent() : null;
        var margin = descent?.Constants is { } c ? (c.Observed - c.Claimed) / Math.Abs(c.Claimed) : WorstMargin;
        return new Verification(
            claim,
            verdict,
            steps.Sum(),
            double.IsFinite(margin) ? margin : double.NaN,
            simplest?.Example,
            descent?.Constants
        )
        {
            ClosestSetting = claim.Settings.Length > 1 && descent?.Setting is { } closest ? $"{closest.Rule}; {closest.Hypothesis}" : null,

            // Where high precision confirmed none, rounding made them.
            Undefined = undefined.Example is null ? default : undefined,
        };
    }

    /// <summary>The least descent constant that high precision bears out. Minimizing a margin that is flat finds only rounding.</summary>
    private (DescentConstants Constants, Setting Setting)? ConfirmedDescent()
    {
        List<(DescentConstants Constants, Setting Setting, double Margin)> confirmed = [];
        for (var back = 1; back < 2 * records.Count; back *= 2)
        {
            var (experiment, margin) = records[Math.Max(0, records.Count - back)];
            if (
                Counterexample.ReplayerOf(claim.Id, experiment).Finish() is not { } walk
                || experiment.Setting.DescentConstant is not { } claimed
            )
            {
                continue;
            }

            var observed = -(walk.Slope / walk.Dot(Basis.G, Basis.G)).Approximation;
            confirmed.Add((new DescentConstants(observed, claimed), experiment.Setting, (observed - claimed) / Math.Abs(claimed)));
            if (Math.Abs(confirmed[^1].Margin - margin) <= 1e-7 * (1 + Math.Abs(margin)))
                break;
        }

        return confirmed.Where(c => !double.IsNaN(c.Margin)).OrderBy(c => c.Margin).ToList() is [var least, ..]
            ? (least.Constants, least.Setting)
            : null;
    }

    private void NoteUndefined(Experiment experiment)
    {
        undefined = undefined with { Count = undefined.Count + 1 };
        if (undefined.FillARegion || undefinedReplays >= MostLongShots)
            return;
        var isRegion = experiment.IsUndefinedNearby();
        if (!isRegion && (undefined.Example is not null || undefinedReplays >= MostLongShots / 2))
            return;
        undefinedReplays++;
        var replayer = Counterexample.ReplayerOf(claim.Id, experiment);
        if (replayer.Finish() is { IsUndefined: true })
            undefined = undefined with { FillARegion = isRegion, Example = replayer.Run(stepsShown: 2).Story };
    }

    /// <summary>A failure counts once the claim is refuted in high precision, by it or by an earlier one.</summary>
    private bool AcceptsFailure(Experiment experiment, Finding finding)
    {
        if (!experiment.IsStable(finding))
            return false;
        var isSimpler = simplest is not { } kept || Complexity(experiment.UpTo(finding.Steps)) < kept.Complexity;
        if (isSimpler && (finding.IsDoubtful ? ++longShots <= MostLongShots : ++Replays <= MostReplays) && Confirm(experiment, finding))
            return true;
        return simplest is not null && !finding.IsDoubtful;
    }

    /// <summary>A tie with a strict inequality fails only if the two sides are exactly equal, which a replay decides.</summary>
    private bool AcceptsSuccess(Experiment experiment, Finding finding)
    {
        if (finding.IsTie && simplest is null && ++longShots <= MostLongShots && Confirm(experiment, finding))
            return true;
        return !finding.IsDoubtful && (finding.Fails || finding.Margin >= WorstMargin || experiment.IsStable(finding));
    }

    private bool Confirm(Experiment experiment, Finding finding)
    {
        var found = experiment.UpTo(finding.Steps);
        if (Counterexample.Confirm(claim.Id, found) is not { } raw)
            return false;
        var shrunk = found.Shrink(finding);
        simplest = Counterexample.Confirm(claim.Id, shrunk) is { } small ? (small, Complexity(shrunk)) : (raw, Complexity(found));
        return true;
    }

    /// <summary>Other things being equal, the claim's own constants convince most.</summary>
    private int Complexity(Experiment e) => e.Complexity + (e.Setting == claim.Settings[0] ? 0 : 5);
}
