namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A polynomial laid out for evaluation in doubles, on which the search's samples spend most of their time. Immutable.</summary>
internal sealed class FloatingPolynomial
{
    /// <summary>Each term's coefficient, and where its factors end.</summary>
    private readonly (double Coefficient, int End)[] terms;

    /// <summary>The unknowns of one term after another, each repeated to its power.</summary>
    private readonly byte[] factors;

    public FloatingPolynomial(ReadOnlySpan<(Monomial Monomial, Rational Coefficient)> exact)
    {
        terms = new (double, int)[exact.Length];
        var all = new List<byte>(4 * exact.Length);
        for (var i = 0; i < exact.Length; i++)
        {
            foreach (var unknown in Monomial.Each(exact[i].Monomial.Unknowns))
            {
                for (var power = exact[i].Monomial[unknown]; power > 0; power--)
                    all.Add((byte)unknown);
            }

            terms[i] = (exact[i].Coefficient.Approximation, all.Count);
        }

        factors = [.. all];
    }

    /// <summary>Its value, and what that would be if no terms cancelled.</summary>
    public (double Value, double Size) At(double[] point)
    {
        var value = 0.0;
        var size = 0.0;
        var next = 0;
        foreach (var (coefficient, end) in terms)
        {
            var product = coefficient;
            for (; next < end; next++)
                product *= point[factors[next]];
            value += product;
            size += Math.Abs(product);
        }

        return (value, size);
    }
}
