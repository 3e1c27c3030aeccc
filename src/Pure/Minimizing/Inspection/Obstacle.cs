namespace CgFunctional.Pure.Minimizing;

/// <summary>A way in which f is not like a quadratic near a point. An axis is null where the cause lies in no one variable.</summary>
internal abstract record Obstacle
{
    private Obstacle() { }

    /// <summary>The slope of f jumps.</summary>
    public sealed record Kink(int? Axis) : Obstacle;

    /// <summary>f jumps, or stops being finite.</summary>
    public sealed record Wall(int? Axis) : Obstacle;

    /// <summary>f has levelled off in a direction, and rises in the opposite one.</summary>
    public record Plateau(double[] Direction) : Obstacle;

    /// <summary>A plateau along the variables that have grown most since the start.</summary>
    public sealed record Divergence(double[] Direction) : Plateau(Direction);

    /// <summary>The gradient disagrees with the values. Without an error, its slope is right and it changes at the wrong rate.</summary>
    public sealed record WrongGradient(int? Axis, GradientError? Error) : Obstacle;
}
