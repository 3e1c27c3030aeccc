namespace CgFunctional.Tests.Properties.Lemmas;

/// <summary>Every value on the way from a drawn one to the simplest meets the hypothesis, and the way ends.</summary>
public class GeneratorProperties
{
    [Property]
    public Property A_constant_stays_above_its_limit() => AlwaysUntil(RandomConstants.Above(2), value => value > 2, "3");

    [Property]
    public Property A_constant_stays_between_its_limits() =>
        AlwaysUntil(RandomConstants.Between(0, 1), value => value is > 0 and < 1, "0.1");

    [Property]
    public Property A_search_keeps_its_kind_and_its_limit_on_c2() =>
        AlwaysUntil(RandomSearches.StrongWolfe(c2Below: 0.5), search => search is { Name: "strong-wolfe", C2: < 0.5 }, "strong-wolfe");

    [Property]
    public Property Any_search_shrinks_to_Wolfe() => AlwaysUntil(RandomSearches.Any(), search => search.Name != "adaptive", "wolfe");

    [Property(MaxTest = 20)]
    public Property A_quadratic_stays_a_convex_quadratic() =>
        AlwaysUntil(RandomFunctions.Quadratics(), f => f.IsConvex && f.Ridges.IsEmpty, "(x[1]^2)/2 from (1)");

    [Fact]
    public void An_empty_range_is_refused()
    {
        Assert.Throws<ArgumentException>(() => RandomConstants.Between(1, 1));
        Assert.Throws<ArgumentException>(() => RandomConstants.Above(double.NaN));
        Assert.Throws<ArgumentException>(() => RandomSearches.Wolfe(c2Below: 1.5));
    }

    /// <summary>Follows the last shrink each time, which is the longest way down.</summary>
    private static Property AlwaysUntil<T>(Arbitrary<T> values, Func<T, bool> isAllowed, string simplest) => Prop.ForAll(values, value =>
        {
            Assert.True(isAllowed(value));
            while (values.Shrinker(value).ToList() is [.., var last] simpler)
            {
                Assert.All(simpler, each => Assert.True(isAllowed(each)));
                value = last;
            }

            Assert.StartsWith(simplest, FormattableString.Invariant($"{value}"), StringComparison.Ordinal);
        });
}
