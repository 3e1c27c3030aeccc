using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>Everything that a proof asserts and assumes, as text in the formula language.</summary>
/// <param name="Id">The claim's name.</param>
/// <param name="Steps">What each step meets.</param>
/// <param name="Functions">The functions that it speaks of.</param>
/// <param name="Constants">The names that have one value, each meaning its shortest decimal.</param>
/// <param name="Symbols">The names that may have any value that the assumptions allow.</param>
/// <param name="Assumptions">Conditions on the symbols, or on every step.</param>
/// <param name="Statement">What holds after every step.</param>
/// <param name="Beta">The rule's β. With no β and no direction, it speaks of any directions.</param>
/// <param name="Direction">The rule's direction, if it is not −g + β·d.</param>
/// <param name="Convergence">
/// The classical theorem whose hypotheses the statement and the estimates are, if convergence is asserted.
/// </param>
/// <param name="Accept">A condition that the search adds to its own. Backtracking goes on until that is met too.</param>
internal sealed record Theorem(
    string Id,
    StepKind Steps,
    FunctionClass Functions,
    ImmutableSortedDictionary<string, double> Constants,
    ImmutableArray<string> Symbols,
    ImmutableArray<string> Assumptions,
    string Statement,
    string? Beta = null,
    string? Direction = null,
    Convergence? Convergence = null,
    string? Accept = null
)
{
    /// <summary>All that is assumed beside the search's usual conditions.</summary>
    public ImmutableArray<string> Conditions => Accept is null ? Assumptions : Assumptions.Add(Accept);

    public IEnumerable<Syntax> Formulas => Conditions.AddRange(Statement, Beta ?? "0", Direction ?? "0").Select(text => Parser.Parse(text));

    public bool HasRule => Beta is not null || Direction is not null;
}
