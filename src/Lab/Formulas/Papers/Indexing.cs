using CgFunctional.Pure;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas.Papers;

/// <summary>Papers call the new gradient g_k or g_{k+1}. This works out which, and gives each indexed letter its plain name.</summary>
/// <param name="formula">The formula.</param>
/// <param name="defined">What stood before its '='.</param>
/// <param name="newPoint">From <see cref="NewPoint"/>, of this formula or another of the same method.</param>
/// <param name="use">Where it stands.</param>
/// <param name="ownIndex">The index at which a name was defined, if it had one.</param>
/// <param name="source">For errors.</param>
internal sealed class Indexing(Syntax formula, Syntax? defined, int? newPoint, StepUse use, Func<string, int?> ownIndex, Source source)
{
    private readonly List<IndexedSyntax> letters = [.. Letters(formula)];

    /// <summary>The index, less k, of the new point, if a formula shows it.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="defined">What stood before its '='.</param>
    /// <param name="isCondition">A condition can speak of the new direction, and a rule cannot.</param>
    public static int? NewPoint(Syntax formula, Syntax? defined, bool isCondition)
    {
        if (defined is IndexedSyntax { Name: "d" } direction)
            return direction.Offset;
        var letters = Letters(formula).Where(IsOfStep).ToList();
        if (letters.Count == 0)
            return null;
        var newest = letters.Max(letter => LatestPoint(letter, isCondition));
        if (isCondition)
            return Math.Max(newest, 0);
        if (defined is IndexedSyntax { Offset: 1 } || letters.Exists(letter => letter.Offset == 1))
            return 1;

        // g_k with y_k alone could be either gradient. So could g_k by itself.
        if (newest == 1)
            return letters.Exists(IsOfPoint) ? null : 1;
        return letters.Exists(letter => letter.Offset < 0) ? 0 : null;
    }

    /// <summary>The formula with plain names in place of its indexed letters.</summary>
    public Syntax Resolve()
    {
        RequireUnambiguous(letters.FindAll(IsOfStep));
        return formula.Rewrite(node => node is IndexedSyntax letter ? Plain(letter) : null);
    }

    private static IEnumerable<IndexedSyntax> Letters(Syntax formula) => formula.SelfAndDescendants().OfType<IndexedSyntax>();

    private static bool IsOfPoint(IndexedSyntax letter) => letter.Name is "g" or "f";

    private static bool IsOfStep(IndexedSyntax letter) => IsOfPoint(letter) || letter.Name is "d" or "y" or "s" or "alpha";

    private static bool IsRule(IndexedSyntax letter) => RuleCatalogue.Find(letter.Name).IsSome;

    /// <summary>The index of the last point that a letter needs. A step's letter needs the point that the step reaches.</summary>
    private static int LatestPoint(IndexedSyntax letter, bool isCondition) =>
        IsOfPoint(letter) || (letter.Name == "d" && isCondition) ? letter.Offset : letter.Offset + 1;

    private void RequireUnambiguous(List<IndexedSyntax> ofStep)
    {
        var offsets = ofStep.ConvertAll(letter => letter.Offset);
        if (newPoint is 1 && offsets.Contains(1) && !offsets.Contains(0) && offsets.Min() < 0)
        {
            throw source.Error(
                ofStep[0].Column,
                $"this mixes k+1 with k-1 and has no k, so its steps are ambiguous; index it by k and k-1, or by k+1 and k"
            );
        }

        if (ofStep.Count > 0 && formula.Mentions("k"))
        {
            throw source.Error(
                ofStep[0].Column,
                $"papers count k from 0 or from 1, so k as a number is ambiguous beside indices; write the formula in plain form"
            );
        }
    }

    private Syntax Plain(IndexedSyntax letter)
    {
        if (!IsOfStep(letter))
            return Lagged(letter, letter.Name, CurrentIndex(letter) - letter.Offset);
        if (newPoint is not { } current)
        {
            throw source.Error(
                letter.Column,
                $"it is ambiguous whether the new gradient is g_k or g_{{k+1}}; index the formula by k and k-1, or by k+1 and k"
            );
        }

        var back = current - letter.Offset;
        return letter.Name switch
        {
            "g" or "f" when back == 0 => Name(letter.Name),
            "g" or "f" => Lagged(letter, $"{letter.Name}0", back - 1),
            "d" when back == 0 && use == StepUse.Claim => Name("dnew"),
            _ => Lagged(letter, letter.Name, back - 1),
        };
    }

    /// <summary>β, a built-in rule and a definition each have an index of their own, which need not be the gradient's.</summary>
    private int CurrentIndex(IndexedSyntax letter)
    {
        if (letter.Name == "x")
            throw source.Error(letter.Column, $"x can appear only in f(x_k), g(x_k) and a step such as x_{{k+1}} - x_k");
        if (ownIndex(letter.Name) is { } own)
            return own;
        if (letter.Name == "beta" && use == StepUse.Beta)
            return CurrentIndexOfBeta(letter);
        var latest = letters.Where(other => other.Name == letter.Name || (IsRule(other) && IsRule(letter))).Max(other => other.Offset);
        return use == StepUse.Beta && IsRule(letter) && defined is IndexedSyntax left ? Math.Max(latest, left.Offset) : latest;
    }

    /// <summary>A β within its own formula is an earlier one.</summary>
    private int CurrentIndexOfBeta(IndexedSyntax letter)
    {
        if (defined is IndexedSyntax left)
            return left.Offset;
        if (newPoint == 1 && letter.Offset == 0)
            throw source.Error(letter.Column, $"it is ambiguous which β this is; begin the formula with its left side");
        return Math.Max(letter.Offset + 1, 0);
    }

    private Syntax Lagged(IndexedSyntax letter, string name, int lag)
    {
        if (lag < 0)
            throw source.Error(letter.Column, $"by the other indices, this {letter.Name} belongs to a step that is not yet taken");

        // A name with a hyphen would read as a difference, so its formula stands in.
        var plain = name.Contains('-') && RuleCatalogue.Find(name).Case is Rule { Formula: { } text } ? Parser.Parse(text) : Name(name);
        return Enumerable.Range(0, lag).Aggregate(plain, (inner, _) => Call("prev", inner));
    }
}
