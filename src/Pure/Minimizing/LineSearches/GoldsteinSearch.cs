namespace CgFunctional.Pure.Minimizing;

/// <summary>Brackets a step whose decrease is between c1 and 1 − c1 of what the slope predicts, by values alone.</summary>
internal sealed class GoldsteinSearch : LineSearch
{
    public GoldsteinSearch(double c1)
        : base("goldstein", c1, 0.9) => Require.That(c1 < 0.5, $"c1 must be below 0.5 for the goldstein search, but is {c1}.", nameof(c1));

    private protected override string Constants => FormattableString.Invariant($"c1={C1}");

    internal override Move Start(in Line line, double firstStep) => Move.Probe(firstStep, Need.Value);

    internal override Move Next(in Line line, in Bracket bracket, in Trial trial)
    {
        var isDefined = trial.Known == Need.Value ? double.IsFinite(trial.Value) : trial.IsFinite;
        if (!isDefined || !Decreases(line, trial))
            return Between(bracket.Low.Step, trial.Step, End.High, line, bracket, trial);
        var isShort = trial.Value < line.Value + (1 - C1) * trial.Step * line.Slope || trial.Value == line.Value;
        if (isShort && !(trial.Step >= line.MaxStep))
            return Between(trial.Step, bracket.High.Step, End.Low, line, bracket, trial);
        return trial.Known == Need.Value ? Move.Probe(trial.Step) : Accept(trial);
    }

    /// <summary>
    /// The parabola's minimizer, kept a tenth of the bracket from its ends; with no upper end, from 2 to 100 times the lower.
    /// </summary>
    private static Move Between(double low, double high, End replaced, in Line line, in Bracket bracket, in Trial trial)
    {
        if (low >= line.Horizon && trial.Value < line.Value)
            return new Move(MoveKind.Unbounded, low);
        if (low >= line.Horizon || bracket.Trials >= Bracket.MaxTrials || high - low <= 1e-15 * low)
            return new Move(MoveKind.Fail, low);
        var guess = Models.Quadratic(line.Origin, trial);
        var least = double.IsFinite(high) ? low + (high - low) / 10 : 2 * low;
        var most = double.IsFinite(high) ? high - (high - low) / 10 : 100 * low;
        var step = double.IsNaN(guess) ? (least + most) / 2 : Math.Clamp(guess, least, most);
        return new Move(MoveKind.Probe, Math.Min(step, line.LongestStep), replaced) { Need = Need.Value };
    }
}
