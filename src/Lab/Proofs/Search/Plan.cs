using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using LanguageExt;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>An obligation that is met: by an outline that the checker has accepted, or on the word of the named solver.</summary>
internal sealed record Discharged(Obligation Obligation, Either<string, Outline> How);

/// <summary>A theorem with all its obligations met.</summary>
internal sealed record Plan(Theorem Theorem, Seq<string> Invariants, Seq<Discharged> Steps)
{
    /// <summary>One for each goal of its pattern of convergence.</summary>
    public Seq<Estimate> Estimates { get; init; }
}

/// <summary>An obligation that would not close, under these invariants.</summary>
internal sealed record Stuck(Theorem Theorem, Seq<string> Invariants, Obligation Obligation, Impasse Impasse);
