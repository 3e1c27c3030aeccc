using CgFunctional.Lab.Proofs.Algebra;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Lab.Proofs.Search;

/// <summary>
/// Finds an estimate. Bounds between products are linear in their logarithms, so a linear program finds those. Where it cannot, a sum or a
/// choice among the factors is taken apart.
/// </summary>
internal sealed class EstimateSearch(EstimateChecker checker, Func<Premise, double> cost, Effort effort)
{
    private const int MostTerms = 1500;

    private readonly Dictionary<string, Estimate?> found = [];
    private readonly Dictionary<string, List<Inequality>> evident = [];
    private readonly Dictionary<string, bool> isFixed = [];

    public Estimate? Find(Magnitude term)
    {
        if (found.TryGetValue($"{term}", out var known))
            return known;
        if (found.Count > MostTerms)
            throw new LimitException($"an estimate has more than the limit of {MostTerms:N0} terms");
        effort.Spend(50);
        found[$"{term}"] = null;
        return found[$"{term}"] = term.IsZero ? new Estimate() : Multiplied(term) ?? Split(term);
    }

    /// <summary>The longest factor is taken apart first, and the others only if that fails.</summary>
    private Estimate? Split(Magnitude term) =>
        (
            from factor in term
                .Factors.Where(factor => !IsFixed(factor.Key, factor.Value.Atom))
                .OrderByDescending(factor => factor.Key.Length)
            from way in checker.Orders.Splits(term, factor.Key).Index()
            let parts = way.Item.Select(Find).TakeWhile(part => part is not null).OfType<Estimate>().ToList()
            where parts.Count == way.Item.Length
            select new Estimate(factor.Key, way.Index, [.. parts])
        ).FirstOrDefault();

    private bool IsFixed(string key, Formulas.Syntax atom) =>
        isFixed.TryGetValue(key, out var known) ? known : isFixed[key] = checker.Orders.IsFixed(atom);

    private Estimate? Multiplied(Magnitude term)
    {
        var facts = Usable(term, _ => true);
        if (facts.FindIndex(fact => fact.Large.IsZero) is var last and >= 0 && facts[last].Small.Factors.Keys.Any(term.Factors.ContainsKey))
            return new Estimate(By: [new Use(facts[last].Text)]) is var zero && checker.Check(zero, term) is not null ? zero : null;
        facts.RemoveAll(fact => fact.Large.IsZero);
        List<Magnitude> ratios = [.. facts.Select(fact => fact.Small / fact.Large)];
        foreach (var (index, target) in checker.Targets.Index())
        {
            var rest = term / target;
            List<string> atoms =
            [
                .. ratios.Append(rest).SelectMany(m => m.Factors).Where(f => !IsFixed(f.Key, f.Value.Atom)).Select(f => f.Key).Distinct(),
            ];
            double[] Powers(Magnitude m) =>
                [.. atoms.Select(atom => m.Factors.TryGetValue(atom, out var factor) ? factor.Power.ToDouble() : 0)];
            if (
                Simplex.Cheapest(
                    [.. ratios.Select(Powers)],
                    [
                        .. facts.Select(fact =>
                            cost(fact.Source) * Math.Max(1, Powers(fact.Small).Sum(Math.Abs)) + 0.1 * Powers(fact.Large).Sum(Math.Abs)
                        ),
                    ],
                    Powers(rest)
                )
                is not { } weights
            )
            {
                continue;
            }

            var powers = facts
                .Zip(weights)
                .Where(pair => pair.Item2 > 0)
                .ToDictionary(pair => pair.Item1.Text, pair => Fraction(pair.Item2));
            var estimate = new Estimate(
                Target: index,
                By: [.. Usable(term, fact => powers.ContainsKey(fact.Text)).Select(fact => new Use(fact.Text, powers[fact.Text]))]
            );
            if (checker.Check(estimate, term) is not null)
                return estimate;
        }

        return null;
    }

    /// <summary>The wanted inequalities, in an order in which each can be used.</summary>
    private List<Inequality> Usable(Magnitude term, Func<Inequality, bool> isWanted)
    {
        var nonzero = term.Factors.ToDictionary(f => f.Key, f => f.Value.Atom);
        var usable = new List<Inequality>();
        var seen = new HashSet<string>();
        var count = -1;
        while (count < usable.Count)
        {
            count = usable.Count;
            var own = nonzero.SelectMany(atom =>
                evident.TryGetValue(atom.Key, out var known) ? known : evident[atom.Key] = [.. checker.Orders.Evident(atom.Value)]
            );
            foreach (
                var fact in checker
                    .Facts.Concat(own.ToList())
                    .Where(fact => isWanted(fact) && !seen.Contains(fact.Text) && checker.CanUse(fact, nonzero.Keys))
            )
            {
                seen.Add(fact.Text);
                usable.Add(fact);
                foreach (var (key, (atom, _)) in fact.Small.Factors.Concat(fact.Large.Factors))
                    nonzero[key] = atom;
            }
        }

        return usable;
    }

    private static string Fraction(double weight) => $"{new Rational((long)Math.Round(weight * 5040), 5040)}";
}
