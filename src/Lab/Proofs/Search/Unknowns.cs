using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Which of g0 and y is taken as basic. The other's products follow, and a proof is shortest in the one that its rule uses.
/// </summary>
internal enum Coordinates
{
    G0,
    Y,
}

/// <summary>The unknowns of one obligation, numbered as they are met, and the way from polynomials in them back to formulas.</summary>
internal sealed class Unknowns(Coordinates coordinates)
{
    private readonly List<(string Name, Syntax Written, Syntax? Square)> all = [];
    private readonly List<(int Unknown, Polynomial Square)> roots = [];

    /// <summary>Each root with its square, which has only earlier unknowns.</summary>
    public IReadOnlyList<(int Unknown, Polynomial Square)> Roots => roots;

    /// <summary>A bit for each length of a basic vector. These are free, and their squares stand for the products.</summary>
    public uint Lengths { get; private set; }

    public Syntax this[int unknown] => all[unknown].Written;

    public Polynomial Of(Unknown unknown) =>
        (coordinates, unknown.Name) switch
        {
            (Coordinates.Y, "dot(g,g0)") => Square("g") - Named("dot(g,y)"),
            (Coordinates.Y, "dot(g0,d)") => Named("dot(g,d)") - Named("dot(d,y)"),
            (Coordinates.Y, "dot(g0,g0)") => Square("g") - Named("dot(g,y)") * 2 + Square("y"),
            _ => unknown.SquareOf is { } vector ? Square(vector) : Named(unknown.Name),
        };

    public int AddRoot(Syntax written, Polynomial square)
    {
        roots.Add((Index($"root {roots.Count}", () => (written, null)), square));
        return roots[^1].Unknown;
    }

    /// <summary>With no root to a power above 1.</summary>
    public Polynomial Reduce(Polynomial p)
    {
        for (var i = roots.Count - 1; i >= 0; i--)
            p = p.ReduceSquares(roots[i].Unknown, roots[i].Square);
        return p;
    }

    /// <summary>The positive terms come first.</summary>
    public Syntax Write(Polynomial p) =>
        p.Terms.OrderBy(term => term.Coefficient.Sign < 0)
            .Aggregate<(Monomial Monomial, Rational Coefficient), Syntax?>(null, (sum, term) =>
                (sum, term.Coefficient.Sign > 0, Write(term.Monomial, term.Coefficient * term.Coefficient.Sign)) switch
                {
                    (null, var isPositive, var first) => isPositive ? first : first.Negative(),
                    var (before, isPositive, next) => before.Join(isPositive ? Op.Add : Op.Subtract, next),
                }
            )
        ?? Zero;

    public Syntax Write(Quotient q)
    {
        if (q.Below.IsEmpty)
            return Write(q.Above);

        // A denominator reads best with its constant term positive, as in 1 - c2.
        var sign = q.Denominator.Terms[^1].Coefficient.Sign;
        var whole = new Rational(q.Above.Content.Denominator, 1) * sign;
        return Write(q.Above * whole).Join(Op.Divide, Write(q.Denominator * whole));
    }

    private static Syntax Raise(Syntax x, int power) => power == 1 ? x : x.Join(Op.Power, new NumberSyntax(0, power));

    private Syntax Write(Monomial monomial, Rational size)
    {
        IEnumerable<Syntax> Factors(int x) =>
            all[x].Square is { } square && monomial[x] % 2 == 0 ? [Raise(square, monomial[x] / 2)] : [Raise(this[x], monomial[x])];
        var factors = Monomial
            .Each(monomial.Unknowns)
            .OrderBy(x => this[x] is CallSyntax)
            .ThenBy(x => all[x].Name.Length)
            .SelectMany(Factors);
        return (size == 1 && monomial.Unknowns != 0 ? factors : factors.Prepend(Parser.Parse($"{size}"))).Aggregate(
            (a, b) => a.Join(Op.Multiply, b)
        );
    }

    private Polynomial Named(string name) => Polynomial.Unknown(Index(name, () => (Parser.Parse(name), null)));

    private Polynomial Square(string vector)
    {
        var length = Index($"norm({vector})", () => (Parser.Parse($"norm({vector})"), Parser.Parse($"dot({vector},{vector})")));
        Lengths |= 1u << length;
        return Polynomial.Unknown(length, 2);
    }

    private int Index(string name, Func<(Syntax Written, Syntax? Square)> describe)
    {
        if (all.FindIndex(unknown => unknown.Name == name) is var known and >= 0)
            return known;
        if (all.Count == Monomial.MostUnknowns)
            throw new LimitException($"the step has more than the limit of {Monomial.MostUnknowns} unknowns");
        var (written, square) = describe();
        all.Add((name, written, square));
        return all.Count - 1;
    }
}
