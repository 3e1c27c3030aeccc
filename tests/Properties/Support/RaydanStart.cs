namespace CgFunctional.Tests.Properties.Support;

/// <summary>A start for Σ i·(eˣⁱ − xᵢ)/10, which is smooth and convex, but not quadratic.</summary>
public sealed class RaydanStart : Drawn
{
    public RaydanStart(Choices draw)
        : this(draw, n: 8) { }

    public RaydanStart(Choices draw, int n)
        : base(draw)
    {
        X = draw.Vector(n);
        Objective = TestProblem.Named("raydan1").Create(n).Objective;
    }

    public double[] X { get; }

    internal Objective Objective { get; }
}
