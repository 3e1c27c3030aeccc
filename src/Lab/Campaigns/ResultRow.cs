namespace CgFunctional.Lab;

/// <summary>One solver on one problem: a row of a results file.</summary>
/// <param name="Problem">The problem's name.</param>
/// <param name="N">Its size.</param>
/// <param name="Solver">The solver's name.</param>
/// <param name="Solved">The gradient, recomputed at the returned point, met the tolerance.</param>
/// <param name="Iterations">Steps taken.</param>
/// <param name="FunctionEvaluations">Values of f computed.</param>
/// <param name="GradientEvaluations">Gradients computed.</param>
/// <param name="Value">f at the returned point.</param>
/// <param name="GradientNorm">The gradient's infinity norm there.</param>
public sealed record ResultRow(
    string Problem,
    int N,
    string Solver,
    bool Solved,
    long Iterations,
    long FunctionEvaluations,
    long GradientEvaluations,
    double Value,
    double GradientNorm
)
{
    /// <summary>Wall time; NaN if it was not recorded.</summary>
    public double Seconds { get; init; } = double.NaN;

    /// <summary>The run's status, or the exception that it threw.</summary>
    public string Status { get; init; } = "";

    /// <summary>The solver's parts.</summary>
    public string Method { get; init; } = "";

    /// <summary>The suite, the stop rule and the budgets.</summary>
    public string Settings { get; init; } = "";

    /// <summary>For a restored picture, its peak signal-to-noise ratio in decibels; otherwise NaN.</summary>
    public double Psnr { get; init; } = double.NaN;

    /// <summary>For a recovered signal, the mean of its squared errors; otherwise NaN.</summary>
    public double MeanSquaredError { get; init; } = double.NaN;

    internal (string Problem, int N, string Solver) Key => (Problem, N, Solver);
}
