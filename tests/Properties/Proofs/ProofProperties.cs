using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs;
using CgFunctional.Lab.Proofs.Finding;
using CgFunctional.Lab.Proofs.Logic;

namespace CgFunctional.Tests.Properties.Proofs;

/// <summary>The prover and the hunt share no mathematics, so each is a test of the other.</summary>
public class ProofProperties
{
    private static readonly string[] Numerators =
    [
        "dot(g,g)",
        "dot(g,y)",
        "dot(g,g) - norm(g)/norm(g0)*abs(dot(g,g0))",
        "dot(g,g) - dot(g,d)^2/dot(d,d)",
        "max(0, dot(g,y))",
    ];
    private static readonly string[] Denominators =
    [
        "dot(g0,g0)",
        "dot(d,y)",
        "-dot(g0,d)",
        "2*abs(dot(g,d)) + dot(g0,g0)",
        "max(dot(d,y), -dot(g0,d))",
        "3*dot(d,y)",
    ];

    private static readonly string[] Statements =
    [
        "dot(g,dnew) < 0",
        "dot(g,dnew) <= -0.3*dot(g,g)",
        "dot(g,dnew) <= -0.9*dot(g,g)",
        "dot(g,dnew) >= -2*dot(g,g)",
        "beta >= 0",
        "abs(beta) <= fr",
        "beta <= dy or dot(g,d) > 0",
        "alpha*L*dot(d,d) >= -dot(g0,d)/2",
    ];

    private static readonly Hypothesis[] Searches =
    [
        Hypothesis.AnyStep,
        new(StepKind.Armijo, 0.2, 0.9),
        new(StepKind.Wolfe, 0.1, 0.6),
        new(StepKind.StrongWolfe, 0.01, 0.3),
        new(StepKind.ApproximateWolfe, 0.1, 0.9),
        new(StepKind.Exact, 0.1, 0.9),
    ];

    [Fact]
    public void A_random_claim_is_never_both_proved_and_refuted()
    {
        var proved = 0;
        var refuted = 0;
        Prop.ForAll(Drawn.Arbitrary(draw => new ClaimText(draw)), text =>
            {
                var claim = Claim.Custom(Formula.ParseRule(text.Beta), text.Search, text.Statement, FunctionClass.Smooth);
                var isProved =
                    new Attempt(claim, new ProveOptions { Solver = SmtSolver.None }, default).Certify(isPatient: false) is not null;
                var result = claim.Verify(new VerifyOptions { Runs = 150, WantsOnlyTheVerdict = true });
                Assert.False(isProved && result.Verdict == Verdict.Refuted, $"{claim}: {result}");
                proved += isProved ? 1 : 0;
                refuted += result.Verdict == Verdict.Refuted ? 1 : 0;
            })
            .Check(Seeded.Config.WithMaxTest(40));
        Assert.InRange(proved, 10, 30);
        Assert.InRange(refuted, 10, 30);
    }

    [Theory]
    [InlineData(FunctionClass.Smooth, 3)]
    [InlineData(FunctionClass.Convex, 4)]
    [InlineData(FunctionClass.Quadratic, 2)]
    public void No_premise_can_be_refuted(FunctionClass functions, int search)
    {
        var claim = Claim.Custom(Rules.Dy, Searches[search], "f - fmin >= 0", functions);
        var premises = Obligation
            .Of(Theorems.Of(claim, new ProveOptions())[0], [])[0]
            .Premises.Select(premise => Notation.Plain.Write(premise.Fact))
            .ToList();
        Assert.InRange(premises.Count, 30, 80);
        Assert.All(premises, premise =>
            Assert.Null(Claim.Custom(Rules.Dy, Searches[search], premise, functions).Verify(new VerifyOptions { Runs = 25 }).Counterexample)
        );
    }

    [Property(MaxTest = 40)]
    public void The_prover_reads_a_rule_as_the_solver_runs_it(StepProducts step)
    {
        var p = step.Products;
        Dictionary<string, double> known = new()
        {
            ["dot(g,g)"] = p.GG,
            ["dot(g,g0)"] = p.GG0,
            ["dot(g,d)"] = p.GD,
            ["dot(g0,g0)"] = p.G0G0,
            ["dot(g0,d)"] = p.G0D,
            ["dot(d,d)"] = p.DD,
            ["alpha"] = p.Alpha,
        };
        bool Holds(Proposition test) =>
            test is Conjunction both
                ? Holds(both.Left) && Holds(both.Right)
                : ((Comparison)test).Signs.HasFlag(Value(((Comparison)test).Gap) < 0 ? Signs.Negative : Signs.Positive);
        double Value(Term term) =>
            term switch
            {
                Constant c => c.Value.ToDouble(),
                Unknown x => known[x.Name],
                Sum sum => Value(sum.Left) + Value(sum.Right),
                Product product => Value(product.Left) * Value(product.Right),
                Reciprocal inverse => 1 / Value(inverse.Operand),
                Root root => Math.Sqrt(Value(root.Radicand)),
                _ => Value(Holds(((Conditional)term).Test) ? ((Conditional)term).Then : ((Conditional)term).Else),
            };
        Assert.All(Rules.All, rule =>
        {
            var theorem = Theorems.Of(Claim.Custom(rule, Hypothesis.AnyStep, "0 < 1", FunctionClass.Smooth), new ProveOptions())[^1];
            var mix = rule.Direction(p);
            Assert.Equal(
                1,
                Value(new Reading(theorem).Number(Parser.Parse("dot(g0,dnew)"))) / (mix.G * p.GG0 + mix.D * p.G0D + mix.Y * p.G0Y),
                1e-6
            );
        });
    }

    private sealed class ClaimText(Choices draw) : Drawn(draw)
    {
        public string Beta { get; } = $"({draw.Pick(Numerators)})/({draw.Pick(Denominators)})";

        public Hypothesis Search { get; } = draw.Pick(Searches);

        public string Statement { get; } = draw.Pick(Statements);
    }
}
