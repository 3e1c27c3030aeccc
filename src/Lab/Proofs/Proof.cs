using CgFunctional.Lab.Files;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Search;
using CgFunctional.Lab.Proofs.Writing;

namespace CgFunctional.Lab;

/// <summary>What an attempt at a proof found.</summary>
public enum ProofVerdict
{
    /// <summary>It is true in every dimension, for every function and step that the hypotheses allow.</summary>
    Proved,

    /// <summary>A counterexample was found, and confirmed in high precision.</summary>
    Refuted,

    /// <summary>Neither.</summary>
    Open,
}

/// <summary>A proof, a counterexample, or the step that would not close. Immutable.</summary>
public sealed class Proof
{
    internal Proof(Claim claim, ProofVerdict verdict, Prose text)
    {
        Claim = claim;
        Verdict = verdict;
        Text = text;
    }

    /// <summary>The claim.</summary>
    public Claim Claim { get; }

    /// <summary>The verdict.</summary>
    public ProofVerdict Verdict { get; }

    /// <summary>For a proved claim, "certificate", "z3" or "cvc5".</summary>
    public string? By { get; internal init; }

    /// <summary>Present exactly when the claim was refuted.</summary>
    public Counterexample? Counterexample { get; internal init; }

    /// <summary>The JSON that <c>cgf check</c> verifies, if the proof is by certificate.</summary>
    public string? Certificate => Stored is null ? null : JsonFile.Write(Stored);

    /// <summary>The obligations in SMT-LIB, each of which is unsat if the claim is proved; null if it cannot be read as algebra.</summary>
    public string? SmtLib { get; internal init; }

    /// <summary>For a proved claim, the lemma and its proof as a LaTeX document.</summary>
    public string? Latex =>
        Verdict == ProofVerdict.Proved ? Lab.Text.LatexDocument.Wrap(Text.ToLatex() + Reference.Bibliography(Text.References)) : null;

    internal Prose Text { get; }

    internal Certificate? Stored { get; init; }

    internal Plan? Plan { get; init; }

    internal string VerdictName => Verdict.ToString().ToLowerInvariant();

    /// <summary>The verdict, with the proof, the counterexample or what to try.</summary>
    public override string ToString() => $"{Claim.Id}: {VerdictName}{(By is null ? "" : $" by {By}")}.\n{Text}";
}
