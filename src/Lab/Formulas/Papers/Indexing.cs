using CgFunctional.Pure;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Formulas.Papers;

/// <summary>Papers call the new gradient g_k or g_{k+1}. This works out which, and gives each indexed letter its plain name.</summary>
internal static class Indexing
{
    /// <summary>The index, less k, of the new point, if a formula shows it.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="defined">What stood before its '='.</param>
    /// <param name="isCondition">A condition can speak of the new direction, and a rule cannot.</param>
    public static int? NewPoint(Syntax formula, Syntax? defined, bool isCondition)
    {
        var letters = Letters(formula).Where(letter => letter.Name is "g" or "f" or "d" or "y" or "s" or "alpha").ToList();
        if (defined is IndexedSyntax { Name: "d" } direction)
            return direction.Offset;
        if (letters.Count == 0)
            return null;
        var newest = letters.Max(letter => letter.Offset + (letter.Name is "g" or "f" || (letter.Name == "d" && isCondition) ? 0 : 1));
        var hasNext = defined is IndexedSyntax { Offset: 1 } || letters.Exists(letter => letter.Offset == 1);
        var offsets = letters.Select(letter => letter.Offset).ToHashSet();

        // g_k with y_k alone could be either gradient. So could g_k by itself.
        return isCondition ? Math.Max(newest, 0)
            : hasNext ? 1
            : newest == 1
                ? letters.Exists(letter => letter.Name is "g" or "f") ? null
                    : 1
            : offsets.Any(offset => offset < 0) ? 0
            : null;
    }

    /// <param name="formula">The formula.</param>
    /// <param name="defined">What stood before its '='.</param>
    /// <param name="newPoint">From <see cref="NewPoint"/>, of this formula or another of the same method.</param>
    /// <param name="use">Where it stands.</param>
    /// <param name="ownIndex">The index at which a name was defined, if it had one.</param>
    /// <param name="source">For errors.</param>
    public static Syntax Resolve(Syntax formula, Syntax? defined, int? newPoint, StepUse use, Func<string, int?> ownIndex, Source source)
    {
        var letters = Letters(formula).ToList();
        var ofStep = letters.FindAll(letter => letter.Name is "g" or "f" or "d" or "y" or "s" or "alpha");
        if (
            newPoint is 1
            && ofStep.Exists(letter => letter.Offset < 0)
            && ofStep.Exists(letter => letter.Offset == 1)
            && !ofStep.Exists(letter => letter.Offset == 0)
        )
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

        Syntax Plain(IndexedSyntax letter)
        {
            if (!ofStep.Contains(letter))
                return Lagged(letter, letter.Name, Current(letter) - letter.Offset);
            var back =
                (
                    newPoint
                    ?? throw source.Error(
                        letter.Column,
                        $"it is ambiguous whether the new gradient is g_k or g_{{k+1}}; index the formula by k and k-1, or by k+1 and k"
                    )
                ) - letter.Offset;
            return letter.Name switch
            {
                "g" or "f" when back == 0 => Name(letter.Name),
                "g" or "f" => Lagged(letter, $"{letter.Name}0", back - 1),
                "d" when back == 0 && use == StepUse.Claim => Name("dnew"),
                _ => Lagged(letter, letter.Name, back - 1),
            };
        }

        // β, a built-in rule and a definition each have an index of their own, which need not be the gradient's.
        int Current(IndexedSyntax letter) =>
            letter.Name == "x"
                ? throw source.Error(letter.Column, $"x can appear only in f(x_k), g(x_k) and a step such as x_{{k+1}} - x_k")
            : ownIndex(letter.Name) is { } own ? own
            : letter.Name == "beta" && use == StepUse.Beta
                ? (defined as IndexedSyntax)?.Offset
                    ?? (
                        newPoint == 1 && letter.Offset == 0
                            ? throw source.Error(letter.Column, $"it is ambiguous which β this is; begin the formula with its left side")
                            : Math.Max(letter.Offset + 1, 0)
                    )
            : letters
                .Where(other =>
                    other.Name == letter.Name || (RuleCatalogue.Find(other.Name).IsSome && RuleCatalogue.Find(letter.Name).IsSome)
                )
                .Select(other => other.Offset)
                .Append(
                    use == StepUse.Beta && defined is IndexedSyntax { Offset: var left } && RuleCatalogue.Find(letter.Name).IsSome
                        ? left
                        : int.MinValue
                )
                .Max();

        Syntax Lagged(IndexedSyntax letter, string name, int lag) =>
            lag < 0
                ? throw source.Error(letter.Column, $"by the other indices, this {letter.Name} belongs to a step that is not yet taken")
                : Enumerable
                    .Range(0, lag)
                    .Aggregate(
                        name.Contains('-') && RuleCatalogue.Find(name).Case is Rule { Formula: { } text } ? Parser.Parse(text) : Name(name),
                        (inner, _) => Call("prev", inner)
                    );

        return formula.Rewrite(node => node is IndexedSyntax letter ? Plain(letter) : null);
    }

    private static IEnumerable<IndexedSyntax> Letters(Syntax formula) => formula.SelfAndDescendants().OfType<IndexedSyntax>();
}
