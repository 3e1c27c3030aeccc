using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Lab.Discoveries;

/// <summary>The direction −(1 + OnG)·g + Beta·d − OnY·y, where a missing term is 0.</summary>
internal sealed record Candidate(Syntax Beta, Syntax? OnG = null, Syntax? OnY = null)
{
    public string BetaText => Notation.Plain.Write(Beta);

    public string? DirectionText =>
        OnG is null && OnY is null
            ? null
            : Notation.Plain.Write(
                Parser.Parse(
                    (OnG is null ? "-g" : $"-(1 + {Notation.Plain.Write(OnG)})*g")
                        + " + beta*d"
                        + (OnY is null ? "" : $" - ({Notation.Plain.Write(OnY)})*y")
                )
            );

    public string Key => DirectionText is { } direction ? $"{BetaText}; {direction}" : BetaText;

    /// <summary>Inner products, numbers and functions, each counted once.</summary>
    public int Length => SuiteSplit.Sum(Count);

    public IEnumerable<Syntax> SuiteSplit => new[] { Beta, OnG, OnY }.OfType<Syntax>();

    /// <summary>Scaling f or x changes nothing, and it is linear CG on a quadratic under exact steps.</summary>
    public bool IsSound =>
        DimensionalAnalysis.Of(Beta) == Kind.Beta && SuiteSplit.Skip(1).All(part => DimensionalAnalysis.Of(part) == Kind.Correction);

    public static bool IsLeaf(Syntax syntax) => syntax.Children.IsEmpty || syntax.IsCall("dot") || syntax.IsCall("norm");

    public Rule ToRule() => Formula.ParseRule(BetaText, DirectionText);

    private static int Count(Syntax syntax) => IsLeaf(syntax) ? 1 : (syntax is CallSyntax ? 1 : 0) + syntax.Children.Sum(Count);
}
