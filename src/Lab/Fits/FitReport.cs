using CgFunctional.Lab.Files;
using CgFunctional.Lab.Reports;
using OxyPlot;
using static System.FormattableString;

namespace CgFunctional.Lab.Fits;

/// <summary>A fit in words, as a table, and as a page.</summary>
internal sealed record FitReport(FitProblem Problem, FitResult Fit, Loss Loss, string? StartNote)
{
    private const int MostPoints = 3000;
    private const int CurvePoints = 400;

    public IEnumerable<string[]> Estimates =>
        Problem
            .Parameters.Select(
                (name, j) =>
                    Fit.Uncertainty.States[j] switch
                    {
                        ParameterState.Estimated when Fit.Uncertainty.ConfidenceInterval(j) is var (low, high) =>
                        [
                            name,
                            Estimate(Fit.X[j], j, 8),
                            Numbers.Write(Fit.StandardErrors[j], 4),
                            $"{Estimate(low, j, 5)} to {Estimate(high, j, 5)}",
                        ],
                        var state => (string[])
                            [
                                name,
                                Numbers.Write(Fit.X[j], 8),
                                state switch
                                {
                                    ParameterState.Fixed => "fixed",
                                    ParameterState.OnBound => "on a bound",
                                    ParameterState.Undetermined => "not determined",
                                    _ => "none",
                                },
                                "",
                            ],
                    }
            )
            .Prepend(["parameter", "estimate", "standard error", "95% interval"]);

    public List<string> Summary =>
        [
            Invariant($"{Problem.Observed.Length:N0} rows of {string.Join(", ", Problem.Labels)}")
                + (Problem.Missing > 0 ? Invariant($"; {Problem.Missing:N0} left out for a missing value.") : "."),
            Invariant(
                $"Sum of squares {Numbers.Write(Fit.SumOfSquares, 8)}; residual deviation {Numbers.Write(Fit.ResidualDeviation, 5)} on {Fit.DegreesOfFreedom:N0} degrees of freedom."
            ),
            .. Loss == Loss.Squared ? (string[])[] : [$"The loss is {Loss}."],
            .. StartNote is null ? (string[])[] : [StartNote],
        ];

    public void WriteHtml(string path)
    {
        var shown = Problem.Thinned(MostPoints);
        var isCurve = Problem.Columns.Length == 1;
        double[] fitted = [.. shown.Observed.Select((_, i) => shown.Predict(Fit.X, i))];
        var (across, label) = isCurve ? (shown.Columns[0], Problem.Labels[1]) : (fitted, $"fitted {Problem.Labels[0]}");
        var grid = Enumerable
            .Range(0, CurvePoints + 1)
            .Select(i => across.Min() + (across.Max() - across.Min()) * i / CurvePoints)
            .ToList();
        var band = grid.Select(x => isCurve ? Predict(x) : (X: x, Y: x, Half: 0)).Where(point => double.IsFinite(point.Y)).ToList();
        var page = new Page($"Fit of {Problem.Response}")
            .Formulas([Problem.Equation])
            .List(Fit.Succeeded ? [] : [$"{Fit}"], asWarnings: true)
            .Table(Estimates)
            .List([.. Fit.Succeeded ? [$"{Fit}"] : (string[])[], .. Summary])
            .Figure(
                (isCurve ? "The data, and the curve with its 95% confidence band" : "Observed against fitted values")
                    + (shown.Observed.Length < Problem.Observed.Length ? Invariant($" ({MostPoints:N0} of the rows)") : ""),
                Figures.Scatter(label, Problem.Labels[0], across.Select((x, i) => new DataPoint(x, shown.Observed[i])), band)
            )
            .Figure(
                "Residuals: a pattern here means that the model misses something",
                Figures.Scatter(
                    label,
                    shown.Sigmas is null ? "observed − fitted" : "(observed − fitted)/σ",
                    across.Select((x, i) => new DataPoint(x, (shown.Observed[i] - fitted[i]) / (shown.Sigmas?[i] ?? 1))),
                    [(grid[0], 0, 0), (grid[^1], 0, 0)]
                )
            );
        string Correlation(int i, int j) =>
            Fit.Uncertainty.Correlation(i, j) is var value && double.IsFinite(value) ? Invariant($"{value:F3}") : "";
        page.Heading("Correlations of the estimates")
            .Table(
                Problem
                    .Parameters.Select((name, i) => (string[])[name, .. Enumerable.Range(0, i).Select(j => Correlation(i, j))])
                    .Skip(1)
                    .Prepend(["", .. Problem.Parameters.SkipLast(1)]),
                cell => Numbers.TryParse(cell, out var value) && Math.Abs(value) > 0.99 ? false : null
            )
            .Heading("How the file was read")
            .List([.. Problem.Account.Sentences()])
            .Save(path);
    }

    /// <summary>With enough digits to show a difference of one standard error.</summary>
    private string Estimate(double value, int j, int digits) =>
        Numbers.Write(
            value,
            (int)
                Math.Clamp(
                    PortableMath.Log10(Math.Abs(Fit.X[j]) / Fit.StandardErrors[j]) is var needed && double.IsFinite(needed)
                        ? needed + 3
                        : 0,
                    digits,
                    15
                )
        );

    private (double X, double Y, double Half) Predict(double x)
    {
        var gradient = new double[Fit.X.Length];
        var y = Objective.Differentiate(p => Problem.Model.At(p, _ => x)).Evaluate(Fit.X.AsSpan(), gradient);
        return (
            x,
            y,
            Fit.Uncertainty.Quantile(0.95) * Math.Sqrt(Fit.Uncertainty.VarianceOf(gradient)) is var half && double.IsFinite(half) ? half : 0
        );
    }
}
