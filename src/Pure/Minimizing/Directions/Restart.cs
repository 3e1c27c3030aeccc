using CgFunctional.Pure;
using static System.FormattableString;

namespace CgFunctional;

/// <summary>Why a step left the rule's direction for the (preconditioned) steepest one.</summary>
public enum RestartReason
{
    /// <summary>It did not.</summary>
    None,

    /// <summary>The rule's direction pointed uphill.</summary>
    NotDescent,

    /// <summary>The rule's coefficients were NaN or infinite.</summary>
    NotFinite,

    /// <summary>The period of <see cref="Restart.Every"/> came round.</summary>
    Periodic,

    /// <summary>Successive gradients were far from orthogonal.</summary>
    Powell,

    /// <summary>The search found no step along the rule's direction.</summary>
    SearchFailed,

    /// <summary>The last step showed no positive curvature, so the quasi-Newton memory could not use it.</summary>
    NoCurvature,

    /// <summary>An evaluation contradicted an interpolated point, and the run went back to its best point.</summary>
    InterpolationFailed,

    /// <summary>
    /// f was rescaled by a power of two as its gradient neared the edge of the range of doubles, or a preconditioner was brought in.
    /// </summary>
    Rescaled,

    /// <summary>The function has turned quadratic since the last restart, so conjugacy is worth rebuilding.</summary>
    TurnedQuadratic,

    /// <summary>The memory led towards a singularity, so the run went back to its start without it; or that attempt has ended.</summary>
    Retraced,

    /// <summary>Every variable that moved has reached a bound.</summary>
    Bounded,

    /// <summary>The point was inspected as a possible minimum, and a lower one was found.</summary>
    Inspected,

    /// <summary>The search failed, and the differences were calibrated again.</summary>
    Recalibrated,
}

/// <summary>When a run drops its direction. Every policy but <see cref="None"/> includes <see cref="Descent"/>. Immutable.</summary>
public sealed class Restart
{
    private readonly Trigger? trigger;

    private Restart(string name, Trigger? trigger)
    {
        Name = name;
        this.trigger = trigger;
    }

    private delegate RestartReason Trigger(in Products p, int stepsSinceRestart, int quadraticSteps);

    /// <summary>
    /// Never: the rule runs exactly as published, and ends in <see cref="MinimizeStatus.NotDescent"/> if it turns uphill.
    /// </summary>
    public static Restart None { get; } = new("none", null);

    /// <summary>Only when the direction is uphill or not finite, or the search fails along it.</summary>
    public static Restart Descent { get; } = new("descent", (in _, _, _) => RestartReason.None);

    /// <summary>Every n steps, for n variables.</summary>
    public static Restart EveryN { get; } = new("every-n", (in p, steps, _) => steps >= p.N ? RestartReason.Periodic : RestartReason.None);

    /// <summary>
    /// The default method's policy. Without memory: once three quadratic steps follow others that were not, or after 6n steps
    /// (both after Dai and Kou), or when |gᵀg₀| ≥ 0.9‖g‖². With memory, which forgets by itself, it is <see cref="Descent"/>.
    /// </summary>
    public static Restart Adaptive { get; } = new("adaptive", Adaptively);

    /// <summary>The name that <c>--restart</c> takes.</summary>
    public string Name { get; }

    internal bool Repairs => trigger is not null;

    /// <summary>Every so many steps.</summary>
    public static Restart Every(int steps)
    {
        Require.AtLeast(steps, 1);
        return new(Invariant($"every-{steps}"), (in _, since, _) => since >= steps ? RestartReason.Periodic : RestartReason.None);
    }

    /// <summary>Powell's test, |gᵀg₀| ≥ ν‖g‖² (Notes 5.52).</summary>
    public static Restart Powell(double nu = 0.1)
    {
        Require.Positive(nu, nameof(nu));
        return new(Invariant($"powell-{nu}"), (in p, _, _) => Math.Abs(p.GG0) >= nu * p.GG ? RestartReason.Powell : RestartReason.None);
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal Restart AtMemory(int memory) => memory > 0 && this == Adaptive ? Descent : this;

    internal RestartReason Check(in Products p, int stepsSinceRestart, int quadraticSteps) =>
        trigger?.Invoke(p, stepsSinceRestart, quadraticSteps) ?? RestartReason.None;

    private static RestartReason Adaptively(in Products p, int steps, int quadraticSteps)
    {
        if (steps >= 6L * p.N)
            return RestartReason.Periodic;
        if (quadraticSteps == 3 && steps > quadraticSteps)
            return RestartReason.TurnedQuadratic;
        return Math.Abs(p.GG0) >= 0.9 * p.GG ? RestartReason.Powell : RestartReason.None;
    }
}
