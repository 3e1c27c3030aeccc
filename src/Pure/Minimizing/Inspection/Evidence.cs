namespace CgFunctional.Pure.Minimizing;

/// <summary>All that an inspection has measured around a point.</summary>
/// <param name="At">The point, with the calls counted.</param>
/// <param name="Model">The quadratic model of f there.</param>
/// <param name="Obstacle">What shows that f is not like any quadratic, if anything does.</param>
/// <param name="Descent">What came of looking for a lower point.</param>
/// <param name="Refusal">The limit or cancellation that cut the measurements short.</param>
internal sealed record Evidence(Iterate At, QuadraticModel Model, Obstacle? Obstacle, Descent Descent, MinimizeStatus? Refusal);

/// <summary>Newton's step −H⁻¹·g, and the decrease g·H⁻¹·g/2 that the model predicts for it.</summary>
internal readonly record struct NewtonStep(double[] Step, double Decrease);

/// <summary>A quadratic model of f, as complete as the run can afford.</summary>
/// <param name="Newton">The step to its minimizer.</param>
/// <param name="Noise">The typical error of one value of f.</param>
/// <param name="Check">Whether it has the curvature in every direction.</param>
/// <param name="Basis">The parabolas that it was made of, if any.</param>
internal abstract record QuadraticModel(NewtonStep Newton, double Noise, MinimumCheck Check, ConjugateBasis? Basis)
{
    /// <summary>The whole Hessian, from parabolas along n conjugate directions.</summary>
    public sealed record Dense(ConjugateBasis Axes) : QuadraticModel(Axes.Newton, Axes.Noise, MinimumCheck.Complete, Axes);

    /// <summary>The Hessian on a Krylov subspace, where CG found nothing amiss.</summary>
    public sealed record Krylov(TruncatedNewton Cg, double Noise) : QuadraticModel(Cg.Newton, Noise, Cg.Check, null);

    /// <summary>Parabolas along the few directions in which CG found that f may fall.</summary>
    public sealed record Subspace(ConjugateBasis Span, TruncatedNewton Cg) : QuadraticModel(Span.Newton, Span.Noise, Cg.Check, Span);
}

/// <summary>What came of looking for a point that is lower by more than noise.</summary>
internal abstract record Descent
{
    /// <summary>The model gave no cause to look.</summary>
    public sealed record NotSought : Descent;

    public sealed record NotFound : Descent;

    /// <summary>The point, its f less the present one, and its distance in the infinity norm.</summary>
    public sealed record Found(double[] X, double Rise, double Distance) : Descent;
}
