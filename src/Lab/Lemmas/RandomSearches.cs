using System.Collections.Immutable;
using CgFunctional.Pure;
using CgFunctional.Pure.Minimizing;
using FsCheck;
using FsCheck.Fluent;
using SearchKind = CgFunctional.Lab.MethodParts.SearchKind;

namespace CgFunctional.Lab;

/// <summary>FsCheck generators of line searches, with any constants 0 &lt; c1 &lt; c2, which shrink to round numbers.</summary>
public static class RandomSearches
{
    private static readonly ImmutableArray<SearchKind> Kinds = MethodParts.Searches.RemoveAll(kind => kind.Usual is AdaptiveSearch);

    /// <summary>The Wolfe search, with c2 below a limit of at most 1.</summary>
    public static Arbitrary<LineSearch> Wolfe(double c2Below = 1) => Of([KindOf(LineSearch.Wolfe())], c1Below: 1, c2Below);

    /// <summary>The strong Wolfe search, with c2 below a limit of at most 1.</summary>
    public static Arbitrary<LineSearch> StrongWolfe(double c2Below = 1) => Of([KindOf(LineSearch.StrongWolfe())], c1Below: 1, c2Below);

    /// <summary>Every search but the adaptive one, for a lemma that claims to need none. c1 is below 1/2, as some require.</summary>
    public static Arbitrary<LineSearch> Any() => Of(Kinds, c1Below: 0.5, c2Below: 1);

    private static SearchKind KindOf(LineSearch search) => Kinds.Single(kind => kind.Usual.Name == search.Name);

    private static Arbitrary<LineSearch> Of(ImmutableArray<SearchKind> kinds, double c1Below, double c2Below)
    {
        Require.That(c2Below is > 0 and <= 1, $"The limit on c2 must be above 0 and at most 1, but is {c2Below}.", nameof(c2Below));
        var generator =
            from kind in Gen.Elements(kinds.AsEnumerable())
            from c2 in RandomConstants.Between(0, c2Below).Generator
            from c1 in RandomConstants.Between(0, Math.Min(c1Below, c2)).Generator
            select kind.Create(c1, c2, kind.Usual.C3);

        IEnumerable<LineSearch> Shrink(LineSearch search) =>
            from simpler in Simpler(kinds, search)
            where 0 < simpler.C1 && simpler.C1 < Math.Min(c1Below, simpler.C2) && simpler.C2 < c2Below
            select simpler.Kind.Create(simpler.C1, simpler.C2, simpler.Kind.Usual.C3);

        return Arb.From(generator, Shrink);
    }

    /// <summary>An earlier kind of search, or this kind with one of the constants that it has made simpler.</summary>
    private static IEnumerable<(SearchKind Kind, double C1, double C2)> Simpler(ImmutableArray<SearchKind> kinds, LineSearch search)
    {
        var own = KindOf(search);
        foreach (var earlier in kinds.TakeWhile(kind => kind != own))
            yield return (earlier, earlier.Usual.C1, earlier.Usual.C2);
        foreach (var c1 in own.Constants >= 1 ? RandomConstants.Simpler(search.C1) : [])
            yield return (own, c1, search.C2);
        foreach (var c2 in own.Constants >= 2 ? RandomConstants.Simpler(search.C2) : [])
            yield return (own, search.C1, c2);
    }
}
