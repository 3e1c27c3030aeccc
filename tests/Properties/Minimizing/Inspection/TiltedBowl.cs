namespace CgFunctional.Tests.Properties.Minimizing.Inspection;

/// <summary>A bowl and a cosh in each variable, tilted so that the bounds which pass through its minimizer hold it there.</summary>
public sealed class TiltedBowl : Drawn
{
    public TiltedBowl(Choices draw, bool isBounded)
        : base(draw)
    {
        var n = draw.Pick([1, 2, 3, 5, 8, 20, 40, 130]);
        IsBounded = isBounded;
        IsByValues = draw.OneIn(3) && n <= 40;
        Offset = draw.Pick([0, 1, -100.0]);
        Bowl = new Bowl(draw, n);
        Start = draw.Part(part => part.OneIn(2) ? part.Vector(n) : new double[n]);
        Tilt = draw.Repeat(n, part => isBounded ? part.Pick([0, 0, -1, 1]) * part.Number(0, 1) : 0);

        double Gap(Choices part) => isBounded ? part.Pick([0, 1e-3, 0.5, 2, double.PositiveInfinity]) : double.PositiveInfinity;
        Lower = [.. draw.Repeat(n, Gap).Select((gap, i) => Bowl.Minimizer[i] - (Tilt[i] > 0 ? 0 : gap))];
        Upper = [.. draw.Repeat(n, Gap).Select((gap, i) => Bowl.Minimizer[i] + (Tilt[i] < 0 ? 0 : gap))];
    }

    public Bowl Bowl { get; }

    public double Offset { get; }

    public double[] Tilt { get; }

    public double[] Start { get; }

    public bool IsByValues { get; }

    public bool IsBounded { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>With f multiplied by a factor, and each variable by its unit. Every call must be in bounds, and a success true.</summary>
    public MinimizeResult Minimize(MinimizeOptions options, double factor, double[] units)
    {
        double[] InUnits(double[] x) => [.. x.Select((entry, i) => entry * units[i])];
        double Scaled(ReadOnlySpan<double> scaled, Span<double> gradient)
        {
            Span<double> x = stackalloc double[scaled.Length];
            for (var i = 0; i < x.Length; i++)
            {
                Assert.True(scaled[i] >= Lower[i] * units[i] && scaled[i] <= Upper[i] * units[i], "A call is out of bounds.");
                x[i] = scaled[i] / units[i];
            }

            var value = Evaluate(x, gradient);
            for (var i = 0; i < x.Length; i++)
                gradient[i] = factor * gradient[i] / units[i];
            return factor * value;
        }

        var objective = IsByValues ? Objective.FromValue(x => Scaled(x, new double[x.Length])) : Objective.From(Scaled);
        var bounds = IsBounded ? Bounds.From(InUnits(Lower), InUnits(Upper)) : null;
        var result = Cg.Minimize(objective, InUnits(Start), options with { Bounds = bounds, MaxEvaluations = 200_000 });
        var error = result.X.Select((x, i) => Math.Abs(x / units[i] - Bowl.Minimizer[i])).Max();
        Assert.True(!result.Succeeded || error < 1e-4, $"{result} Error {error} after {result.FunctionEvaluations} calls");
        return result;
    }

    private double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var value = Offset + Bowl.Evaluate(x, gradient);
        for (var i = 0; i < x.Length; i++)
        {
            var t = x[i] - Bowl.Minimizer[i];
            var half = Math.Sinh(t / 2);
            value += 2 * half * half + Tilt[i] * t;
            gradient[i] += Math.Sinh(t) + Tilt[i];
        }

        return value;
    }
}
