namespace CgFunctional.Pure.Minimizing;

/// <summary>Brackets a step whose decrease is between c1 and 1 − c1 of what the slope promises, by values alone.</summary>
internal sealed class GoldsteinSearch : LineSearch
{
    public GoldsteinSearch(double c1)
        : base("goldstein", c1, 0.9) => Require.That(c1 < 0.5, $"c1 must be below 0.5 for the goldstein search, but is {c1}.", nameof(c1));

    private protected override string Constants => FormattableString.Invariant($"c1={C1}");

    internal override Move Start(in Line line, double firstStep) => Move.Probe(firstStep, Need.Value);

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var isLong = !(double.IsFinite(trial.Value) && Decreases(line, trial)) || (trial.Known != Need.Value && !trial.IsFinite);
        var isShort = trial.Value < line.Value + (1 - C1) * trial.Step * line.Slope || trial.Value == line.Value;
        if (!isLong && (!isShort || trial.Step >= line.MaxStep))
            return trial.Known == Need.Value ? Move.Probe(trial.Step) : Accept(trial);
        var end = isLong ? End.High : End.Low;
        var (low, high) = isLong ? (bracket.Low.Step, trial.Step) : (trial.Step, bracket.High.Step);
        if (low >= line.Horizon || bracket.Trials >= Bracket.MaxTrials || high - low <= 1e-15 * low)
            return new Move(low >= line.Horizon && trial.Value < line.Value ? MoveKind.Unbounded : MoveKind.Fail, low);
        var guess = Models.Quadratic(line.Origin, trial);
        var (least, most) = double.IsFinite(high) ? (low + (high - low) / 10, high - (high - low) / 10) : (2 * low, 100 * low);
        var step = double.IsNaN(guess) ? (least + most) / 2 : Math.Clamp(guess, least, most);
        return new Move(MoveKind.Probe, Math.Min(step, line.LongestStep), end) { Need = Need.Value };
    }
}
