using CgFunctional.Pure;

namespace CgFunctional.Tests.Regression.Formulas;

/// <summary>Earlier steps, the search's constants and the literature's searches, in runs, trials and proofs.</summary>
public class FullerLanguageTests
{
    private static readonly Problem Wood = TestProblem.Named("wood").Create(4);

    [Fact]
    public void Nazareths_three_term_recurrence_is_what_runs()
    {
        var rule = Formula.ParseRule(null, "-y + dot(y,y)/dot(y,d)*d + dot(prev(y),y)/dot(prev(y),prev(d))*prev(d)");
        var method = Method.Of(rule).WithLineSearch(LineSearch.Exact()).WithRestart(Restart.None);
        var bowl = Formula.ParseProblem("sum(i=1..n, i*x[i]^2 + 0.01*x[i]^4)", "1", 5);
        var states = Solver.Run(method, bowl.Objective, Solver.Start(bowl.Objective, bowl.Start.AsSpan())).Take(4).ToList();
        double[] Change(int k) => [.. states[k].Gradient.Zip(states[k - 1].Gradient, (a, b) => a - b)];
        static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (u, v) => u * v).Sum();
        var y = Change(2);
        var older = Change(1);
        var d = states[2].Direction;
        var first = states[1].Direction;
        Assert.Equal(states[1].Gradient.Select(g => -g), d);
        Assert.All(states[3].Direction, (entry, i) =>
            Assert.Equal(-y[i] + Dot(y, y) / Dot(y, d) * d[i] + Dot(older, y) / Dot(older, first) * first[i], entry, 1e-10)
        );
    }

    [Theory]
    [InlineData("strong-wolfe", "max(0, hs + 0.1*dot(g, prev(prev(y)))/dot(d,y) + 0.01*prev(beta))")]
    [InlineData("gll", "prp+")]
    [InlineData("zhang-hager", "prp+")]
    public void What_a_run_remembers_survives_reuse_of_vectors_and_a_checkpoint(string search, string beta)
    {
        using var scratch = new Scratch();
        var options = new MinimizeOptions
        {
            Rule = Formula.ParseRule(beta),
            LineSearch = MethodParts.Search(search, null, null, LineSearch.Wolfe()),
            GradientTolerance = 1e-6,
            MaxIterations = 40,
        };
        var whole = Cg.Minimize(Wood.Objective, Wood.Start.AsSpan(), options);
        var stop = options.ToStopRule();
        Assert.Equal(
            whole.X.ToArray(),
            Solver.Finish(options.ToMethod(), Wood.Objective, Solver.Start(Wood.Objective, Wood.Start.AsSpan(), stop), stop).X
        );
        Cg.Minimize(Wood.Objective, Wood.Start.AsSpan(), options with { MaxIterations = 7, Checkpoint = new(scratch["c"]) });
        Assert.Equal(whole.Fingerprint, Cg.Resume(Wood.Objective, scratch["c"], options).Fingerprint);
    }

    [Theory]
    [InlineData("goldstein", "f0 + 0.75*alpha*dot(g0,d) <= f <= f0 + 0.25*alpha*dot(g0,d)", true)]
    [InlineData("generalized-wolfe", "0.1*dot(g0,d) <= dot(g,d) <= -0.5*dot(g0,d)", true)]
    [InlineData("backtracking", "alpha <= 1 and f < f0", true)]
    [InlineData("gll", "f < f0", false)]
    [InlineData("wolfe", "abs(dot(g,d)) <= 0.01*dot(g,g)", false)]
    [InlineData("wolfe", "abs(dot(g,d)) <= 0.01*dot(g,g)", true, "abs(dot(g,d)) <= 0.01*dot(g,g)")]
    [InlineData("backtracking", "f <= f0 - 30*dot(s,s)", true, @"f(x_k + \alpha_k d_k) \le f(x_k) - 30 \alpha_k^2 \|d_k\|^2")]
    public void Each_search_takes_the_steps_that_it_should(string name, string condition, bool always, string? accept = null)
    {
        var search = MethodParts.Search(name, null, null, LineSearch.Wolfe());
        var method = Method.Of(Rules.PrpPlus).WithLineSearch(accept is null ? search : search.Accepting(accept));
        var test = Lab.Formulas.StepCondition.Compile(condition);
        var steps = Solver
            .Run(method, Wood.Objective, Solver.Start(Wood.Objective, Wood.Start.AsSpan()))
            .Skip(1)
            .Take(always ? 20 : 200)
            .ToList();
        Assert.Equal(
            (true, always),
            (
                steps.Count >= 20,
                steps.TrueForAll(state =>
                    test.Holds(
                        state.Products,
                        new Pure.Minimizing.Run(method, Wood.Objective, StopRule.Default, Pure.Ground.Workspace.Fresh(4))
                    )
                )
            )
        );
    }

    [Theory]
    [InlineData("proved", "min(fr, max(0, prev(beta)))*0.5", "strong-wolfe", "dot(g,dnew) < 0")]
    [InlineData("proved", "max(0, min(dy, prev(dy)))", "wolfe", "0 <= beta")]
    [InlineData("refuted", "dot(g, prev(y))/dot(d,y)", "wolfe", "dot(g,dnew) < 0")]
    [InlineData("refuted", "fr", "exact", "dot(g, prev(g0)) == 0")]
    [InlineData("proved", "(1 - c2)/(1 + c2)*dy", "wolfe", "dot(g,dnew) < 0")]
    [InlineData("proved", "sd", "backtracking", "alpha >= min(1, -2*c2*(1 - c1)*dot(g0,d)/(L*dot(d,d)))")]
    [InlineData("refuted", "sd", "armijo", "alpha >= min(1, -2*c2*(1 - c1)*dot(g0,d)/(L*dot(d,d)))")]
    [InlineData("refuted", "sd", "backtracking", "alpha >= min(1, 2*(1 - c1)/L)")]
    [InlineData("proved", "dy", "generalized-wolfe", "dot(g,dnew) <= -2/3*dot(g,g)")]
    [InlineData("refuted", "dy", "generalized-wolfe", "dot(g,dnew) <= -0.7*dot(g,g)")]
    [InlineData("proved", "sd", "goldstein", "alpha >= 2*c1/L")]
    [InlineData("proved", "dy", "wolfe", "dot(g,dnew) <= -dot(g,g)", "--accept", "dot(g,d) <= 0")]
    public void Claims_can_speak_of_them(string verdict, string beta, string search, string claim, params string[] more)
    {
        using var scratch = new Scratch();
        var ran = Cgf.Run([
            "prove",
            "--beta",
            beta,
            "--line-search",
            search,
            "--claim",
            claim,
            "--solver",
            "none",
            "--runs",
            "300",
            "--out",
            scratch.Folder,
            "--json",
            .. more,
        ]);
        var found = ran.Json.GetProperty("claims")[0];
        Assert.True(verdict == found.GetProperty("verdict").ToString(), ran.Out);
        Assert.Equal(
            0,
            verdict == "proved" ? Cgf.Run("check", found.GetProperty("certificate").ToString()).Exit
                : Counterexample.Load(found.GetProperty("counterexample").ToString()).Replay().Refutes ? 0
                : 1
        );
    }
}
