namespace CgFunctional;

/// <summary>One row of a trace: an iterate and the step that reached it. Iteration 0 is the start.</summary>
public readonly record struct StepReport
{
    /// <summary>Steps taken.</summary>
    public int Iteration { get; init; }

    /// <summary>f at the iterate.</summary>
    public double Value { get; init; }

    /// <summary>The gradient's norm at the iterate.</summary>
    public double GradientNorm { get; init; }

    /// <summary>The step length α.</summary>
    public double Alpha { get; init; }

    /// <summary>The β of the direction that the step followed; 0 on the first step and after a restart.</summary>
    public double Beta { get; init; }

    /// <summary>Why the step did not follow the rule, if it did not.</summary>
    public RestartReason Restart { get; init; }

    /// <summary>The conditions that the step met.</summary>
    public StepConditions Conditions { get; init; }

    /// <summary>The value, and perhaps the gradient, was interpolated along the line, not evaluated.</summary>
    public bool Interpolated { get; init; }

    /// <summary>Values of f computed so far.</summary>
    public long FunctionEvaluations { get; init; }

    /// <summary>Gradients computed so far.</summary>
    public long GradientEvaluations { get; init; }
}
