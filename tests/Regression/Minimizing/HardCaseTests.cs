namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Small inputs on which other solvers have failed their users.</summary>
public class HardCaseTests
{
    private static readonly Problem Rosenbrock = TestProblem.Named("ext_rosenbrock").Create(2);

    public static TheoryData<string?, int?> Methods =>
        new()
        {
            { null, null },
            { null, 0 },
            { "prp+", null },
            { "hz", null },
        };

    [Theory]
    [MemberData(nameof(Methods))]
    public void Trials_outside_the_domain_shorten_the_step(string? rule, int? memory)
    {
        var options = new MinimizeOptions { Rule = rule is null ? null : Formula.ParseRule(rule), Memory = memory };
        AssertAt(1, Minimize(x => (x - Math.Log(x), 1 - 1 / x), 10, options));
        AssertAt(1, Minimize(x => (x > 0 ? x - Math.Log(x) : double.PositiveInfinity, 1 - 1 / x), 10, options));
        AssertAt(1, Minimize(x => ((x - 1) * (x - 1), x > 1.5 ? double.NaN : 2 * (x - 1)), -3, options));
        AssertAt(1, Minimize(x => (x > 0 ? x + 1 / x : double.NaN, 1 - 1 / (x * x)), 1500, options));
        AssertAt(100, Minimize(LongRamp, 0, options));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("hs")]
    public void A_gradient_that_does_not_change_causes_a_recorded_restart(string? rule)
    {
        var result = Minimize(
            LongRamp,
            0,
            new MinimizeOptions
            {
                Rule = rule is null ? null : Formula.ParseRule(rule),
                LineSearch = LineSearch.Armijo(),
                Trace = true,
            }
        );
        AssertAt(100, result);
        Assert.Equal(1, result.Value, 1e-10);
        Assert.Contains(result.Trace, step => step.Restart is RestartReason.NotFinite or RestartReason.NoCurvature);
    }

    [Theory]
    [InlineData("prp")]
    [InlineData("prp+")]
    public void A_Morse_potential_is_solved(string rule) =>
        AssertAt(0.5, Minimize("2.5*(1 - exp(-1.5*(r - 0.5)))^2", "r=1", new MinimizeOptions { Rule = Formula.ParseRule(rule) }));

    [Theory]
    [InlineData(0)]
    [InlineData(11)]
    public void Progress_goes_on_after_f_stops_changing(int memory)
    {
        var result = Minimize(
            "1e12 + (x - 1)^2 + 10*(y - 2)^4",
            "x=0,y=0",
            new MinimizeOptions { GradientTolerance = 1e-8, Memory = memory }
        );
        AssertAt(1, result);
        Assert.Equal(2, result.X[1], 1e-3);
    }

    [Theory]
    [InlineData("1e-20")]
    [InlineData("1e20")]
    [InlineData("1e-250")]
    [InlineData("1e250")]
    public void The_scale_of_f_does_not_matter(string scale) =>
        AssertAt(
            1,
            Minimize(
                $"{scale}*(100*(y - x^2)^2 + (1 - x)^2)",
                "x=-1.2,y=1",
                new MinimizeOptions { GradientTolerance = 1e-6 * scale.Number() }
            )
        );

    [Fact]
    public void A_gradient_that_falls_through_the_range_of_doubles_is_followed() =>
        AssertAt(0, Minimize("exp(x) - x", "x=600", new MinimizeOptions { Rule = Rules.Fr }));

    [Fact]
    public void Armijo_starts_with_a_step_that_changes_f() =>
        Assert.Equal(1e17, Minimize("(x - 1e17)^2", "x=0", new MinimizeOptions { LineSearch = LineSearch.Armijo() }).X[0], 1e3);

    [Fact]
    public void A_start_at_the_minimum_takes_no_step() =>
        Assert.Equal((MinimizeStatus.Converged, 0), Minimize("x^2", "x=0") is var result ? (result.Status, result.Iterations) : default);

    [Fact]
    public void NaN_at_the_start_is_never_convergence()
    {
        Assert.Equal(MinimizeStatus.NotFinite, Minimize(_ => (double.NaN, 0), 0).Status);
        Assert.Equal(MinimizeStatus.NotFinite, Minimize(_ => (0, double.NaN), 0).Status);
    }

    [Theory]
    [InlineData("x", "x=0")]
    [InlineData("-x^2", "x=1")]
    [InlineData("-exp(x)", "x=0")]
    [InlineData("x + y^2", "x=0,y=1")]
    [InlineData("x^2 - y^2", "x=1,y=0.1")]
    public void An_unbounded_function_is_reported_promptly(string formula, string start)
    {
        var result = Minimize(formula, start);
        Assert.Equal(MinimizeStatus.Unbounded, result.Status);
        Assert.True(
            result.Value < -1e6 && double.IsFinite(result.Value) && result.X.All(double.IsFinite) && result.FunctionEvaluations < 500,
            result.ToString()
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(50)]
    public void The_evaluation_budget_includes_the_search(int budget)
    {
        var calls = 0;
        Cg.Minimize((x, g) => (g[0] = 1) * x[0] + 0 * calls++, [0.0], new MinimizeOptions { MaxEvaluations = budget });
        Assert.InRange(calls, 1, budget);
    }

    [Fact]
    public void A_kink_returns_the_best_point_seen()
    {
        var result = Minimize(x => (Math.Abs(x), x < 0 ? -1 : 1), 1.1);
        Assert.Equal(MinimizeStatus.Stalled, result.Status);
        Assert.InRange(result.Value, 0, 1e-10);
    }

    [Fact]
    public void The_iteration_limit_returns_the_best_point()
    {
        List<double> seen = [];
        var result = Cg.Minimize(
            (x, g) =>
            {
                seen.Add(Rosenbrock.Objective.Evaluate(x, g));
                return seen[^1];
            },
            Rosenbrock.Start.AsSpan(),
            new MinimizeOptions { MaxIterations = 3 }
        );
        Assert.Equal((MinimizeStatus.IterationLimit, 3, seen.Min()), (result.Status, result.Iterations, result.Value));
    }

    [Theory]
    [InlineData(2, 0, -1)]
    [InlineData(2, 1, -1)]
    [InlineData(1000, 737, -1)]
    [InlineData(1000, 738, double.NaN)]
    public void A_wrong_or_unwritten_gradient_entry_is_named(int n, int wrong, double factor)
    {
        var result = Cg.Minimize(
            (x, g) =>
            {
                var sum = 0.0;
                for (var i = 0; i < n; i++)
                {
                    sum += (i + 1) * (x[i] - 1) * (x[i] - 1);
                    if (i != wrong || !double.IsNaN(factor))
                        g[i] = (i == wrong ? factor : 1) * 2 * (i + 1) * (x[i] - 1);
                }

                return sum;
            },
            new double[n]
        );
        Assert.Equal(MinimizeStatus.GradientMismatch, result.Status);
        Assert.Contains($"coordinate {wrong} ", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Values_in_single_precision_are_not_taken_for_a_wrong_gradient()
    {
        var options = new MinimizeOptions { Rule = Rules.PrpPlus, MaxEvaluations = 20_000 };
        var statuses = Suite
            .Named("quick", 20)
            .Problems.Select(p => Cg.Minimize((x, g) => (float)p.Objective.Evaluate(x, g), p.Start.AsSpan(), options).Status)
            .ToList();
        Assert.Contains(MinimizeStatus.ConvergedToPrecision, statuses);
        Assert.DoesNotContain(MinimizeStatus.GradientMismatch, statuses);
    }

    [Fact]
    public void The_objectives_exception_comes_through_unchanged()
    {
        var thrown = new FormatException();
        Assert.Same(thrown, Assert.Throws<FormatException>(() => Minimize(x => x == 3 ? (9, 6) : throw thrown, 3)));
    }

    [Fact]
    public void Without_restarts_an_uphill_direction_ends_the_run()
    {
        var options = new MinimizeOptions { Rule = Rule.FromDirection(_ => new Direction(1, 0, 0)), Trace = true };
        Assert.Equal(
            MinimizeStatus.NotDescent,
            Cg.Minimize(Rosenbrock.Objective, Rosenbrock.Start.AsSpan(), options with { Restart = Restart.None }).Status
        );
        Assert.Equal(RestartReason.NotDescent, Cg.Minimize(Rosenbrock.Objective, Rosenbrock.Start.AsSpan(), options).Trace[2].Restart);
    }

    private static (double, double) LongRamp(double x) => (100 - x + Math.Exp(x - 100), Math.Exp(x - 100) - 1);

    private static void AssertAt(double x, MinimizeResult result)
    {
        Assert.True(result.Status == MinimizeStatus.Converged, result.ToString());
        Assert.Equal(x, result.X[0], 1e-5);
    }

    private static MinimizeResult Minimize(Func<double, (double Value, double Slope)> f, double start, MinimizeOptions? options = null) =>
        Checked(Objective.From((x, g) => ((_, g[0]) = f(x[0])).Item1), [start], options);

    private static MinimizeResult Minimize(string formula, string start, MinimizeOptions? options = null)
    {
        var problem = Formula.ParseProblem(formula, start);
        return Checked(problem.Objective, [.. problem.Start], options);
    }

    /// <summary>At any exit, the value and the gradient norm are those of the returned point.</summary>
    private static MinimizeResult Checked(Objective objective, double[] start, MinimizeOptions? options)
    {
        var result = Cg.Minimize(objective, start, options);
        var gradient = new double[start.Length];
        Assert.Equal(objective.Evaluate(result.X.AsSpan(), gradient), result.Value);
        Assert.Equal(gradient.Select(Math.Abs).Aggregate(Math.Max), result.GradientNorm);
        return result;
    }
}
