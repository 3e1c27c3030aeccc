namespace CgFunctional.Lab.Claims;

/// <summary>A run in doubles that tests one condition of a statement.</summary>
internal abstract record Experiment(Setting Setting, int Condition)
{
    public abstract int Dimension { get; }

    /// <summary>The number of steps planned.</summary>
    public abstract int Length { get; }

    /// <summary>How much work a reader of it has.</summary>
    public abstract int Complexity { get; }

    /// <summary>The number of ways in which <see cref="Varied"/> can move it.</summary>
    public abstract int Freedom { get; }

    public abstract Finding Run();

    public abstract Experiment UpTo(int steps);

    /// <summary>A nearby experiment; zeros give this one.</summary>
    public abstract Experiment Varied(double[] genes);

    /// <summary>The same violation in fewer variables, fewer steps and rounder numbers.</summary>
    public abstract Experiment Shrink(Finding finding);

    /// <summary>Its inputs, for a replay.</summary>
    public abstract StoredRun Record();

    /// <summary>A margin that moves when the start moves by a few roundings is made of rounding.</summary>
    public bool IsStable(Finding finding) =>
        Array.TrueForAll([1.3e-14, -2.6e-14], size =>
            Math.Abs(Nudged(size).Run().Margin - finding.Margin) <= 0.01 * Math.Abs(finding.Margin) + (finding.Fails ? 0 : 1e-7)
        );

    /// <summary>The formula is undefined on a whole region of steps, not only where something happens to be exactly zero.</summary>
    public bool IsUndefinedNearby() => Dimension > 1 && Array.TrueForAll([1e-4, -1.7e-4], size => Nudged(size).Run().UndefinedAt > 0);

    /// <summary>
    /// The first of the candidates that keeps a violation well clear of rounding, and more than a sliver of what was found.
    /// </summary>
    protected static TExperiment? FirstFailing<TExperiment>(IEnumerable<TExperiment> candidates, Finding original)
        where TExperiment : Experiment =>
        candidates
            .Select(candidate =>
                candidate.Run() is { Fails: true } result
                && result.Margin <= (original.IsTie ? 0 : Math.Max(original.Margin / 20, -0.01))
                && candidate.IsStable(result)
                    ? (TExperiment)candidate.UpTo(result.Steps)
                    : null
            )
            .FirstOrDefault(candidate => candidate is not null);

    protected static TExperiment Exhaust<TExperiment>(
        TExperiment current,
        Func<TExperiment, IEnumerable<TExperiment>> simpler,
        Finding original
    )
        where TExperiment : Experiment => FirstFailing(simpler(current), original) is { } next ? Exhaust(next, simpler, original) : current;

    protected abstract Experiment Nudged(double size);
}
