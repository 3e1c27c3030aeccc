using System.Collections.Immutable;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>
/// weight × the gaps of some known comparisons × a square. The gap of a ≠ b is (b − a)², and of any other, right less left.
/// </summary>
internal sealed record Addend(string Weight, ImmutableArray<string> Facts, string? Square = null);

/// <summary>A comparison, shown by an argument of its own or by the identity (gaps of Times) × (its gap) = Σ Terms.</summary>
internal sealed record Lemma(
    string Claim,
    ImmutableArray<string>? Times = null,
    ImmutableArray<Addend>? Terms = null,
    Argument? Proof = null
);

internal sealed record Cases(string If, Argument Then, Argument Else);

/// <summary>Lemmas in order, after which the goal is known, or is shown in each of two cases.</summary>
internal sealed record Argument(ImmutableArray<Lemma> Lemmas, Cases? Cases = null);

/// <summary>A value for each symbol, and a run that meets the hypotheses: they do not contradict each other.</summary>
internal sealed record Example(ImmutableSortedDictionary<string, double> Symbols, StoredRun Run);

/// <summary>
/// A theorem, its invariants, and an argument for each of the obligations that follow from those. Version 2 adds an estimate for each goal
/// of a pattern, and a longer example.
/// </summary>
internal sealed record Certificate(
    string Format,
    int Version,
    Theorem Theorem,
    ImmutableArray<string> Invariants,
    ImmutableArray<Argument> Proofs,
    Example Example,
    ImmutableArray<Estimate>? Estimates = null
)
{
    public const string FormatName = "cgf-certificate";
    public const int CurrentVersion = 2;
    public const int MaxBytes = 4 << 20;

    /// <summary>Version 1 gave one step, which is enough for a lemma that singles out no later one.</summary>
    public int? StepsOfVersion1 =>
        Version == 1 && Theorem.Convergence is null && !Theorem.Formulas.Any(formula => formula.Mentions("prev", "k")) ? 1 : null;

    public static Certificate Load(string path)
    {
        using var text = TextFile.Open(path, MaxBytes);
        return Parse(text.ReadToEnd(), path);
    }

    public static Certificate Parse(string json, string name)
    {
        var certificate = JsonFile.Parse<Certificate>(json, name, FormatName, CurrentVersion);
        return JsonFile.HasNull(json)
            ? throw new InputException($"'{name}' is damaged: no value in a certificate may be null.")
            : certificate;
    }
}
