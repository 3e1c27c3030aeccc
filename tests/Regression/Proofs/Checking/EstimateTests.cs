using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

/// <summary>Estimates by orders of magnitude. alpha, f, f0 and k vary from step to step, and a, b and c are constants.</summary>
public class EstimateTests
{
    private const string AlphaBelowF = "|alpha|^1 <= |a|^1 |f|^1";
    private const string Facts = "alpha > 0; alpha <= a*f; abs(f0) <= b*alpha; abs(k) <= c*f0";

    [Fact]
    public void Known_inequalities_multiply_out_to_a_constant_times_the_target()
    {
        var estimate = new Estimate(Target: 1, By: [new("|f0|^1 <= |alpha|^1 |b|^1", "2"), new(AlphaBelowF, "2")]);
        var bound = Assert.Single(Check("f0^2", "1; f^2", estimate) ?? []);
        Assert.Equal(("|a|^2 |b|^2", "|f|^2", 2), ($"{bound.Constant}", $"{bound.Target}", bound.By.Length));
    }

    [Theory]
    [InlineData("alpha", "f", AlphaBelowF, "1", true)]
    [InlineData("alpha", "f", AlphaBelowF, "1000/1000", true)]
    [InlineData("alpha", "f", AlphaBelowF, "1.00000000", false)] // A long power could take long to read.
    [InlineData("alpha", "f", AlphaBelowF, "2", false)] // What is left is not constant.
    [InlineData("1/alpha", "1/f", AlphaBelowF, "-1", false)] // That would reverse the inequality.
    [InlineData("alpha", "alpha", AlphaBelowF, "0", false)]
    [InlineData("alpha", "f0", "|alpha|^1 <= |f0|^1", "1", false)] // It is not known.
    [InlineData("dot(g,d)", "norm(g)*norm(d)", "|dot(g,d)|^1 <= |norm(d)|^1 |norm(g)|^1", "1", true)] // It is evident.
    [InlineData("1/alpha", "1/f0", "|f0|^1 <= |alpha|^1 |b|^1", "1", false)] // f0 may be zero.
    public void An_inequality_must_be_known_and_raised_to_a_positive_power(
        string term,
        string target,
        string fact,
        string power,
        bool holds
    ) => Assert.Equal(holds, Check(term, target, new Estimate(By: [new(fact, power)])) is not null);

    [Fact]
    public void An_inequality_whose_small_side_may_vanish_is_not_used_until_that_is_ruled_out()
    {
        Use belowAlpha = new("|f0|^1 <= |alpha|^1 |b|^1");
        Use belowF0 = new("|k|^1 <= |c|^1 |f0|^1");
        Assert.NotNull(Check("k", "alpha", new Estimate(By: [belowF0, belowAlpha])));
        Assert.Null(Check("k", "alpha", new Estimate(By: [belowAlpha, belowF0])));
        Assert.NotNull(Check("1/f", "1/alpha", new Estimate(By: [new(AlphaBelowF)])));
        Assert.Null(Check("alpha/f", "1/f0", new Estimate(By: [new("|alpha|^1 |f0|^1 <= |f|^1")]), "alpha > 0; abs(alpha*f0) <= f"));
        Assert.NotNull(Check("alpha", "f*f0", new Estimate(By: [new("|alpha|^1 |f0|^-1 <= |f|^1")]), "abs(alpha/f0) <= f"));
    }

    [Fact]
    public void A_term_that_is_zero_needs_no_bound_and_a_target_that_is_zero_gives_none()
    {
        Assert.Equal("|0|^1", $"{Assert.Single(Check("0*alpha", "f", new Estimate()) ?? []).Constant}");
        Assert.Null(Check("a", "0", new Estimate()));
        Assert.Null(Check("a", "1", new Estimate(Target: 1)));
    }

    [Fact]
    public void A_sum_is_bounded_only_if_each_of_its_parts_is()
    {
        var byFact = new Estimate(By: [new(AlphaBelowF)]);
        var whole = new Estimate(Split: "alpha + f", Parts: [byFact, new Estimate()]);
        Assert.Equal(["|alpha|^1", "|f|^1"], Check("alpha + f", "f", whole)?.Select(bound => $"{bound.Term}"));
        Estimate[] faulty =
        [
            whole with
            {
                Parts = [new Estimate(), new Estimate()],
            },
            whole with
            {
                Parts = [byFact],
            },
            whole with
            {
                Parts = null,
            },
            whole with
            {
                Split = "alpha - f",
            },
            whole with
            {
                Way = 1,
            },
        ];
        Assert.All(faulty, estimate => Assert.Null(Check("alpha + f", "f", estimate)));
    }

    private static List<TermBound>? Check(string term, string targets, Estimate estimate, string facts = Facts)
    {
        var orders = new Orders(Algebra.Blank, Premises.Named("given", [.. Algebra.Each(facts)]), () => { });
        var goal = new Goal(Role.Length, Parser.Parse(term), [.. Algebra.Each(targets).Select(target => Parser.Parse(target))]);
        var checker = new EstimateChecker(orders, [], goal);
        return checker.Check(estimate, checker.Term);
    }
}
