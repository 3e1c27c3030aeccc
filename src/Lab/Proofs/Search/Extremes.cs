using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using LanguageExt;
using static LanguageExt.Prelude;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Guesses the supremum of a quantity over a step, as a formula in the parameters. From a sample near the top, it moves one unknown at a
/// time to an edge, to infinity or to a stationary point, until only parameters are left. A guess is worth nothing until it is proved.
/// </summary>
internal sealed class Extremes
{
    private const int Beam = 8;
    private const int MostSize = 150;

    private readonly Seq<(Case Case, Quotient Value)> cases;
    private readonly Unknowns unknowns;
    private readonly Func<int, bool> isFixed;

    private Extremes(Seq<(Case, Quotient)> cases, Unknowns unknowns, Theorem theorem)
    {
        this.cases = cases;
        this.unknowns = unknowns;
        isFixed = x => Reading.IsFixed(unknowns[x], theorem);
    }

    /// <summary>None if the quantity is not defined at every step.</summary>
    public static Option<Extremes> Of(string quantity, Theorem theorem, Seq<string> invariants, Coordinates coordinates, Effort effort)
    {
        var term = Parser.Parse(quantity);
        var deduction = new Deduction(
            theorem,
            Obligation.OfStep(theorem, [.. invariants], term.Join(Op.LessOrEqual, Trees.Zero)),
            coordinates,
            effort
        );
        return deduction.ValuesOf(term).Map(cases => new Extremes(cases, deduction.Root.Unknowns, theorem));
    }

    public Unknowns Unknowns => unknowns;

    /// <summary>The upper bounds that no sample passes, least first, from those found and those offered.</summary>
    public Seq<Quotient> UpperBounds(params Rational[] offered)
    {
        var found = cases
            .Bind(each => toSeq(each.Case.Samples.Climb(each.Value.At).Take(2).SelectMany(top => Ascend(each.Case, each.Value, top))))
            .Strict();
        var points = cases
            .Bind(each => toSeq(each.Case.Samples.Points.Select(point => (Point: point, Height: each.Value.At(point)))))
            .Strict();
        bool IsAbove(Quotient bound) => points.ForAll(p => !(bound.At(p.Point) < p.Height - 1e-6 * (1 + Math.Abs(p.Height))));
        var bounds = found
            .AsEnumerable()
            .Concat(offered.Select(number => new Quotient(Polynomial.Of(number))))
            .DistinctBy(Key)
            .Where(IsAbove);
        return toSeq(
                bounds
                    .OrderBy(bound => Math.Round(points.Take(40).Sum(p => PortableMath.Asinh(bound.At(p.Point))), 6))
                    .ThenBy(bound => bound.Count)
            )
            .Strict();
    }

    public string Write(Quotient value) => Notation.Plain.Write(unknowns.Write(value));

    private static (Polynomial, Polynomial) Key(Quotient q) => (q.Above, q.Denominator);

    /// <summary>The value at x^stride = above/below. None at a pole.</summary>
    private static Option<Quotient> At(
        Quotient q,
        int x,
        int stride,
        Polynomial above,
        Polynomial below,
        Func<Polynomial, Polynomial> reduce
    )
    {
        Polynomial[] top = q.Above.Coefficients(x, stride);
        var parts = q.Below.Map(factor => factor.Coefficients(x, stride)).Strict();
        var excess = parts.Sum(part => part.Length - 1) - (top.Length - 1);
        if (below.IsZero && excess != 0)
            return excess > 0 ? new Quotient(Polynomial.Zero) : None;
        return parts
            .Map(part => Polynomial.Homogeneous(part, above, below))
            .Add(below.Power(Math.Max(0, -excess)))
            .Fold(
                Some(new Quotient(reduce(Polynomial.Homogeneous(top, above, below) * below.Power(Math.Max(0, excess))))),
                (value, factor) => from before in value from inverse in new Quotient(reduce(factor)).Inverse() select before * inverse
            );
    }

    private List<Quotient> Ascend(Case here, Quotient start, double[] top)
    {
        List<Quotient> ends = [];
        var floor = start.At(top) - 1e-7 * (1 + Math.Abs(start.At(top)));
        List<(Quotient Value, uint Removed)> beam = [(start, 0)];
        while (beam.Count > 0 && !here.Effort.IsSpent)
        {
            bool IsDone(Quotient q) => Monomial.Each(q.Unknowns).All(isFixed);
            ends.AddRange(beam.Select(state => state.Value).Where(IsDone));
            var next = (
                from state in beam
                from x in Monomial.Each(state.Value.Unknowns)
                where !isFixed(x)
                from moved in Moves(here, state.Value, x, state.Removed)
                where moved.Count <= MostSize && moved.At(top) >= floor
                select (Value: moved, Removed: state.Removed | 1u << x)
            )
                .DistinctBy(state => Key(state.Value))
                .ToList();
            var open = next.Where(state => !IsDone(state.Value)).ToList();
            beam =
            [
                .. next.Where(state => IsDone(state.Value)),
                .. open.OrderBy(state => state.Value.At(top)).Take(Beam / 2).Union(open.OrderBy(state => state.Value.Count).Take(Beam / 2)),
            ];
        }

        return ends;
    }

    private static IEnumerable<Quotient> Moves(Case here, Quotient q, int x, uint removed)
    {
        here.Effort.Spend(20 * q.Count);
        var stride = q.Below.Fold(q.Above.Stride(x), (least, factor) => Math.Min(least, factor.Stride(x)));
        var slope = q.Above.Derivative(x) * q.Denominator - q.Above * q.Denominator.Derivative(x);
        var edges = here.Sides(x)
            .Select(side => side.Bound.Value)
            .Concat(slope.IsZero || slope.Count > MostSize ? [] : here.Factors(slope).Map(f => f.Factor))
            .Where(edge =>
                edge.Has(x)
                && (edge.Unknowns & removed) == 0
                && edge.Count <= 12
                && (edge.Degree(x) == 1 || (edge.Degree(x) == stride && edge.Stride(x) == 2))
            );
        return edges
            .Select(edge => edge.Coefficients(x, edge.Degree(x)) is var c ? At(q, x, edge.Degree(x), -c[0], c[1], here.Normal) : None)
            .Append(At(q, x, 1, Polynomial.One, Polynomial.Zero, here.Normal))
            .Somes()
            .Where(moved => (moved.Unknowns & (removed | 1u << x)) == 0);
    }
}
