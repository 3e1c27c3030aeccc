namespace CgFunctional.Tests.Regression.Fitting;

public class FitTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 30).Select(i => i / 3.0)];
    private static readonly double[] Counts = [.. Times.Select((t, i) => 100 * Math.Exp(-0.5 * t) + Math.Sin(i * i))];

    [PublicDataFact]
    public void NIST_is_certified_with_exact_derivatives() =>
        Assert.All(
            NistSet.ReadAll(Paths.PublicData("nist")).SelectMany(set => set.Starts, (set, start) => (set, Fit: set.Exact()(start))),
            each =>
            {
                Assert.True(each.Fit.Succeeded, each.Fit.Message);
                Assert.InRange(NistSet.Digits(each.Fit.X, each.set.Certified), 6, double.PositiveInfinity);

                // Lanczos1's residuals are of the size of rounding.
                Assert.InRange(
                    NistSet.Digits(each.Fit.StandardErrors, each.set.CertifiedErrors),
                    each.set.Name == "Lanczos1" ? 2 : 4,
                    double.PositiveInfinity
                );
            }
        );

    /// <summary>Only the sum of two parameters counts, so the fit ends by asking the general minimizer, with what calls are left.</summary>
    [Fact]
    public void A_black_box_fit_ends_with_a_status_at_any_budget()
    {
        static void Residuals(ReadOnlySpan<double> p, Span<double> into)
        {
            for (var i = 0; i < into.Length; i++)
                into[i] = (p[0] + p[1]) * Math.Exp(-p[2] * Times[i]) - Counts[i];
        }

        var statuses = Enumerable
            .Range(1, 400)
            .Select(budget => Cg.LeastSquares(Residuals, Times.Length, [40, 50, 0.4], new FitOptions { MaxEvaluations = budget }).Status);
        Assert.Equal([MinimizeStatus.EvaluationLimit, MinimizeStatus.ConvergedToPrecision], statuses.Distinct());
    }

    [PublicDataFact]
    public void NIST_is_cheap_as_a_black_box_and_no_success_is_false()
    {
        var fits = (
            from set in NistSet.ReadAll(Paths.PublicData("nist"))
            from start in set.Starts
            let fit = Cg.LeastSquares(set.BlackBox(), set.Rows.Length, start)
            select (fit, Digits: NistSet.Digits(fit.X, set.Certified))
        ).ToList();
        Assert.InRange(fits.Count(each => each.Digits >= 6), 52, 54);
        Assert.DoesNotContain(fits, each => each.fit.Succeeded && each.Digits < 4);
        Assert.InRange(Math.Exp(fits.Average(each => Math.Log(each.fit.FunctionEvaluations))), 1, 140);
    }

    [Fact]
    public void Parameters_without_an_error_are_named()
    {
        var options = new FitOptions { Bounds = Bounds.AtLeast([0, 0, 0, 5, 0]), Fixed = [4] };
        var fit = Cg.Fit((p, t) => p[0] * p[1] * Real.Exp(-p[2] * t) + p[3] + p[4] * t, Times, Counts, [3, 4, 1, 9, 0.1], options);
        Assert.True(fit.Succeeded, fit.Message);
        Assert.Equal(["Undetermined", "Undetermined", "Estimated", "OnBound", "Fixed"], fit.Uncertainty.States.Select(state => $"{state}"));
        Assert.Equal([false, false, true, false, false], fit.StandardErrors.Select(double.IsFinite));
        Assert.Contains("do not determine p[0], p[1]", fit.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 5)]
    [InlineData(1e6, 1e-6)]
    public void Every_form_of_a_model_finds_one_fit_from_an_awkward_start(double a, double k)
    {
        void Residuals(ReadOnlySpan<double> p, Span<double> r)
        {
            for (var i = 0; i < r.Length; i++)
                r[i] = p[0] * Math.Exp(-p[1] * Times[i]) - Counts[i];
        }

        void Jacobian(ReadOnlySpan<double> p, Span<double> slopes)
        {
            for (var i = 0; i < Times.Length; i++)
            {
                slopes[2 * i] = Math.Exp(-p[1] * Times[i]);
                slopes[2 * i + 1] = -Times[i] * p[0] * Math.Exp(-p[1] * Times[i]);
            }
        }

        var expected = Cg.Fit(Decay, Times, Counts, [100, 0.5]);
        FitResult[] fits =
        [
            Cg.Fit(Decay, Times, Counts, [a, k]),
            Cg.LeastSquares(Residuals, 30, [a, k], new FitOptions { Threads = 2 }),
            Cg.LeastSquares(Residuals, Jacobian, 30, [a, k]),
            Cg.LeastSquares((Real[] p, Real[] r) => Times.Select((t, i) => Decay(p, t) - Counts[i]).ToArray().CopyTo(r, 0), 30, [a, k]),
        ];
        Assert.All(fits, fit =>
            Assert.True(
                fit.Succeeded && NistSet.Digits([.. fit.X, .. fit.StandardErrors], [.. expected.X, .. expected.StandardErrors]) > 6,
                fit.Message
            )
        );
    }

    [Fact]
    public void A_model_in_single_precision_is_fitted_as_far_as_it_allows()
    {
        var fit = Cg.LeastSquares(
            (p, r) =>
            {
                for (var i = 0; i < r.Length; i++)
                    r[i] = (float)p[0] * MathF.Exp(-(float)p[1] * (float)Times[i]) - Counts[i];
            },
            30,
            [50, 1]
        );
        Assert.True(fit.Succeeded, fit.Message);
        Assert.Equal(Cg.Fit(Decay, Times, Counts, [50, 1]).X[1], fit.X[1], 1e-4);
    }

    [Fact]
    public void A_parameter_that_runs_off_or_a_wrong_Jacobian_is_no_success()
    {
        Assert.False(Cg.Fit((p, t) => Real.Exp(-p[0] * (1 + t)), Times, [.. Times.Select(_ => -1.0)], [1]).Succeeded);
        Assert.False(Cg.LeastSquares((p, r) => (r[0], r[1]) = (p[0] - 1, p[0] - 3), (_, slopes) => slopes.Fill(-1), 2, [9]).Succeeded);
    }

    [Fact]
    public void Robust_losses_resist_an_outlier() =>
        Assert.All([Loss.Huber(), Loss.Cauchy(2)], loss =>
            Assert.Equal(
                0.5,
                Cg.Fit(Decay, Times, [.. Counts.Select((y, i) => i == 9 ? 900 : y)], [90, 0.4], new FitOptions { Loss = loss }).X[1],
                0.01
            )
        );

    [Fact]
    public void A_likelihood_has_the_errors_of_the_fit_that_it_stands_for()
    {
        var line = Cg.Fit(
            (p, t) => p[0] + p[1] * t,
            Times,
            Counts,
            [0, 0],
            new FitOptions { Sigmas = [.. Times.Select(_ => 2.0)], AbsoluteSigmas = true }
        );
        var exact = Objective.Differentiate(p => Real.Sum(Times, Counts, (t, y) => Real.Pow(p[0] + p[1] * t - y, 2) / 8));
        Assert.All([exact, Objective.FromValue(p => exact.Evaluate(p, new double[2]))], objective =>
            Assert.InRange(
                NistSet.Digits(Cg.Minimize(objective, [1, 1]).EstimateUncertainty().StandardErrors, [.. line.StandardErrors]),
                4,
                double.PositiveInfinity
            )
        );
        Assert.Equal(line.X[0] + 1.959964 * line.StandardErrors[0], line.Uncertainty.ConfidenceInterval(0).High, 1e-5);
    }

    [Fact]
    public void A_large_sparse_problem_is_solved_without_its_Jacobian()
    {
        var fit = Cg.LeastSquares(
            (Real[] x, Real[] r) =>
            {
                for (var i = 0; i < x.Length; i++)
                    r[i] = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i + 1 < x.Length ? x[i + 1] : 0) + 1;
            },
            20_000,
            [.. Enumerable.Repeat(-1.0, 20_000)]
        );
        Assert.True(fit.Succeeded && fit.SumOfSquares < 1e-20, fit.Message);
    }

    private static Real Decay(Real[] p, Real t) => p[0] * Real.Exp(-p[1] * t);
}
