using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

/// <summary>Each rule of inference, in an argument that is valid and in one that misuses it.</summary>
public class ArgumentTests
{
    private static readonly Argument Evident = new([]);

    [Theory]
    [InlineData("a > 0; b >= 0", "a + 2*b > 0", "", "1 | a > 0", "2 | b >= 0")]
    [InlineData("a > 0; b >= 0", "a + 2*b > 0", "", "2 | b >= 0", "1 | a > 0")]
    [InlineData("a > 0; b > 0", "a*b > 0", "", "1 | a > 0; b > 0")]
    [InlineData("", "a*a + b*b >= 2*a*b", "", "1 | | a - b")]
    [InlineData("a != b", "a*a + b*b > 2*a*b", "", "1 | a != b")]
    [InlineData("a > 0", "a != 0", "", "1 | a > 0; a > 0")]
    [InlineData("a > 0; a*b > 0", "b > 0", "a > 0", "1 | a*b > 0")]
    [InlineData("a > 0; b == 0", "a*b == 0", "a > 0")]
    public void A_sum_of_known_signs_shows_its_sign(string facts, string claim, string times, params string[] terms) =>
        Assert.Null(Fault(facts, claim, new Argument([Identity(claim, times, terms)])));

    [Theory]
    [InlineData("sign that it claims", "a >= 0; b >= 0", "a + b > 0", "", "1 | a >= 0", "1 | b >= 0")]
    [InlineData("sign that it claims", "a > 0; b >= 0", "a*b > 0", "", "1 | b >= 0; a > 0")]
    [InlineData("sign that it claims", "a > 0", "a*b*b > 0", "", "1 | a > 0 | b")]
    [InlineData("sign that it claims", "a >= 0; a*b >= 0", "b >= 0", "a >= 0", "1 | a*b >= 0")]
    [InlineData("sign that it claims", "a >= 0", "0 == a", "", "1 | a >= 0")]
    [InlineData("sign that it claims", "a >= 0", "a != 0", "", "1 | a >= 0; a >= 0")]
    [InlineData("does not hold", "a > 0", "2*a > 0", "", "1 | a > 0")]
    [InlineData("does not hold", "", "a == 0", "")]
    [InlineData("not known there", "a < 0", "a > 0", "", "1 | a > 0")]
    [InlineData("not a positive number", "a > 0", "0 > 0", "", "0 | a > 0")]
    [InlineData("not a positive number", "a < 0", "1/a > 0", "", "1/a |")]
    [InlineData("not shown to be defined", "", "1/(a*a) >= 0", "", "1 | | 1/a")]
    public void An_identity_that_shows_less_than_it_claims_is_rejected(
        string cause,
        string facts,
        string claim,
        string times,
        params string[] terms
    ) => Assert.Contains(cause, Fault(facts, claim, new Argument([Identity(claim, times, terms)])), StringComparison.Ordinal);

    [Fact]
    public void An_equation_needs_no_terms() => Assert.Null(Fault("", "a == a", new Argument([new Lemma("a == a")])));

    [Fact]
    public void A_lemma_with_an_argument_of_its_own_is_checked_too()
    {
        Assert.Null(Fault("a > 0", "a >= 0", new Argument([new Lemma("a >= 0", Proof: Evident)])));
        Assert.Equal("A case ends before its goal is shown.", Fault("", "a >= 0", new Argument([new Lemma("a >= 0", Proof: Evident)])));
    }

    [Fact]
    public void Both_cases_must_reach_the_goal_and_their_test_must_be_defined()
    {
        static Argument Split(string test) => new([], new Cases(test, Evident, Evident));
        Assert.Null(Fault("", "abs(a) >= 0", Split("a >= 0")));
        Assert.NotNull(Fault("", "a >= 0", Split("a >= 0")));
        Assert.NotNull(Fault("", "a < 0", Split("a >= 0")));
        Assert.Equal("The case '1/a > 0' is not shown to be defined.", Fault("", "0 < 1", Split("1/a > 0")));
    }

    [Fact]
    public void A_contradiction_closes_its_case_whatever_follows() =>
        Assert.Null(Fault("a > 0; a < 0", "b > 0", new Argument([Identity("c > 0", "", [])])));

    [Fact]
    public void A_check_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Fault("", "0 < 1", Evident, new CancellationToken(canceled: true)));

    [Fact]
    public void A_check_ends_at_its_time_limit()
    {
        var late = new Checker(Algebra.Blank, default) { Limit = TimeSpan.FromSeconds(-1) };
        var error = Assert.Throws<InputException>(() => late.Check(new Obligation(Stage.Step, [], Parser.Parse("0 < 1")), Evident));
        Assert.Equal("It takes more than the limit of -1 s to check.", error.Message);
    }

    /// <summary>Each term is "weight | facts | square".</summary>
    private static Lemma Identity(string claim, string times, string[] terms) =>
        new(
            claim,
            Algebra.Each(times),
            [
                .. from term in terms
                let parts = term.Split('|')
                select new Addend(parts[0], Algebra.Each(parts[1]), parts.ElementAtOrDefault(2)),
            ]
        );

    private static string? Fault(string facts, string goal, Argument argument, CancellationToken cancellation = default)
    {
        var obligation = new Obligation(Stage.Step, [.. Premises.Named("given", [.. Algebra.Each(facts)])], Parser.Parse(goal));
        try
        {
            new Checker(Algebra.Blank, cancellation).Check(obligation, argument);
            return null;
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }
}
