namespace CgFunctional.Tests.Properties.Support;

/// <summary>A test problem of a small size, from near its start.</summary>
public sealed class SmallProblem : Drawn
{
    public SmallProblem(Choices draw)
        : this(draw, draw.Pick(TestProblem.All), largest: 39, reach: 0.1) { }

    internal SmallProblem(Choices draw, TestProblem family, int largest, double reach)
        : base(draw)
    {
        var problem = family.Create(family.NearestSize(draw.Whole(1, largest)));
        Name = family.Name;
        Objective = problem.Objective;
        Start = [.. problem.Start.Zip(draw.Vector(problem.N), (x, shift) => x + reach * shift)];
    }

    public string Name { get; }

    public double[] Start { get; }

    internal Objective Objective { get; }

    internal int N => Start.Length;
}
