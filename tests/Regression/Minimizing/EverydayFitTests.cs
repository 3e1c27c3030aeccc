namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Fits in awkward units, without gradients or within limits, with no tolerance set.</summary>
public class EverydayFitTests
{
    [Theory]
    [InlineData("sum(i=1..10000,(a+b*i-1000*i-50000*sin(i))^2)", "a=0,b=0", 11.122149, 999.99940952)]
    [InlineData("(x/1e7-3)^2", "x=0", 3e7)]
    [InlineData("(x/1e9-3)^2 + (1e9*y-2)^2 + (z-1)^2", "x=0,y=0,z=0", 3e9, 2e-9, 1.0)]
    [InlineData("1e-12*(100*(y-x^2)^2+(1-x)^2)", "x=-1.2,y=1", 1.0, 1.0)]
    [InlineData("ln(1+(t-1.7e9-30)^2/100)", "t=1.7e9", 1700000030.0)]
    public void Units_do_not_decide_the_end(string formula, string start, params double[] minimizer)
    {
        var problem = Formula.ParseProblem(formula, start);
        AssertAt(Cg.Minimize(problem.Objective, problem.Start.AsSpan()), 1e-6, minimizer);
        AssertAt(Cg.Minimize(ValuesOf(problem), problem.Start.AsSpan()), 1e-3, minimizer);
        Assert.Equal(0, Cgf.Run("minimize", formula, "--x0", start).Exit);
    }

    [Fact]
    public void Least_squares_by_values_ends_soon_after_its_last_digit()
    {
        var result = Cg.Minimize(
            p =>
            {
                var sum = 0.0;
                for (double i = 1; i <= 1000; i++)
                {
                    var data = 3 + 2 * Math.Sin(i) - Math.Cos(2 * i) + 14 * Math.Sin(i * i);
                    sum += Math.Pow(p[0] + p[1] * Math.Sin(i) + p[2] * Math.Cos(2 * i) + p[3] * Math.Sin(3 * i) - data, 2);
                }

                return sum;
            },
            new double[4]
        );
        AssertAt(result, 5e-5, 2.961087, 2.002417, -1.330825, 0.025188);
        Assert.InRange(result.FunctionEvaluations, 1, 300);
    }

    [Fact]
    public void A_Weibull_fit_is_the_same_in_any_unit_of_time()
    {
        for (var s = 1e-9; s < 2e9; s *= 10)
        {
            var t = FormattableString.Invariant($"({s:R}*sqrt(-ln(1-(i-0.5)/50))/l)");
            var problem = Formula.ParseProblem($"sum(i=1..50, ln(l) - ln(k) - (k-1)*ln({t}) + {t}^k)", "l=1,k=1");
            AssertAt(Cg.Minimize(problem.Objective, [s / 2, 1]), 2e-6, 0.9994226 * s, 2.028106);
            AssertAt(Cg.Minimize(ValuesOf(problem), [s / 2, 1]), 5e-6, 0.9994226 * s, 2.028106);
        }
    }

    [Theory]
    [InlineData("-exp(-sum(i=1..10, (i-m)^2)/(2*s^2))/(s*sqrt(2*pi))^10", "m=4,s=4", 5.5, 2.872281)]
    [InlineData("1e6*x - 2*ln(x)", "x=5e-6", 2e-6)]
    public void Differences_adapt_to_tiny_values_and_variables(string formula, string start, params double[] minimizer)
    {
        var problem = Formula.ParseProblem(formula, start);
        AssertAt(Cg.Minimize(ValuesOf(problem), problem.Start.AsSpan()), 2e-6, minimizer);
    }

    [Fact]
    public void Differences_adapt_to_single_precision_and_noise()
    {
        AssertAt(Cg.Minimize(x => (float)((x[0] - 3) * (x[0] - 3) + 1000), [1]), 0.02 / 3, 3);
        var noisy = Cg.Minimize(
            x => (1 + 100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2)) * (1 + 1e-5 * Math.Sin(1e9 * (x[0] + 2 * x[1]))),
            [-1.2, 1]
        );
        Assert.True(noisy is { Status: MinimizeStatus.ConvergedToPrecision, Value: < 1.01 }, noisy.ToString());
        Assert.Contains("noise", noisy.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("(x*y-1)^2", "x=0,y=0", null)]
    [InlineData("(x^2-1)^2+y^2", "x=0,y=1", null)]
    [InlineData("(x*y*z-1)^2", "x=0,y=0,z=0", null)]
    [InlineData("(x[1]^2-1)^2 + sum(i=2..n, (x[i]-1)^2)", "0", 300)]
    public void A_maximum_or_a_saddle_is_left(string formula, string start, int? n)
    {
        var problem = Formula.ParseProblem(formula, start, n);
        foreach (var objective in new[] { problem.Objective, ValuesOf(problem) })
        {
            var result = Cg.Minimize(objective, problem.Start.AsSpan());
            Assert.True(result is { Succeeded: true, Value: < 1e-10 }, result.ToString());
        }
    }

    [Theory]
    [InlineData("x^2+y^2", "x=1.2,y=1.9", new[] { 1.0, 1 }, new[] { 2.0, 2 }, 0, 1.0, 1.0)]
    [InlineData("x^2+y^2", "x=0,y=5", new[] { 1.0, 1 }, new[] { 2.0, 2 }, 0, 1.0, 1.0)]
    [InlineData("x+1/x", "x=1500", new[] { 1e-9 }, new[] { double.PositiveInfinity }, 2e-6, 1.0)]
    [InlineData("x*ln(x)+y", "x=1,y=0", new[] { 0.0, 2 }, new[] { double.PositiveInfinity, 2 }, 2e-6, 1 / Math.E, 2.0)]
    [InlineData("-x*y", "x=0,y=0", new[] { 0.0, 0 }, new[] { 1.0, 1 }, 0, 1.0, 1.0)]
    [InlineData("x*y + y^4/100", "x=0,y=0", new[] { -1.0, 0 }, new[] { 1.0, 1 }, 0, -1.0, 1.0)]
    [InlineData("-x^2", "x=0", new[] { 0.0 }, new[] { 3.0 }, 0, 3.0)]
    public void Bounds_are_kept_and_met_exactly(
        string formula,
        string start,
        double[] lower,
        double[] upper,
        double error,
        params double[] minimizer
    )
    {
        var problem = Formula.ParseProblem(formula, start);
        double Inside(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Assert.All(x.ToArray(), (entry, i) => Assert.InRange(entry, lower[i], upper[i]));
            return problem.Objective.Evaluate(x, gradient);
        }

        var options = new MinimizeOptions { Bounds = Bounds.From(lower, upper) };
        AssertAt(Cg.Minimize(Inside, problem.Start.AsSpan(), options), error, minimizer);
        AssertAt(Cg.Minimize(x => Inside(x, new double[x.Length]), problem.Start.AsSpan(), options), error, minimizer);
    }

    [Theory]
    [InlineData("abs(x)", "x=1.3", "kink")]
    [InlineData("abs(x)", "x=1", "kink")]
    [InlineData("abs(x-2)+(y-1)^2+5", "x=0.3,y=0", "kink")]
    [InlineData("1e-9*max(x+y, x-3*y, -2*x)", "x=1,y=0.3", "kink")]
    [InlineData("(x-3)^2+0*sqrt(1-x)", "x=0", "wall")]
    [InlineData("if(x<1, (x-3)^2+y^2, 1e10)", "x=0,y=1", "wall")]
    [InlineData("1+exp(-x)", "x=0", "plateau")]
    public void What_is_not_a_smooth_minimum_is_named(string formula, string start, string name)
    {
        var problem = Formula.ParseProblem(formula, start);
        foreach (var objective in new[] { problem.Objective, ValuesOf(problem) })
        {
            var result = Cg.Minimize(objective, problem.Start.AsSpan());
            Assert.True(
                !result.Succeeded
                    && result.Message.Contains(name, StringComparison.Ordinal)
                    && !result.Message.Contains("rounding", StringComparison.Ordinal),
                $"{result} at {string.Join(", ", result.X)}"
            );
        }
    }

    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(2, 1, 2.01)]
    [InlineData(2, -1, 2)]
    [InlineData(2, 2, 2)]
    [InlineData(500, 1, 1)]
    public void A_wrong_gradient_never_succeeds(int n, double factor, double root)
    {
        var result = Cg.Minimize(
            (x, g) =>
            {
                var f = 7.0;
                for (var i = 0; i < n; i++)
                {
                    f += (x[i] - 2) * (x[i] - 2);
                    g[i] = i == 1 ? 2 * factor * (x[i] - root) : 2 * (x[i] - 2);
                }

                return f;
            },
            new double[n]
        );
        Assert.True(result.Status == MinimizeStatus.GradientMismatch, result.ToString());
    }

    [Theory]
    [InlineData(10)]
    [InlineData(25_000)]
    public void Cancellation_is_heard_between_calls(int atCall)
    {
        using var source = new CancellationTokenSource();
        var calls = 0;
        var result = Cg.Minimize(
            x =>
            {
                if (++calls == atCall)
                    source.Cancel();
                return Math.Cosh(x[0] - 1) + x[^1] * x[^1];
            },
            new double[5000],
            null,
            source.Token
        );
        Assert.Equal((MinimizeStatus.Cancelled, atCall, atCall), (result.Status, calls, result.FunctionEvaluations));
    }

    [Theory]
    [InlineData("--target", "1", "TargetReached")]
    [InlineData("--ftol", "0.05", "SmallValueChange")]
    [InlineData("--xtol", "0.05", "SmallStep")]
    public void Other_tests_stop_without_claiming_a_minimum(string option, string value, string status)
    {
        var ran = Cgf.Run("minimize", "ext_rosenbrock", "--n", "2", option, value, "--json");
        Assert.Equal((1, status), (ran.Exit, ran.Field("status")));
        Assert.InRange(ran.Field("f").Number(), 1e-6, option == "--target" ? 1 : 25);
    }

    [Theory]
    [InlineData("50")]
    [InlineData("500")]
    public void A_maximum_on_the_bounds_of_many_variables_is_left(string n) =>
        Assert.Equal($"-{n}", Cgf.Run("minimize", "-sum(i=1..n, x[i]^2)", "--n", n, "--lower", "0", "--upper", "1", "--json").Field("f"));

    [Theory]
    [InlineData("ln(1+exp(-x))", true)]
    [InlineData("(x-1/3)^2", false)]
    [InlineData("(x-1)^4", false)]
    public void An_infimum_at_infinity_is_not_called_a_local_minimum(string formula, bool isAtInfinity) =>
        Assert.Equal(isAtInfinity, Cgf.Run("minimize", formula).Out.Contains("may lie at infinity", StringComparison.Ordinal));

    [Fact]
    public void The_callers_steps_are_the_ones_taken()
    {
        List<double> seen = [];
        var options = new MinimizeOptions { DifferenceSteps = [0.25], MaxIterations = 0 };
        Cg.Minimize(
            x =>
            {
                seen.Add(x[0]);
                return x[0] * x[0];
            },
            [4],
            options
        );
        Assert.Equal([4.25, 3.75], seen[^2..]);
        Assert.Throws<ArgumentException>(() => Cg.Minimize(x => x[0], [4], options with { TypicalSizes = [1, 1] }));
        Assert.Throws<ArgumentException>(() => Cg.Minimize(x => x[0], [4], options with { TypicalSizes = [0] }));
    }

    [Fact]
    public void The_tool_takes_bounds_by_name_or_as_a_pattern()
    {
        string[] fit = ["minimize", "(x-3)^2+(y+3)^2", "--x0", "x=0,y=0", "--json"];
        Assert.Equal(
            [1, -2],
            Cgf.Run([.. fit, "--lower", "-inf,-2", "--upper", "x=1"]).Json.GetProperty("x").EnumerateArray().Select(x => x.GetDouble())
        );
        Cgf.Run([.. fit, "--lower", "z=1"]).AssertRefused("'z'");
        Cgf.Run([.. fit, "--lower", "2", "--upper", "inf,1"]).AssertRefused("y has no value between");
    }

    private static Objective ValuesOf(Problem problem) => problem.Objective.ByValues();

    private static void AssertAt(MinimizeResult result, double error, params double[] minimizer) =>
        Assert.True(
            result.Succeeded && minimizer.Select((x, i) => Math.Abs(result.X[i] - x) <= error * Math.Abs(x)).All(isNear => isNear),
            $"{result} at {string.Join(", ", result.X)}, not {string.Join(", ", minimizer)}"
        );
}
