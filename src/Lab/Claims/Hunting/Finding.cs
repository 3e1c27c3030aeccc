using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>What an experiment showed, at the step where its condition came closest to failing.</summary>
/// <param name="Margin">The margin there; infinite if no step could be checked.</param>
/// <param name="Fails">The condition is false there, in doubles.</param>
/// <param name="Steps">The number of steps up to there.</param>
internal readonly record struct Finding(double Margin, bool Fails, int Steps)
{
    /// <summary>Margins this close to zero are ties, as far as doubles can tell.</summary>
    public const double Resolution = 1e-9;

    public static Finding Nothing => new(double.PositiveInfinity, false, 0);

    /// <summary>Steps checked in the whole experiment.</summary>
    public int Checked { get; init; }

    /// <summary>The step at which the rule or the claim had no value, or 0.</summary>
    public int UndefinedAt { get; init; }

    /// <summary>Doubles had too few digits left there, so only a replay can say anything.</summary>
    public bool IsDoubtful { get; init; }

    public bool IsClearFailure => Fails && Margin < -Resolution;

    /// <summary>A strict inequality whose two sides are the same number.</summary>
    public bool IsTie => Fails && Margin == 0;

    /// <summary>Takes in an admitted step, and says whether the run can go on.</summary>
    public (Finding Finding, bool GoesOn) After(Walk<Binary64> walk, Setting setting, int condition)
    {
        var tried = setting.Statement.Conditions[condition];
        if (IsLostToRounding(walk))
            return (this, false);
        if (walk.IsUndefined && walk.Results[tried.Truth].Approximation != 0)
            return (this with { UndefinedAt = walk.Steps }, false);
        if (setting.Hypothesis.Kind == StepKind.Exact && !IsExactEnough(walk))
            return (this, false);
        var margin = setting.Margin(condition, walk);
        var fails = walk.Results[tried.Truth].Approximation == 0;
        var isDoubtful = HasCancelled(walk) || (margin < -Resolution && tried.IsWithinRounding(walk, setting.Statement.Tape));
        var count = Checked + (double.IsNaN(margin) || isDoubtful ? 0 : 1);
        var isWorst = margin < Margin && (!isDoubtful || (fails && !IsClearFailure));
        var worst = isWorst ? new Finding(margin, fails, walk.Steps) { IsDoubtful = isDoubtful } : this;
        return (worst with { Checked = count }, GoesOn: !isDoubtful);
    }

    /// <summary>The gradient, and the slope that it gives, are a millionth of the terms that make up the new direction.</summary>
    private static bool HasCancelled(Walk<Binary64> walk)
    {
        var (onG, onD, onY) = walk.Mix;
        var g = walk.Length(Basis.G);
        var added = Math.Abs(onD.Approximation) * walk.Length(Basis.D) + Math.Abs(onY.Approximation) * walk.Length(Basis.Y);
        return added > 1e6 * Math.Max(g, Math.Min(g * Math.Abs(onG.Approximation), Math.Abs(walk.Slope.Approximation) / g));
    }

    /// <summary>What is left of g·d is negligible, even as the new direction magnifies it.</summary>
    private static bool IsExactEnough(Walk<Binary64> walk)
    {
        var cosine = Math.Abs(walk.Dot(Basis.G, Basis.D).Approximation) / (walk.Length(Basis.G) * walk.Length(Basis.D));
        return !(cosine * Math.Max(1, walk.Length(Basis.DNew) / walk.Length(Basis.G)) > Resolution / 10);
    }

    /// <summary>The run has converged, overflowed or stopped moving, so that its gradient or its change in f has few digits left.</summary>
    private static bool IsLostToRounding(Walk<Binary64> walk)
    {
        var g = walk.Length(Basis.G);
        var distance = walk[Slot.Alpha].Approximation * walk.Length(Basis.D);
        return !(
            g > 1e-8 * walk.Length(Basis.G0)
            && g is > 1e-50 and < 1e50
            && distance * distance > 1e-16 * Walk<Binary64>.Dot(walk.X, walk.X).Approximation
        );
    }
}
