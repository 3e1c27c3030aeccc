using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using static System.FormattableString;

namespace CgFunctional.Lab;

/// <summary>What a search for a violation found.</summary>
public enum Verdict
{
    /// <summary>No violation was found. This is evidence, not a proof.</summary>
    Held,

    /// <summary>A counterexample was found, and confirmed in high precision.</summary>
    Refuted,

    /// <summary>Too few steps met the hypotheses, rounding hid the answer, or a formula is undefined on a whole region of steps.</summary>
    Inconclusive,
}

/// <summary>Values of c in g·dnew ≤ −c‖g‖², at the step where the claim came closest to failing, or failed worst.</summary>
/// <param name="Observed">The largest c that held there.</param>
/// <param name="Claimed">The c that the claim asserts there.</param>
public readonly record struct DescentConstants(double Observed, double Claimed);

/// <summary>The trial of one claim.</summary>
public sealed class Verification
{
    /// <summary>Fewer checked steps than this are no evidence.</summary>
    internal const int LeastSteps = 200;

    internal Verification(
        Claim claim,
        Verdict verdict,
        long stepsChecked,
        double worstMargin,
        Counterexample? counterexample = null,
        DescentConstants? descent = null
    )
    {
        Claim = claim;
        Verdict = verdict;
        StepsChecked = stepsChecked;
        WorstMargin = worstMargin;
        Counterexample = counterexample;
        Descent = descent;
    }

    /// <summary>The claim.</summary>
    public Claim Claim { get; }

    /// <summary>The verdict.</summary>
    public Verdict Verdict { get; }

    /// <summary>Steps that met the hypotheses and at which the statement was defined.</summary>
    public long StepsChecked { get; }

    /// <summary>
    /// The smallest gap between the two sides, relative to all their terms or to a claimed descent constant: 0 where they met, negative
    /// for a violation, NaN if no step was checked.
    /// </summary>
    public double WorstMargin { get; }

    /// <summary>Present exactly when the claim was refuted.</summary>
    public Counterexample? Counterexample { get; }

    /// <summary>Present for a claim that has a descent constant.</summary>
    public DescentConstants? Descent { get; }

    /// <summary>For a claim made of several settings, the one that came closest to failing.</summary>
    internal string? ClosestSetting { get; init; }

    /// <summary>Steps that met the hypotheses, but at which the rule or the statement had no value.</summary>
    public long StepsUndefined => Undefined.Count;

    internal UndefinedSteps Undefined { get; init; }

    /// <summary>What a reader must know besides the verdict.</summary>
    internal IEnumerable<string> Notes
    {
        get
        {
            if (Claim is Claims.FormulaClaim { Settings: [{ Hypothesis: { Kind: Claims.StepKind.Armijo, Given: null } }, ..] })
                yield return Claims.Hypothesis.MeaningOfArmijo;
            if (Undefined.Example is { } run && Counterexample is null)
                yield return $"A formula is undefined {(Undefined.FillARegion ? "on a whole region of steps" : "at isolated steps")}, as at the end of this run:\n{run.TrimEnd()}";
        }
    }

    internal string VerdictName => Verdict.ToString().ToLowerInvariant();

    internal string Evidence =>
        Invariant($"{StepsChecked:N0} steps checked on {Claim.FunctionsTried}")
        + (StepsUndefined > 0 ? Invariant($", {StepsUndefined:N0} more undefined") : "")
        + (double.IsNaN(WorstMargin) ? "" : $", worst margin {Numbers.Write(WorstMargin, 2)}")
        + (
            Descent is { } c
                ? $", descent constant {Numbers.Write(c.Observed, 4)} observed against {Numbers.Write(c.Claimed, 4)} claimed{(ClosestSetting is null ? "" : $" ({ClosestSetting})")}"
                : ""
        );

    /// <summary>The verdict with its evidence, and any counterexample: a good message for a failed assertion.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            [$"{Claim.Id}: {VerdictName}; {Evidence}.", .. Notes, .. Counterexample is null ? [] : new[] { $"{Counterexample}" }]
        );
}
