namespace CgFunctional.Lab.Formulas;

/// <summary>A rule's formulas, compiled so that they can be evaluated in any precision.</summary>
internal sealed class RuleProgram
{
    /// <summary>The direction of a rule that states none.</summary>
    public const string UsualDirection = "-g + beta*d";

    private readonly Tape betaTape;
    private readonly int beta;
    private readonly Tape directionTape;
    private readonly (int G, int D, int Y) direction;

    public RuleProgram(string? betaFormula, string? directionFormula, Parameters parameters)
    {
        StepCompiler first = new(parameters),
            second = new(parameters);
        (beta, betaTape) = (first.Beta(betaFormula ?? "0/0"), first.Tape);
        (direction, directionTape) = (second.Direction(directionFormula ?? UsualDirection), second.Tape);
    }

    public static string Describe(string? beta, string? direction) =>
        $"{(beta is null ? "" : $"beta = {beta}, ")}dnew = {direction ?? UsualDirection}";

    public bool DirectionUsesBeta => directionTape.Reads(Slot.Beta);

    public double Beta(Products p)
    {
        Span<Real> inputs = stackalloc Real[StepInputs.Count];
        var results = betaTape.Length <= 512 ? stackalloc Real[betaTape.Length] : new Real[betaTape.Length];
        StepInputs.Fill(inputs, p);
        betaTape.Run(inputs, default, results);
        return results[beta].Approximation;
    }

    public Direction Shape(Products p, double betaValue)
    {
        Span<Real> inputs = stackalloc Real[StepInputs.Count];
        var results = directionTape.Length <= 512 ? stackalloc Real[directionTape.Length] : new Real[directionTape.Length];
        StepInputs.Fill(inputs, p);
        inputs[(int)Slot.Beta] = new Real(betaValue);
        directionTape.Run(inputs, default, results);
        return new Direction(results[direction.G].Approximation, results[direction.D].Approximation, results[direction.Y].Approximation);
    }

    /// <summary>Sets β among the inputs, and returns the coefficients of g, d and y.</summary>
    public (T G, T D, T Y) Evaluate<T>(T[] inputs)
        where T : struct, IReal<T>
    {
        var results = new T[Math.Max(betaTape.Length, directionTape.Length)];
        betaTape.Run<T>(inputs, default, results);
        inputs[(int)Slot.Beta] = results[beta];
        directionTape.Run<T>(inputs, default, results);
        return (results[direction.G], results[direction.D], results[direction.Y]);
    }
}
