namespace CgFunctional.Tests.Properties.Support;

/// <summary>A small problem, and any mix of a method's parts with a short budget. It shrinks towards the default method.</summary>
public sealed class Minimization : Drawn
{
    public Minimization(Choices draw)
        : base(draw)
    {
        Problem = draw.Part(part => new SmallProblem(part));
        Options = draw.Part(part => DrawOptions(part, Problem.N));
    }

    public SmallProblem Problem { get; }

    public string Settings => Describe(Options);

    internal MinimizeOptions Options { get; }

    public void Deconstruct(out SmallProblem problem, out MinimizeOptions options) => (problem, options) = (Problem, Options);

    internal static MinimizeOptions DrawOptions(Choices draw, int n) =>
        new()
        {
            Rule = draw.Part(part => part.OneIn(2) ? part.Pick(Rules.All) : null),
            LineSearch = draw.Part(part => part.OneIn(2) ? part.Pick(MethodParts.Searches).Usual : null),
            Restart = draw.Pick([null, null, Restart.None, Restart.EveryN, Restart.Powell()]),
            Memory = draw.Pick<int?>([null, 0, 0, 1, 3]),
            Preconditioner = draw.Part(part => part.OneIn(4) ? Diagonal(part.Vector(n, 1 / Math.E, Math.E)) : null),
            MaxStep = draw.Pick([double.PositiveInfinity, double.PositiveInfinity, 0.5]),
            GradientTolerance = draw.Pick([1e-6, 1e-6, 0]),
            MaxIterations = draw.Whole(0, 299),
            MaxEvaluations = draw.Whole(1, 899),
        };

    internal static string Describe(MinimizeOptions options) =>
        $"{options.ToMethod()}; tolerance {options.Tolerance}, {options.MaxIterations} steps, {options.MaxEvaluations} calls";

    /// <summary>Its name shows its entries.</summary>
    private static Preconditioner Diagonal(double[] entries) => Preconditioner.Diagonal($"diag({string.Join(", ", entries)})", entries);
}
