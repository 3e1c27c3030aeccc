using System.Collections.Immutable;
using CgFunctional.Pure;

namespace CgFunctional.Lab.Lemmas;

/// <summary>
/// The direction that the solver chose at a state. A rule may be any code, so its error is measured and not derived: each number that
/// the rule reads is moved up and down by the allowance, and the solver is asked again.
/// </summary>
internal sealed record NewDirection(Rounded Beta, RoundedVector Vector)
{
    private static readonly ImmutableArray<Func<Products, double, Products>> Nudges =
    [
        (p, by) => p with { GG = p.GG + by * p.GG },
        (p, by) => p with { GG0 = p.GG0 + by * Lengths(p.GG, p.G0G0) },
        (p, by) => p with { GD = p.GD + by * Lengths(p.GG, p.DD) },
        (p, by) => p with { GY = p.GY + by * Lengths(p.GG, p.YY) },
        (p, by) => p with { G0G0 = p.G0G0 + by * p.G0G0 },
        (p, by) => p with { G0D = p.G0D + by * Lengths(p.G0G0, p.DD) },
        (p, by) => p with { G0Y = p.G0Y + by * Lengths(p.G0G0, p.YY) },
        (p, by) => p with { DD = p.DD + by * p.DD },
        (p, by) => p with { DY = p.DY + by * Lengths(p.DD, p.YY) },
        (p, by) => p with { YY = p.YY + by * p.YY },
        (p, by) => p with { Alpha = p.Alpha + by * p.Alpha },
        (p, by) => p with { F = p.F + by * p.F },
        (p, by) => p with { F0 = p.F0 + by * p.F0 },
    ];

    /// <summary>
    /// The direction that led from <paramref name="state"/> to <paramref name="next"/>. If the run ended instead, it is the one that the
    /// solver would search along: a lemma of descent fails just there.
    /// </summary>
    /// <returns>Null where rounding alone may have left the rule without a value, as when it takes a denominator to zero.</returns>
    public static NewDirection? At(Method method, Objective objective, State state, State? next)
    {
        Chosen After(Products seen)
        {
            var (beta, d) = Solver.DirectionAt(method, objective, state, seen);
            return new Chosen(beta, d);
        }

        var usual = After(state.Products);
        var nudged = Nudges
            .Select(nudge => (Up: After(nudge(state.Products, Rounded.Allowance)), Down: After(nudge(state.Products, -Rounded.Allowance))))
            .ToList();
        if (!usual.IsFinite && nudged.Exists(pair => pair.Up.IsFinite || pair.Down.IsFinite))
            return null;

        double Spread(Func<Chosen, double> distance) => nudged.Sum(pair => Math.Max(distance(pair.Up), distance(pair.Down)));
        var taken = next is null ? usual : new Chosen(next.Report.Beta, next.Direction);
        var betaError = Rounded.Allowance * Math.Abs(taken.Beta) + Spread(other => Math.Abs(other.Beta - usual.Beta));

        // −g and β·d may cancel, and leave a direction that is short beside the error of either.
        var vectorError = Rounded.Allowance * Math.Sqrt(state.Products.GG) + Spread(other => Distance(other.D, usual.D));
        return new NewDirection(new Rounded(taken.Beta, betaError), new RoundedVector(taken.D, vectorError));
    }

    private static double Lengths(double squared, double otherSquared) => Math.Sqrt(squared) * Math.Sqrt(otherSquared);

    private static double Distance(ImmutableArray<double> a, ImmutableArray<double> b)
    {
        var squared = 0.0;
        for (var i = 0; i < a.Length; i++)
            squared += (a[i] - b[i]) * (a[i] - b[i]);
        return Math.Sqrt(squared);
    }

    private readonly record struct Chosen(double Beta, ImmutableArray<double> D)
    {
        public bool IsFinite => D.All(double.IsFinite);
    }
}
