namespace CgFunctional.Tests.Properties.Support;

/// <summary>‖B·x − c‖²/2 for a random, well-conditioned B.</summary>
internal sealed class Bowl(Random random, int n)
{
    private readonly double[][] rows =
    [
        .. Enumerable.Range(0, n).Select(i => random.Vector(n).Select((b, j) => b / n + (i == j ? 1 + 3.0 * i / n : 0)).ToArray()),
    ];

    public double[] Minimizer { get; } = random.Vector(n);

    public Objective Objective => Objective.From(Evaluate);

    public static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (u, v) => u * v).Sum();

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double[] offset = [.. x.ToArray().Zip(Minimizer, (u, v) => u - v)],
            residuals = [.. rows.Select(row => Dot(row, offset))];
        for (var j = 0; j < n; j++)
            gradient[j] = Dot(rows.Select(row => row[j]), residuals);
        return Dot(residuals, residuals) / 2;
    }
}
