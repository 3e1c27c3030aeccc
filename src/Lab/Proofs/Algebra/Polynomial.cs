using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LanguageExt;

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A polynomial with rational coefficients, its leading term first. Immutable.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    public const int MostTerms = 3000, MostBits = 20_000;

    private readonly (Monomial Monomial, Rational Coefficient)[] terms;
    private (double Coefficient, byte[] Factors)[]? compiled;
    private int? hash;

    private Polynomial((Monomial Monomial, Rational Coefficient)[] terms)
    {
        this.terms = terms.Length <= MostTerms ? terms : throw new LimitException($"a polynomial passed the limit of {MostTerms} terms");
        foreach (var term in terms)
            Unknowns |= term.Monomial.Unknowns;
        if (terms.Length > 0 && terms[0].Coefficient.Numerator.GetBitLength() + terms[0].Coefficient.Denominator.GetBitLength() > MostBits)
            throw new LimitException($"a number passed the limit of {MostBits} bits");
    }

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Of(1);

    public ImmutableArray<(Monomial Monomial, Rational Coefficient)> Terms => ImmutableCollectionsMarshal.AsImmutableArray(terms);

    public int Count => terms.Length;

    /// <summary>A bit for each unknown in it.</summary>
    public uint Unknowns { get; }

    public bool IsZero => terms.Length == 0;

    public bool IsConstant => Unknowns == 0;

    public Rational Lead => IsZero ? 0 : terms[0].Coefficient;

    /// <summary>The positive number that leaves whole coefficients with no common factor.</summary>
    public Rational Content => terms.Aggregate(default(Rational), (common, term) => Rational.Measure(common, term.Coefficient));

    public static Polynomial Of(Rational coefficient, Monomial monomial = default) =>
        coefficient.Sign == 0 ? Zero : new([(monomial, coefficient)]);

    public static Polynomial Unknown(int unknown, int power = 1) => Of(1, Monomial.Of(unknown, power));

    public static Polynomial operator -(Polynomial a) => a * -1;

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    public static Polynomial operator *(Polynomial a, Rational factor) => factor == 1 ? a : a.Times(default, factor);

    public static Polynomial operator +(Polynomial a, Polynomial b)
    {
        var sum = new (Monomial, Rational)[a.Count + b.Count];
        var (i, j, count) = (0, 0, 0);
        while (i < a.Count || j < b.Count)
        {
            var order =
                i == a.Count ? -1
                : j == b.Count ? 1
                : a.terms[i].Monomial.CompareTo(b.terms[j].Monomial);
            var term =
                order > 0 ? a.terms[i++]
                : order < 0 ? b.terms[j++]
                : (a.terms[i].Monomial, Coefficient: a.terms[i++].Coefficient + b.terms[j++].Coefficient);
            if (term.Coefficient.Sign != 0)
                sum[count++] = term;
        }

        return new Polynomial(count == sum.Length ? sum : sum[..count]);
    }

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        Polynomial Part(int from, int to) =>
            to - from == 1
                ? b.Times(a.terms[from].Monomial, a.terms[from].Coefficient)
                : Part(from, (from + to) / 2) + Part((from + to) / 2, to);
        return a.IsZero ? a
            : a.Count > b.Count ? b * a
            : a.Count * b.Count > 50 * MostTerms ? throw new LimitException($"a polynomial passed the limit of {MostTerms} terms")
            : Part(0, a.Count);
    }

    public Polynomial Power(int exponent) => Enumerable.Repeat(this, exponent).Aggregate(One, (a, b) => a * b);

    public bool Has(int unknown) => (Unknowns >> unknown & 1) != 0;

    public int Degree(int unknown) => Has(unknown) ? terms.Max(term => term.Monomial[unknown]) : 0;

    /// <summary>2 if the unknown has only even powers, so that its square can be taken as the unknown; otherwise 1.</summary>
    public int Stride(int unknown) => Array.TrueForAll(terms, term => term.Monomial[unknown] % 2 == 0) ? 2 : 1;

    /// <summary>The coefficients of 1, x, x², ... for x = unknown^stride.</summary>
    public Polynomial[] Coefficients(int unknown, int stride = 1)
    {
        var parts = new List<(Monomial, Rational)>?[Degree(unknown) / stride + 1];
        foreach (var (monomial, coefficient) in terms)
            (parts[monomial[unknown] / stride] ??= []).Add((monomial / Monomial.Of(unknown, monomial[unknown]), coefficient));
        return Array.ConvertAll(parts, part => part is null ? Zero : new Polynomial([.. part]));
    }

    /// <summary>Σ cᵢ·aboveⁱ·belowⁿ⁻ⁱ: the value at above/below, times belowⁿ.</summary>
    public static Polynomial Homogeneous(Polynomial[] coefficients, Polynomial above, Polynomial below)
    {
        var (sum, scale) = (coefficients[^1], One);
        for (var i = coefficients.Length - 2; i >= 0; i--)
            sum = sum * above + coefficients[i] * (scale *= below);
        return sum;
    }

    public Polynomial Substitute(int unknown, Polynomial value) => Has(unknown) ? Homogeneous(Coefficients(unknown), value, One) : this;

    /// <summary>With <paramref name="square"/> for each square of the unknown.</summary>
    public Polynomial ReduceSquares(int unknown, Polynomial square) =>
        Degree(unknown) < 2
            ? this
            : Coefficients(unknown)
                .Select((c, power) => c * square.Power(power / 2) * Unknown(unknown, power % 2))
                .Aggregate((a, b) => a + b);

    public Polynomial Derivative(int unknown) =>
        new([
            .. terms
                .Where(t => t.Monomial[unknown] > 0)
                .Select(t => (t.Monomial / Monomial.Of(unknown), t.Coefficient * t.Monomial[unknown])),
        ]);

    /// <summary>The quotient, if nothing is left over.</summary>
    public Option<Polynomial> Over(Polynomial divisor)
    {
        if (!IsZero && ((divisor.Unknowns & ~Unknowns) != 0 || !divisor.terms[^1].Monomial.Divides(terms[^1].Monomial)))
            return default;
        List<(Monomial, Rational)> quotient = [];
        for (var rest = this; !rest.IsZero;)
        {
            if (!divisor.terms[0].Monomial.Divides(rest.terms[0].Monomial) || quotient.Count > 4 * Count + 50)
                return default;
            var (monomial, coefficient) = (rest.terms[0].Monomial / divisor.terms[0].Monomial, rest.Lead / divisor.Lead);
            quotient.Add((monomial, coefficient));
            rest += divisor.Times(monomial, -coefficient);
        }

        return new Polynomial([.. quotient]);
    }

    /// <summary>Its value in doubles, and what that would be if no terms cancelled.</summary>
    public (double Value, double Size) At(double[] point)
    {
        compiled ??= Array.ConvertAll(terms, term =>
            (
                term.Coefficient.Approximation,
                Monomial.Each(term.Monomial.Unknowns).SelectMany(x => Enumerable.Repeat((byte)x, term.Monomial[x])).ToArray()
            )
        );
        double value = 0,
            size = 0;
        foreach (var (coefficient, factors) in compiled)
        {
            var product = coefficient;
            foreach (var factor in factors)
                product *= point[factor];
            (value, size) = (value + product, size + Math.Abs(product));
        }

        return (value, size);
    }

    public bool Equals(Polynomial? other) => other is not null && terms.AsSpan().SequenceEqual(other.terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash ??= terms.Aggregate(0, (sum, term) => HashCode.Combine(sum, term.Monomial, term.Coefficient));

    private Polynomial Times(Monomial monomial, Rational factor) =>
        factor.Sign == 0 ? Zero : new(Array.ConvertAll(terms, term => (term.Monomial * monomial, term.Coefficient * factor)));
}
