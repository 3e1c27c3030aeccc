using CgFunctional.Lab.Studies;

namespace CgFunctional.Tests.Regression.Campaigns;

public class StudyTests
{
    [Fact]
    public void A_typed_formula_is_recognised_tried_and_ranked()
    {
        using var scratch = new Scratch();
        var ran = Cgf.Run(
            "study",
            "--beta",
            "dot(g, g - norm(g)/norm(g0)*g0)/(2.1*dot(d,y))",
            "--n",
            "12",
            "--runs",
            "300",
            "--out",
            scratch["s.html"],
            "--json"
        );
        Assert.Equal((0, "zdy2", "held"), (ran.Exit, ran.Field("sameAs"), ran.Field("scaleInvariance")));
        var sufficient = ran
            .Json.GetProperty("properties")
            .EnumerateArray()
            .Where(trial => trial.GetProperty("id").ToString() == "sufficient descent")
            .ToList();
        Assert.Equal(["refuted", "refuted", "held", "held", "held"], sufficient.Select(trial => trial.GetProperty("verdict").ToString()));
        Assert.Equal(1 - 2 / 2.1, sufficient[2].GetProperty("observedConstant").GetDouble(), 1e-3);
        Assert.Equal(
            ("1/21", true),
            (sufficient[2].GetProperty("provedConstant").ToString(), sufficient[2].GetProperty("sharp").GetBoolean())
        );
        Assert.Equal("proved", ran.Json.GetProperty("convergence").GetProperty("verdict").ToString());
        Assert.Equal("refuted", ran.Json.GetProperty("linearCg").GetProperty("verdict").ToString());
        Assert.Equal(7, File.ReadAllText(scratch["s.html"]).Split("<svg").Length - 1);
    }

    [Fact]
    public void A_lambda_is_studied_from_code()
    {
        var study = Study.Run(
            Rule.FromBeta(p => (p.GY - 0.3 * p.Alpha * p.GD) / p.DY, "mine"),
            new StudyOptions
            {
                Suite = Suite.Named("zhu"),
                Verify = new VerifyOptions { Runs = 200 },
            }
        );
        Assert.Equal(
            ("dl [t=0.3]", Verdict.Held, Verdict.Refuted),
            (study.SameAs?.ToString(), study.LinearCg.Verdict, study.ScaleInvariance)
        );
        Assert.Contains(study.Ranking.Standings, standing => standing is { Solver: "mine", Solved: > 0 });
    }

    [Fact]
    public void The_summary_names_every_search_under_which_descent_was_sufficient()
    {
        // The user's search stands last in the table, yet is weaker than the usual strong Wolfe one.
        var suite = Suite.Named("zhu");
        var options = new StudyOptions
        {
            Suite = suite,
            Minimize = suite.Options with { LineSearch = LineSearch.StrongWolfe(1e-4, 0.4) },
            Verify = new VerifyOptions { Runs = 300 },
        };
        Assert.Matches(
            @"^Sufficient descent held under strong Wolfe, [^;]*c2 = 0\.1 [^;]*; exact steps [^;]*; strong Wolfe, [^;]*c2 = 0\.4 \(proved, c = 1/3 \(sharp\)\)\.$",
            Study.Run(Rules.Fr, options).Summary[1]
        );
    }

    [Fact]
    public void Under_exact_steps_rounding_does_not_wear_down_the_descent_constant()
    {
        var rule = Rule.FromBeta(p => p.GY / p.DD);
        var study = Study.Run(
            rule,
            new StudyOptions
            {
                Suite = Suite.Named("zhu"),
                Verify = new VerifyOptions { Runs = 50 },
            }
        );
        var trial = study.Properties.Single(trial => trial is { Property: Study.SufficientDescent, Steps: "exact steps" });

        // Only a long hunt gets down to rounding, so this one trial is repeated at a study's usual length.
        var thorough = trial.Result.Claim.Verify(new VerifyOptions { Runs = VerifyOptions.BuiltInRuns });
        Assert.Equal(1, thorough.Descent?.Observed ?? 0, 1e-6);
        Assert.Equal(Verdict.Refuted, study.LinearCg.Verdict);
    }

    [Fact]
    public void Each_built_in_rule_matches_itself_alone_and_near_misses_match_none()
    {
        Assert.All(Rules.All, rule => Assert.Same(rule, Disguises.Find(Rule.FromDirection(rule.Direction), new Random(1))));
        Assert.All(["1.001*fr", "max(prp, -0.1)", "(hs + dy)/2"], text =>
            Assert.Null(Disguises.Find(Formula.ParseRule(text), new Random(1)))
        );
    }

    [Fact]
    public void Only_rules_with_a_unit_in_them_depend_on_the_scale_of_f() =>
        Assert.Equal(
            ["hz+", "dl", "dl+"],
            Rules.All.Where(rule => ScaleInvariance.Check(rule, new Random(1)).Verdict != Verdict.Held).Select(rule => rule.Name)
        );

    [Theory]
    [InlineData("han-zhang-wang", "hzw 20/20, dprp 18/20, ywh 20/20, dy 18/20", true, false, false)]
    [InlineData("zhu", "fr 5/15, prp 6/12, dy 5/16, zhu 10/4", false, false, false)]
    public void The_papers_tables_reproduce_as_documented(string paper, string solved, params bool[] reproduces)
    {
        var result = Reproduction.Run(paper);
        Assert.Equal(
            solved,
            string.Join(
                ", ",
                result
                    .Rows.GroupBy(row => row.Ours.Solver)
                    .Select(rule => $"{rule.Key} {rule.Count(row => row.PaperSolved)}/{rule.Count(row => row.Ours.Solved)}")
            )
        );
        Assert.Equal(reproduces, result.Findings.Select(finding => finding.Reproduces));
        Assert.Contains("Does not reproduce", Cgf.Run("reproduce", paper).Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("diagonal2", 50, 45, 49, 49, 59)]
    [InlineData("dixmaane", 120, 84, 109, 81, 78)]
    [InlineData("bdexp", 50, 5, 5, 5, 5)]
    public void Our_iteration_counts_for_Table_1_are_pinned(string problem, int n, params int[] iterations) =>
        Assert.Equal(
            iterations,
            Reproduction
                .Run("han-zhang-wang")
                .Rows.Where(row => row.Ours.Problem == problem && row.Ours.N == n)
                .Select(row => (int)row.Ours.Iterations)
        );
}
