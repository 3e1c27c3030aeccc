using static System.FormattableString;

namespace CgFunctional.Pure;

/// <summary>A minimization method: a frozen value made of parts.</summary>
public sealed record Method
{
    /// <summary>The largest <see cref="Memory"/>.</summary>
    public const int MaxMemory = 1000;

    private Method(Rule rule, LineSearch lineSearch, Restart restart, int memory)
    {
        Rule = rule;
        LineSearch = lineSearch;
        Restart = restart;
        Memory = memory;
    }

    /// <summary>The method for callers who name no rule.</summary>
    public static Method Default { get; } =
        new(Rules.DkHz, LineSearch.Adaptive(), Restart.Adaptive, 11) { Adapts = true, FitsMemory = true };

    /// <summary>Gives each direction.</summary>
    public Rule Rule
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Rule));
    }

    /// <summary>Gives each step length.</summary>
    public LineSearch LineSearch
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(LineSearch));
    }

    /// <summary>Says when to drop the direction.</summary>
    public Restart Restart
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Restart));
    }

    /// <summary>
    /// Steps remembered by the quasi-Newton preconditioner, at two vectors each; 0 for plain conjugate gradients. Until it is set, that of
    /// <see cref="Default"/> reads 11, the least, and each run fits it to the number of variables.
    /// </summary>
    public int Memory
    {
        get;
        init
        {
            field = Require.Between(value, 0, MaxMemory, nameof(Memory));
            FitsMemory = false;
        }
    }

    /// <summary>A fixed preconditioner, or null. With <see cref="Memory"/>, the quasi-Newton updates start from it.</summary>
    public Preconditioner? Preconditioner { get; init; }

    /// <summary>The longest distance, in the 2-norm, from an iterate to a point evaluated by its search.</summary>
    public double MaxStep
    {
        get;
        init => field = Require.Positive(value, nameof(MaxStep));
    } = double.PositiveInfinity;

    /// <summary>It descends from <see cref="Default"/>, so it may rescale the variables and retrace its steps.</summary>
    internal bool Adapts
    {
        get => field && Rule.Context is null;
        private init;
    }

    /// <summary>No <see cref="Memory"/> has been set.</summary>
    internal bool FitsMemory { get; private init; }

    internal bool IsPreconditioned => Memory > 0 || Preconditioner is not null;

    internal bool MayScaleVariables => Adapts && Preconditioner is null;

    internal bool MayRetrace => Adapts && Memory > 0;

    internal string MemoryName => FitsMemory ? "auto" : Invariant($"{Memory}");

    /// <summary>A rule as published: its own search, no memory, and a restart only where it could not go on.</summary>
    public static Method Of(Rule rule)
    {
        ArgumentNullException.ThrowIfNull(rule);
        return new Method(rule, rule.DefaultSearch, Restart.Descent, 0);
    }

    /// <summary>This method with another <see cref="Rule"/>.</summary>
    public Method WithRule(Rule rule) => this with { Rule = rule };

    /// <summary>This method with another <see cref="LineSearch"/>.</summary>
    public Method WithLineSearch(LineSearch lineSearch) => this with { LineSearch = lineSearch };

    /// <summary>This method with another <see cref="Restart"/>.</summary>
    public Method WithRestart(Restart restart) => this with { Restart = restart };

    /// <summary>This method with another <see cref="Memory"/>.</summary>
    public Method WithMemory(int memory) => this with { Memory = memory };

    /// <summary>This method with another <see cref="Preconditioner"/>.</summary>
    public Method WithPreconditioner(Preconditioner? preconditioner) => this with { Preconditioner = preconditioner };

    /// <summary>This method with another <see cref="MaxStep"/>.</summary>
    public Method WithMaxStep(double maxStep) => this with { MaxStep = maxStep };

    /// <summary>Every part, by name.</summary>
    public override string ToString() =>
        Invariant($"{Rule}, {LineSearch}, restart {Restart}, memory {MemoryName}")
        + (Preconditioner is null ? "" : $", preconditioner {Preconditioner}")
        + (double.IsFinite(MaxStep) ? Invariant($", max step {MaxStep}") : "");
}
