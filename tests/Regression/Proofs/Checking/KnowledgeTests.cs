using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Regression.Proofs.Checking;

/// <summary>What the checker concludes from some facts with no proof, and what it must leave open (null).</summary>
public class KnowledgeTests
{
    private readonly Reading reading = new(Algebra.Blank);

    [Theory]
    [InlineData("", "2 > 1", true)]
    [InlineData("", "1 > 1", false)]
    [InlineData("", "a*b == b*a", true)]
    [InlineData("", "a > 0", null)]
    [InlineData("a > b", "2*b < 2*a", true)]
    [InlineData("a > b", "a != b", true)]
    [InlineData("a > b", "a <= b", false)]
    [InlineData("a > b", "a > 2*b", null)]
    [InlineData("a > b", "a > c", null)]
    [InlineData("a > b", "a > b + c", null)]
    [InlineData("a >= 0", "a > 0", null)]
    [InlineData("a >= 0", "a < 0", false)]
    [InlineData("a >= 0", "a <= 0", null)]
    [InlineData("a != 0", "-a > 0", null)]
    [InlineData("a != 0", "-a < 0", null)]
    [InlineData("a != 0", "-a == 0", false)]
    [InlineData("a >= 0; a != 0", "a > 0", true)]
    [InlineData("a*b == 0", "a*b <= 0", true)]
    [InlineData("a*b == 0", "a*b >= 0", true)]
    public void A_sign_is_known_of_the_multiples_of_a_fact_and_of_nothing_else(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("a > 0", "a > 0 and b > 0", null)]
    [InlineData("a > 0", "a < 0 and b > 0", false)]
    [InlineData("a > 0", "b > 0 or a > 0", true)]
    [InlineData("a > 0", "a < 0 or b > 0", null)]
    [InlineData("a > 0 and b > 0", "b > 0 and a > 0", true)]
    [InlineData("a > 0 or b > 0", "b > 0", null)]
    [InlineData("a > 0 or b > 0", "a > 0", null)]
    [InlineData("a > 0 or b > 0; a < 0", "b > 0", true)]
    [InlineData("a > 0 or b > 0; b < 0", "a > 0", true)]
    [InlineData("a > 0 or b > 0; a > 0", "b > 0", null)]
    [InlineData("a > 0 or b > 0; b > 0", "a > 0", null)]
    public void And_and_or_have_their_three_valued_meaning(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("", "a/a == 1", null)]
    [InlineData("a >= 0", "a/a == 1", null)]
    [InlineData("a != 0", "a/a == 1", true)]
    [InlineData("", "a/4 == 0.25*a", true)]
    [InlineData("", "a/0 == a/0", null)]
    [InlineData("a != 0", "1/(a*b) == 1/(a*b)", null)]
    [InlineData("b != 0", "1/(a*b) == 1/(a*b)", null)]
    [InlineData("a != 0; b != 0", "a*b/(a*b) == 1", true)]
    [InlineData("a != 0; b != 0", "1/(a/b) == b/a", true)]
    [InlineData("a != 0", "1/(a/b) == b/a", null)]
    [InlineData("a != 0; b != 0", "1/a + 1/b == (a + b)/(a*b)", true)]
    [InlineData("a != 0; b != 0", "1/a == 1/b", null)]
    [InlineData("a + b != 0", "1/(a + b) == 2/(2*a + 2*b)", true)]
    [InlineData("a != 0; 1 + 1/a != 0; a + 1 != 0", "1/(1 + 1/a) == a/(a + 1)", true)]
    [InlineData("", "a + 1/b == a + 1/b", null)]
    [InlineData("1/a > b; a > 0", "1/a > b", true)]
    public void A_quotient_has_a_value_only_once_its_divisor_is_known_not_to_vanish(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("", "sqrt(a) >= 0", null)]
    [InlineData("a >= 0", "sqrt(a) >= 0", true)]
    [InlineData("a >= 0", "sqrt(a) > 0", null)]
    [InlineData("a >= 0", "sqrt(a)^2 == a", true)]
    [InlineData("a >= 0; b >= 0", "sqrt(a) == sqrt(b)", null)]
    [InlineData("a + b >= 0", "sqrt(a + b) == sqrt(b + a)", true)]
    [InlineData("b > 0; a/b >= 0", "sqrt(a/b)^2 == a/b", true)]
    [InlineData("", "norm(g)^2 == dot(g,g)", true)]
    public void A_root_needs_a_radicand_that_is_not_negative(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("", "abs(a) == a", null)]
    [InlineData("", "abs(a) == -a", null)]
    [InlineData("a >= 0", "abs(a) == a", true)]
    [InlineData("a <= 0", "abs(a) == -a", true)]
    [InlineData("a > b", "min(a, b) == b", true)]
    [InlineData("a >= 0", "if(a > 0, 1, 2) == 1", null)]
    [InlineData("a >= 0", "if(a <= 0, 1, 2) == 2", null)]
    [InlineData("a > 0", "if(a > 0, 1, 2) == 1", true)]
    [InlineData("a <= 0", "if(a > 0, 1, 2) == 2", true)]
    public void A_choice_has_a_value_once_its_branch_is_known(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("2*a == b*b + 4", "2*a*c == b*b*c + 4*c", true)]
    [InlineData("a >= b; a <= b", "a*c == b*c", true)]
    [InlineData("a >= b", "a*c == b*c", null)]
    [InlineData("a == b; b == 3", "a*b == 9", true)]
    [InlineData("a == a*b", "a == 0", null)]
    [InlineData("a == a*b", "a*c == 0", null)]
    [InlineData("a*b == 1", "a*b > 1", false)]
    [InlineData("a >= 0; sqrt(a) == b*c", "a == sqrt(a)^2", true)]
    public void An_equation_replaces_an_unknown_that_stands_alone_in_it(string facts, string claim, bool? verdict) =>
        Assert.Equal(verdict, Decide(facts, claim));

    [Theory]
    [InlineData("a >= 0; a <= 0", false)]
    [InlineData("a > 0; a <= 0", true)]
    [InlineData("0 > 1; a > 0", true)]
    public void Facts_that_leave_no_sign_contradict_each_other(string facts, bool isContradictory) =>
        Assert.Equal(isContradictory, Knowing(facts).IsContradictory);

    [Fact]
    public void What_one_case_learns_does_not_reach_another()
    {
        var before = Knowing("");
        Assert.True(before.With(Claim("a >= 0")).Decide(Claim("abs(a) == a")));
        Assert.Null(before.Decide(Claim("abs(a) == a")));
    }

    [Theory]
    [InlineData("(a + b + c + f + f0 + alpha + k + n + L + 1)^4*(a + b + c + f + f0 + alpha + k + n + L + 1)^4 > 0")]
    [InlineData("(1e300^5)^5 > 0")]
    [InlineData("(1e-300^5)^5 > 0")]
    [InlineData("a == b*b; (a^16)^16 > 0")]
    public void Too_large_an_identity_is_refused(string facts) =>
        Assert.Equal("An identity is too large to check.", Assert.Throws<InputException>(() => Knowing(facts)).Message);

    [Fact]
    public void Both_evaluating_and_reducing_can_be_interrupted()
    {
        var interrupted = new Knowledge(() => throw new OperationCanceledException());
        Assert.Throws<OperationCanceledException>(() => interrupted.Value(new Unknown("a")));
        Assert.Throws<OperationCanceledException>(() => interrupted.IsZero(new Fraction(Expansion.One, [])));
    }

    private bool? Decide(string facts, string claim) => Knowing(facts).Decide(Claim(claim));

    private Knowledge Knowing(string facts) => new Knowledge(() => { }).With(Algebra.Each(facts).Select(Claim));

    private Proposition Claim(string text) => reading.Claim(Parser.Parse(text));
}
