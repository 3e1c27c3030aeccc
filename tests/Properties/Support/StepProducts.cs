namespace CgFunctional.Tests.Properties.Support;

/// <summary>The vectors of a step that need meet no condition, except that no rule divides by zero.</summary>
public sealed class StepProducts : Drawn
{
    public StepProducts(Choices draw)
        : base(draw)
    {
        var n = draw.Whole(2, 4);

        // Each is scaled in its own way, so the plainest vectors are neither parallel nor orthogonal.
        G = [.. draw.Vector(n).Select((entry, i) => entry * (i + 1))];
        G0 = [.. draw.Vector(n).Select(entry => entry * 1.25)];
        D = [.. draw.Vector(n).Select((entry, i) => entry * (n - i))];
        Alpha = draw.Number(0.1, 2);
    }

    public double[] G { get; }

    public double[] G0 { get; }

    public double[] D { get; }

    public double Alpha { get; }

    internal Products Products => Products.Of(G, G0, D, Alpha);
}
