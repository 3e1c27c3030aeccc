using System.Collections.Immutable;

namespace CgFunctional.Lab;

/// <summary>The program to ask where no certificate is found. It must be on the PATH.</summary>
public enum SmtSolver
{
    /// <summary>z3 and then cvc5, whichever are installed.</summary>
    Auto,

    /// <summary>Only certificates count.</summary>
    None,

    /// <summary>z3.</summary>
    Z3,

    /// <summary>cvc5.</summary>
    Cvc5,
}

/// <summary>Settings for a proof.</summary>
public sealed record ProveOptions
{
    /// <summary>
    /// Conditions on the parameters, c1 and c2 included, or on every step. A parameter that one mentions may have any value that they
    /// allow.
    /// </summary>
    public ImmutableArray<string> Assume
    {
        get;
        init => field = value.IsDefault ? [] : value;
    } = [];

    /// <summary>Conditions on g and dnew that each step leaves true. They are proved by induction, and then used.</summary>
    public ImmutableArray<string> Invariants
    {
        get;
        init => field = value.IsDefault ? [] : value;
    } = [];

    /// <summary>Who is asked where no certificate is found.</summary>
    public SmtSolver Solver { get; init; }

    /// <summary>The longest that a claim may take in all. Default 60 s.</summary>
    public TimeSpan TimeLimit
    {
        get;
        init =>
            field = value > TimeSpan.Zero ? value : throw new ArgumentOutOfRangeException(nameof(TimeLimit), "TimeLimit must be positive.");
    } = TimeSpan.FromSeconds(60);

    /// <summary>The hunt for a counterexample, where there is no certificate.</summary>
    public VerifyOptions Verify { get; init; } = new();

    /// <summary>The parameters that the user gave a value, which are not to be generalized.</summary>
    internal ImmutableArray<string> Pinned { get; init; } = [];

    /// <summary>Parameters that only the assumptions and invariants name.</summary>
    internal ImmutableArray<RuleParameter> Values { get; init; } = [];

    /// <summary>A lemma is first tried for all c1 and c2.</summary>
    internal bool IsForAnyConstants { get; init; }

    /// <summary>The search's own condition, with its parameters still named.</summary>
    internal string? Accept { get; init; }

    internal ProveOptions InPlainForm(Formulas.Dialect dialect) =>
        this with
        {
            Assume = [.. Assume.Select(dialect.Assumption)],
            Invariants = [.. Invariants.Select(dialect.Assumption)],
        };
}
