namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Runs with default options that are hard to end rightly or cheaply, each at several sizes or scales.</summary>
public class VerdictTests
{
    private const string Logistic = "3*ln(1+exp(x[1])) - x[1] + 2*ln(1+exp(-x[1]-x[2]))";

    [Theory]
    [InlineData(false, 300)]
    [InlineData(true, 13_000)]
    public void A_small_problem_forgets_nothing(bool byValues, int mostCalls)
    {
        var result = Cg.Minimize(byValues ? HardFits.Gaussians(30).ByValues() : HardFits.Gaussians(30), new double[30]);
        AssertMinimum(result, 0.341739011, 1e-9);
        Assert.InRange(result.FunctionEvaluations, 1, mostCalls);
    }

    /// <summary>The direction after the saddle is so long that its square overflows.</summary>
    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(0)]
    public void A_run_leaves_a_saddle_without_asking_for_f_at_NaN(double lower)
    {
        var saddle = RefusingNaN(Formula.ParseProblem("x^2 - y^2 + y^4").Objective, scale: 1);
        AssertMinimum(Cg.Minimize(saddle, [0.0, 0.0], new MinimizeOptions { Bounds = Bounds.AtLeast(lower) }), -0.25, 1e-12);
        AssertMinimum(Cg.Minimize(saddle, [1.0, 0.0], new MinimizeOptions { Bounds = Bounds.AtLeast(lower) }), -0.25, 1e-12);
    }

    /// <summary>At this scale the inspection's conjugate directions overflow.</summary>
    [Theory]
    [InlineData("perturbed_quadratic")]
    [InlineData("staircase1")]
    public void An_inspection_never_asks_for_f_at_NaN(string name)
    {
        var problem = TestProblem.Named(name).Create(12);
        var result = Cg.Minimize(RefusingNaN(problem.Objective, scale: 1e200), problem.Start.AsSpan());
        Assert.Equal(0, result.Value);
    }

    [Theory]
    [InlineData(12, 0.004210117)]
    [InlineData(13, 0.004208534)]
    [InlineData(14, 0.004194110)]
    public void A_polynomial_fit_reaches_its_minimum_at_any_degree(int n, double minimum)
    {
        var fit = Formula.ParseProblem("sum(k=0..99, (sum(j=1..n, x[j]*(k/99)^(j-1)) - sin(10*k/99) - 0.01*sin(1000*(k/99)^2))^2)", "0", n);
        AssertMinimum(Cg.Minimize(fit.Objective, fit.Start.AsSpan()), minimum, 1e-9);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(31)]
    [InlineData(60)]
    public void A_spline_in_single_precision_reaches_its_minimum(int n) =>
        AssertMinimum(Cg.Minimize(HardFits.SingleSpline, new double[n]), 1, 1e-6);

    [Theory]
    [InlineData("3*ln(1+exp(a)) - a + 2*ln(1+exp(-a-b))", null, "as b runs to infinity:")]
    [InlineData("3*ln(1+exp(a+b)) - a - b + 2*ln(1+exp(a))", null, "a runs to minus infinity and b runs to infinity")]
    [InlineData(Logistic + " + sum(i=3..n, i*(x[i]-1)^2)", "100", "as x[2] runs to infinity:")]
    [InlineData(Logistic + " + sum(i=3..n, i*(x[i]-1)^2)", "1000", "as x[2] runs to infinity:")]
    public void A_variable_that_runs_off_is_named(string formula, string? n, string named)
    {
        var ran = Cgf.Run(["minimize", formula, "--json", .. n is null ? [] : new[] { "--n", n }]);
        Assert.Contains(named, ran.Field("message"), StringComparison.Ordinal);
        Assert.Equal(1, ran.Exit);
    }

    [Fact]
    public void A_gradient_may_be_NaN_on_the_bound_that_holds_the_minimum()
    {
        var result = Cg.Minimize(
            (x, g) =>
            {
                g[0] = 1 - 0 / x[0];
                g[1] = 1 - 1 / x[1];
                return x[0] + x[1] - Math.Log(x[1]);
            },
            [50, 50],
            AtLeast(0, 2)
        );
        AssertMinimum(result, 1, 1e-12);
        Assert.Equal(0, result.X[0]);
    }

    [Fact]
    public void A_gradient_may_be_infinite_on_a_bound() =>
        AssertMinimum(Cg.Minimize(HardFits.Entropy(0.08), [.. Enumerable.Repeat(1.0, 100)], AtLeast(0, 100)), -4.4155238, 1e-7);

    [Theory]
    [InlineData("sum(i=1..n, x[i]*ln(x[i]) + i*x[i])", 20)]
    [InlineData("sum(i=1..n, x[i] - (i-1)*ln(x[i]))", 5)]
    public void A_value_that_is_NaN_on_a_bound_costs_little_more_than_a_bound_just_inside(string formula, int n)
    {
        var problem = Formula.ParseProblem(formula, "1", n);
        MinimizeResult From(double lower) => Cg.Minimize(problem.Objective, problem.Start.AsSpan(), AtLeast(lower, n));
        var on = From(0);
        var inside = From(1e-12);
        AssertMinimum(on, inside.Value, 1e-10);
        Assert.Equal(on.Value, problem.Objective.Evaluate(on.X.AsSpan(), new double[n]));
        Assert.InRange(on.FunctionEvaluations, 1, 1.3 * inside.FunctionEvaluations + 10);
    }

    [Theory]
    [InlineData(1e-5, 1e4)]
    [InlineData(1e-5, 1e3)]
    [InlineData(1e-6, 1e5)]
    public void Many_tiny_kinks_are_noise(double height, double frequency)
    {
        var result = Cg.Minimize(HardFits.Jagged(height, frequency), [-1.2, 1]);
        AssertMinimum(result, 1, 1e-3);
        Assert.Contains("noise", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_straight_line_is_cheap_whatever_the_spacing() => Assert.All(Enumerable.Range(-2, 9), power =>
        {
            var result = Cg.Minimize(HardFits.Line(800, 4e5, Math.Pow(3, power), seed: power), [0, 0]);
            Assert.True(result is { Succeeded: true, FunctionEvaluations: <= 60 }, $"{result} {result.FunctionEvaluations} calls");
        });

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    public void A_large_easy_fit_gets_a_cheap_partial_check_and_says_so(double ridge)
    {
        var loss = HardFits.Softmax(1000, 10, 300, ridge, seed: 1);
        var unset = Cg.Minimize(loss, new double[10_000]);
        var set = Cg.Minimize(loss, new double[10_000], new() { GradientTolerance = 1e-6 });
        Assert.Equal((true, MinimumCheck.Partial, MinimumCheck.NotMade), (unset.Succeeded, unset.Check, set.Check));
        Assert.InRange(unset.FunctionEvaluations, set.FunctionEvaluations, 1.3 * set.FunctionEvaluations);
        Assert.DoesNotContain("local minimum", unset.Message + set.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Fixed_variables_take_one_call()
    {
        var result = Cg.Minimize(x => x[0] * x[1], [1, 2], new() { Bounds = Bounds.From([1, 2], [1, 2]) });
        Assert.Equal((true, 1), (result.Succeeded, result.FunctionEvaluations));
    }

    [Theory]
    [InlineData("Complete")]
    [InlineData("NotMade", "--tol", "1e-6")]
    [InlineData("NotMade", "--max-iterations", "3")]
    public void The_tool_says_what_was_checked(string check, params string[] options) =>
        Assert.Equal(check, Cgf.Run(["minimize", "wood", "--json", .. options]).Field("check"));

    private static MinimizeOptions AtLeast(double lower, int n) =>
        new() { Bounds = Bounds.From([.. Enumerable.Repeat(lower, n)], [.. Enumerable.Repeat(double.PositiveInfinity, n)]) };

    private static Objective RefusingNaN(Objective f, double scale) =>
        Objective.From(
            (x, gradient) =>
            {
                Assert.DoesNotContain(double.NaN, x.ToArray());
                var value = f.Evaluate(x, gradient);
                foreach (ref var entry in gradient)
                    entry *= scale;
                return scale * value;
            }
        );

    private static void AssertMinimum(MinimizeResult result, double minimum, double error) =>
        Assert.True(
            result is { Succeeded: true, Check: MinimumCheck.Complete } && Math.Abs(result.Value - minimum) <= error,
            result.ToString()
        );
}
