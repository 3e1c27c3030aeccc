namespace CgFunctional.Pure;

/// <summary>What a step gives: a <see cref="State"/> if the run goes on, or its <see cref="Outcome"/>. There is no third kind.</summary>
public abstract class StepResult
{
    private protected StepResult() { }
}
