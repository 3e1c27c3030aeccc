using CgFunctional.Lab.Functions;
using CgFunctional.Lab.Proofs.Algebra;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Points, in doubles, that meet a case's facts, many of them near its edges. They steer the search away from what is false, and
/// nothing that is proved rests on them.
/// </summary>
internal sealed class Samples
{
    private const int Wanted = 160;
    private const int Starts = 40;
    private const int RepairMoves = 300;
    private const int MovesBetween = 12;

    private readonly Polynomial[] constraints;
    private readonly (int Unknown, Polynomial Value)[] solved;
    private readonly Unknowns unknowns;
    private readonly Random random;
    private readonly int[] free;
    private readonly Polynomial[][] touched = new Polynomial[Monomial.MostUnknowns][];
    private readonly Dictionary<(Polynomial, int), Polynomial[]> sections = [];
    private readonly Dictionary<Polynomial, int[]> movers = [];
    private readonly List<double[]> points;
    private int rootsKnown;

    /// <summary>Keeps those of the <paramref name="earlier"/> points that still fit, and adds to them.</summary>
    public Samples(IEnumerable<Polynomial> constraints, IEnumerable<(int, Polynomial)> solved, Unknowns unknowns, Samples? earlier)
    {
        this.constraints = [.. constraints];
        this.solved = [.. solved];
        this.unknowns = unknowns;
        random = new Random(1);
        var dependent = this.solved.Concat(unknowns.Roots).ToList();
        free =
        [
            .. Monomial
                .Each(this.constraints.Concat(dependent.Select(d => d.Item2)).Aggregate(0u, (all, p) => all | p.Unknowns))
                .Except(dependent.Select(d => d.Item1)),
        ];
        foreach (var x in Enumerable.Range(0, Monomial.MostUnknowns))
        {
            var moved = dependent.Aggregate(1u << x, (bits, d) => (d.Item2.Unknowns & bits) != 0 ? bits | 1u << d.Item1 : bits);
            touched[x] = [.. this.constraints.Where(c => (c.Unknowns & moved) != 0)];
        }

        points =
        [
            .. (earlier?.points ?? []).Select(point => Complete([.. point])).Where(point => Violations(this.constraints, point, 0) == 0),
        ];
        for (var (start, misses) = (0, 0); start < Starts && points.Count < Wanted && (misses < 12 || points.Count > 0); start++)
        {
            var point = Repair(earlier is { points: [_, ..] } && start % 2 == 0 ? [.. random.Pick(earlier.points)] : Draw());
            misses += point is null ? 1 : 0;
            for (var i = 0; point is not null && i < Wanted / Starts; i++)
                points.Add(point = Wander(point, MovesBetween));
        }

        while (points.Count is > 0 and < Wanted)
            points.Add(Wander(random.Pick(points), MovesBetween));
    }

    public IReadOnlyList<double[]> Points
    {
        get
        {
            for (; rootsKnown < unknowns.Roots.Count; rootsKnown = unknowns.Roots.Count)
                points.ForEach(point => Complete(point));
            return points;
        }
    }

    /// <summary>Whether it is clearly negative at no point.</summary>
    public bool Allow(Polynomial p) => Counterexample(p) is null;

    /// <summary>A point where it is clearly negative. That point is tried first the next time.</summary>
    public double[]? Counterexample(Polynomial p)
    {
        for (var i = 0; i < Points.Count; i++)
        {
            if (p.At(points[i]) is var (value, size) && value < -1e-11 * size)
            {
                (points[i], points[i / 4]) = (points[i / 4], points[i]);
                return points[i / 4];
            }
        }

        return null;
    }

    /// <summary>The share of points at which it is not negative.</summary>
    public double Share(Polynomial p) => Points.Count(point => p.At(point).Value >= 0) / Math.Max(1.0, points.Count);

    /// <summary>Climbs from the highest points, and keeps where it ends. The highest come first.</summary>
    public List<double[]> Climb(Func<double[], double> height, int climbers = 4, int moves = 600)
    {
        var ends = Points
            .Where(point => !double.IsNaN(height(point)))
            .OrderByDescending(height)
            .Take(climbers)
            .Select(start =>
                Enumerable
                    .Range(0, moves)
                    .Aggregate(start, (best, i) => Wander(best, 1 + i % 3) is var next && height(next) >= height(best) ? next : best)
            );
        List<double[]> found = [.. ends.OrderByDescending(height)];
        points.InsertRange(0, found);
        return found;
    }

    /// <summary>The count, which stops once it is known to be above <paramref name="allowed"/>.</summary>
    private static int Violations(Polynomial[] among, double[] point, int allowed = int.MaxValue)
    {
        var count = 0;
        for (var i = 0; i < among.Length && count <= allowed; i++)
            count += IsMet(among[i], point) ? 0 : 1;
        return count;
    }

    private static bool IsMet(Polynomial constraint, double[] point)
    {
        var (value, size) = constraint.At(point);
        return value >= 1e-13 * size && size < 1e200;
    }

    private double Anywhere() => (random.Next(2) * 2 - 1) * PortableMath.Exp(random.Normal() * random.Pick([0.5, 1.5, 3]));

    private double[] Draw() =>
        Complete([
            .. Enumerable.Range(0, Monomial.MostUnknowns).Select(x => (unknowns.Lengths >> x & 1) != 0 ? Math.Abs(Anywhere()) : Anywhere()),
        ]);

    private double[] Complete(double[] point)
    {
        for (var i = solved.Length - 1; i >= 0; i--)
            point[solved[i].Unknown] = solved[i].Value.At(point).Value;
        for (var i = 0; i < unknowns.Roots.Count; i++)
            point[unknowns.Roots[i].Unknown] = Math.Sqrt(Math.Max(0, unknowns.Roots[i].Square.At(point).Value));
        return point;
    }

    /// <summary>Moves one unknown of a broken fact at a time, as WalkSAT does, until none is broken.</summary>
    private double[]? Repair(double[] point)
    {
        Complete(point);
        for (var move = 0; move < RepairMoves; move++)
        {
            if (Array.FindAll(constraints, c => !IsMet(c, point)) is not [_, ..] broken)
                return point;
            var target = random.Pick(broken);
            if (UnknownsThatMove(target) is not [_, ..] movable)
                return null;
            for (var attempt = 0; attempt < 3; attempt++)
                Try(point, random.Pick(movable), target, slack: random.Next(12) == 0 ? 1 : 0);
        }

        return null;
    }

    private int[] UnknownsThatMove(Polynomial constraint)
    {
        if (!movers.TryGetValue(constraint, out var found))
            movers[constraint] = found = Array.FindAll(free, x => touched[x].Contains(constraint));
        return found;
    }

    private double[] Wander(double[] start, int moves)
    {
        double[] point = [.. start];
        for (var move = 0; move < moves; move++)
        {
            var x = free.Length == 0 || random.Next(8) == 0 ? random.Next(Monomial.MostUnknowns) : random.Pick(free);
            Try(point, x, touched[x].Length > 0 && random.Next(2) == 0 ? random.Pick(touched[x]) : null, slack: 0, isFeasible: true);
        }

        return point;
    }

    private void Try(double[] point, int x, Polynomial? edge, int slack, bool isFeasible = false)
    {
        var old = point[x];
        var before = isFeasible ? 0 : Violations(touched[x], point);
        var proposal = edge is null ? double.NaN : Near(edge, x, point);
        point[x] =
            Math.Abs(proposal) is > 1e-9 and < 1e9 ? proposal
            : random.Next(3) > 0
            && old * PortableMath.Exp(random.Normal() * random.Pick([0.02, 0.3, 2])) is var scaled
            && Math.Abs(scaled) is > 1e-6 and < 1e6
                ? scaled
            : Anywhere();
        if (Violations(touched[x], Complete(point), before + slack) > before + slack)
        {
            point[x] = old;
            Complete(point);
        }
    }

    /// <summary>A value of x near one at which the edge is zero, if it is at most quadratic in x; otherwise NaN.</summary>
    private double Near(Polynomial edge, int x, double[] point)
    {
        if (!sections.TryGetValue((edge, x), out var section))
            sections[(edge, x)] = section = edge.Coefficients(x);
        if (section.Length is not (2 or 3))
            return double.NaN;
        double c = section[0].At(point).Value;
        double b = section[1].At(point).Value;
        double a = section.Length > 2 ? section[2].At(point).Value : 0;
        var root = a == 0 ? -c / b : (-b + (random.Next(2) * 2 - 1) * Math.Sqrt(b * b - 4 * a * c)) / (2 * a);
        var offset = random.Pick([1e-5, 1e-3, 0.1, 1, 1]) * random.NextDouble();
        return root == 0 ? offset * Anywhere() : root * (1 + (random.Next(2) * 2 - 1) * offset);
    }
}
