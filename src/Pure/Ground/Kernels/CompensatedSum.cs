namespace CgFunctional.Pure.Ground;

/// <summary>A sum of products that carries its own rounding error, and so is as accurate as one in twice the precision.</summary>
internal readonly record struct CompensatedSum(double Rounded, double Error = 0)
{
    public double Value => Rounded + Error;

    /// <summary>This minus a·b. The fused multiply-add gives the product's error exactly, and Knuth's two-sum the addition's.</summary>
    public CompensatedSum Minus(double a, double b)
    {
        var term = -a * b;
        var sum = Rounded + term;
        var absorbed = sum - Rounded;
        return new CompensatedSum(sum, Error + (Rounded - (sum - absorbed) + (term - absorbed)) + Math.FusedMultiplyAdd(-a, b, -term));
    }
}
