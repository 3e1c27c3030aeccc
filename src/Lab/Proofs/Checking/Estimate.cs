using System.Collections.Immutable;
using CgFunctional.Lab.Proofs.Logic;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Checking;

/// <summary>An inequality between magnitudes, raised to a positive power.</summary>
internal sealed record Use(string Fact, string Power = "1");

/// <summary>
/// Bounds a term. Either it takes a factor apart in one of the ways of <see cref="Orders.Splits"/> and bounds each part, or it multiplies
/// known inequalities so that only one of the goal's targets and a constant are left.
/// </summary>
internal sealed record Estimate(
    string? Split = null,
    int Way = 0,
    ImmutableArray<Estimate>? Parts = null,
    int Target = 0,
    ImmutableArray<Use>? By = null
);

/// <summary>Term ≤ Constant × Target, by some inequalities.</summary>
internal sealed record TermBound(Magnitude Term, Magnitude Constant, Magnitude Target, ImmutableArray<Inequality> By);

/// <summary>Verifies the estimates of one goal of a theorem of convergence.</summary>
internal sealed class EstimateChecker(Orders orders, IEnumerable<Inequality> suppositions, Goal goal)
{
    public Orders Orders => orders;

    public ImmutableArray<Inequality> Facts { get; } = [.. orders.Facts, .. suppositions];

    public Magnitude Term { get; } = orders.Size(goal.Term);

    public ImmutableArray<Magnitude> Targets { get; } = [.. goal.Targets.Select(orders.Size)];

    public static EstimateChecker For(Theorem theorem, Convergence pattern, IEnumerable<string> proved, Goal goal, Action spend)
    {
        var orders = new Orders(theorem, Convergence.Facts(theorem, proved, goal.Role), spend);
        return new(orders, pattern.Suppositions(orders), goal);
    }

    /// <summary>The terms that add up to the goal's or more, each with its bound; null if the estimate is wrong.</summary>
    public List<TermBound>? Check(Estimate estimate, Magnitude term)
    {
        if (estimate.Split is not { } factor)
            return Leaf(estimate, term) is { } bound ? [bound] : null;
        ImmutableArray<Estimate> ofParts = estimate.Parts ?? [];
        if (
            !term.Factors.ContainsKey(factor)
            || orders.Splits(term, factor).ElementAtOrDefault(estimate.Way) is not { } parts
            || parts.Length != ofParts.Length
        )
        {
            return null;
        }

        var bounds = parts.Zip(ofParts, (part, own) => Check(own, part)).ToList();
        return bounds.Contains(null) ? null : [.. bounds.SelectMany(some => some ?? [])];
    }

    /// <summary>
    /// An inequality can be multiplied in once its small side is known not to be zero, and then its large side is not either.
    /// </summary>
    public bool CanUse(Inequality fact, ICollection<string> nonzero) =>
        fact.Small.Factors.All(f => f.Value.Power.Sign < 0 || nonzero.Contains(f.Key) || !orders.SignsOf(f.Value.Atom).HasFlag(Signs.Zero));

    /// <summary>
    /// A term that is zero, or that lies in a branch which is not taken, needs no bound. So its own factors are not zero.
    /// </summary>
    private TermBound? Leaf(Estimate estimate, Magnitude term)
    {
        if (Targets.ElementAtOrDefault(estimate.Target) is not { } target)
            return null;
        var nonzero = term.Factors.ToDictionary(f => f.Key, f => f.Value.Atom);
        var rest = term / target;
        var used = new List<Inequality>();
        foreach (var use in estimate.By ?? [])
        {
            var fact = Facts.Concat(nonzero.Values.SelectMany(orders.Evident)).FirstOrDefault(known => known.Text == use.Fact);
            if (
                fact is null
                || !CanUse(fact, nonzero.Keys)
                || use.Power.Length > 9
                || ERational.FromString(use.Power) is not { IsFinite: true, Sign: > 0 } power
            )
            {
                return null;
            }

            foreach (var (key, (atom, _)) in fact.Small.Factors.Concat(fact.Large.Factors))
                nonzero[key] = atom;
            rest *= (fact.Large / fact.Small).Raised(power);
            used.Add(fact);
        }

        return nonzero.TryGetValue("0", out var zero) ? new(term, Magnitude.Of(zero), target, [.. used])
            : rest.Factors.Values.All(factor => orders.IsFixed(factor.Atom)) && !target.IsZero ? new(term, rest, target, [.. used])
            : null;
    }
}
