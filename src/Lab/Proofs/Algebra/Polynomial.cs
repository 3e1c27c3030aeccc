using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LanguageExt;
using Term = (CgFunctional.Lab.Proofs.Algebra.Monomial Monomial, CgFunctional.Lab.Proofs.Algebra.Rational Coefficient);

namespace CgFunctional.Lab.Proofs.Algebra;

/// <summary>A polynomial with rational coefficients, its leading term first. Immutable.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    public const int MostTerms = 3000;
    public const int MostBits = 20_000;

    private readonly Term[] terms;
    private FloatingPolynomial? inDoubles;
    private int? hash;

    private Polynomial(Term[] terms)
    {
        this.terms = terms.Length <= MostTerms ? terms : throw new LimitException($"a polynomial passed the limit of {MostTerms} terms");
        foreach (var term in terms)
            Unknowns |= term.Monomial.Unknowns;
        if (terms.Length > 0 && terms[0].Coefficient.Numerator.GetBitLength() + terms[0].Coefficient.Denominator.GetBitLength() > MostBits)
            throw new LimitException($"a number passed the limit of {MostBits} bits");
    }

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Of(1);

    public ImmutableArray<Term> Terms => ImmutableCollectionsMarshal.AsImmutableArray(terms);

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

    public static Polynomial operator *(Polynomial a, Rational factor) => a.Times(default, factor);

    public static Polynomial operator +(Polynomial a, Polynomial b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : Merge(a.terms, b.terms);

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

    public int Degree(int unknown)
    {
        if (!Has(unknown))
            return 0;
        var degree = 0;
        foreach (var term in terms)
            degree = Math.Max(degree, term.Monomial[unknown]);
        return degree;
    }

    /// <summary>2 if the unknown has only even powers, so that its square can be taken as the unknown; otherwise 1.</summary>
    public int Stride(int unknown) => Array.TrueForAll(terms, term => term.Monomial[unknown] % 2 == 0) ? 2 : 1;

    /// <summary>The coefficients of 1, x, x², ... for x = unknown^stride.</summary>
    public Polynomial[] Coefficients(int unknown, int stride = 1)
    {
        if (!Has(unknown))
            return [this];

        // Count the terms of each coefficient, then fill each from its end.
        Span<int> counts = stackalloc int[Degree(unknown) / stride + 1];
        counts.Clear();
        foreach (var term in terms)
            counts[term.Monomial[unknown] / stride]++;
        var parts = new Term[counts.Length][];
        for (var i = Count - 1; i >= 0; i--)
        {
            var power = terms[i].Monomial[unknown];
            var part = parts[power / stride] ??= new Term[counts[power / stride]];
            part[--counts[power / stride]] = (terms[i].Monomial / Monomial.Of(unknown, power), terms[i].Coefficient);
        }

        return Array.ConvertAll(parts, part => part is null ? Zero : new Polynomial(part));
    }

    /// <summary>Σ cᵢ·aboveⁱ·belowⁿ⁻ⁱ: the value at above/below, times belowⁿ.</summary>
    public static Polynomial Homogeneous(Polynomial[] coefficients, Polynomial above, Polynomial below)
    {
        var sum = coefficients[^1];
        var scale = One;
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
        if (divisor.terms is [var single])
            return Over(single.Monomial, single.Coefficient);
        List<Term> quotient = [];
        var rest = this;
        while (!rest.IsZero)
        {
            if (!divisor.terms[0].Monomial.Divides(rest.terms[0].Monomial) || quotient.Count > 4 * Count + 50)
                return default;
            var monomial = rest.terms[0].Monomial / divisor.terms[0].Monomial;
            var coefficient = rest.Lead / divisor.Lead;
            quotient.Add((monomial, coefficient));
            rest += divisor.Times(monomial, -coefficient);
        }

        return new Polynomial([.. quotient]);
    }

    /// <summary>Its value in doubles, and what that would be if no terms cancelled.</summary>
    public (double Value, double Size) At(double[] point) => (inDoubles ??= new FloatingPolynomial(terms)).At(point);

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other) || (Unknowns == other?.Unknowns && terms.AsSpan().SequenceEqual(other.terms));

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash ??= terms.Aggregate(0, (sum, term) => HashCode.Combine(sum, term.Monomial, term.Coefficient));

    private Polynomial Times(Monomial monomial, Rational factor)
    {
        if (factor.Sign == 0)
            return Zero;
        if (monomial.Unknowns == 0 && factor == 1)
            return this;
        var product = new Term[Count];
        for (var i = 0; i < product.Length; i++)
            product[i] = (terms[i].Monomial * monomial, terms[i].Coefficient * factor);
        return new Polynomial(product);
    }

    /// <summary>The sum is gathered in a borrowed array, since its length is not known until like terms have met.</summary>
    private static Polynomial Merge(ReadOnlySpan<Term> a, ReadOnlySpan<Term> b)
    {
        var sum = ArrayPool<Term>.Shared.Rent(a.Length + b.Length);
        var i = 0;
        var j = 0;
        var count = 0;
        while (i < a.Length || j < b.Length)
        {
            var order =
                i == a.Length ? -1
                : j == b.Length ? 1
                : a[i].Monomial.CompareTo(b[j].Monomial);
            var term =
                order > 0 ? a[i++]
                : order < 0 ? b[j++]
                : (a[i].Monomial, Coefficient: a[i++].Coefficient + b[j++].Coefficient);
            if (term.Coefficient.Sign != 0)
                sum[count++] = term;
        }

        var merged = sum[..count];
        ArrayPool<Term>.Shared.Return(sum);
        return new Polynomial(merged);
    }

    /// <summary>Division by one term goes term by term, where long division would take time in the square of their count.</summary>
    private Option<Polynomial> Over(Monomial monomial, Rational coefficient)
    {
        if (monomial.Unknowns == 0)
            return this * (1 / coefficient);
        if (!Array.TrueForAll(terms, term => monomial.Divides(term.Monomial)))
            return default;
        var inverse = 1 / coefficient;
        return new Polynomial(Array.ConvertAll(terms, term => (term.Monomial / monomial, term.Coefficient * inverse)));
    }
}
