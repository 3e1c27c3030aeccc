using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Fits;

/// <summary>An equation such as y = a*exp(-k*t), bound to a file's columns. Its other names are the parameters.</summary>
internal sealed record FitProblem(string Response, Syntax Equation, ModelFormula Model, ImmutableArray<string> Parameters)
{
    public const int MostParameters = 200;

    public required double[] Observed { get; init; }

    public required double[][] Columns { get; init; }

    public double[]? Sigmas { get; init; }

    /// <summary>Rows left out for a missing value.</summary>
    public int Missing { get; init; }

    /// <summary>The headings of the response and the predictors, with their units.</summary>
    public required ImmutableArray<string> Labels { get; init; }

    public required TableAccount Account { get; init; }

    public DataTable Table => new(Columns);

    /// <summary>At most so many rows, spread evenly but not in step with any period in the data.</summary>
    public FitProblem Thinned(int most)
    {
        var stride = (double)Observed.Length / most;
        double[] Thin(double[] all) =>
            stride <= 1 ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)(stride * (i + i * 0.6180339887 % 1))])];
        return this with { Observed = Thin(Observed), Columns = [.. Columns.Select(Thin)], Sigmas = Sigmas is null ? null : Thin(Sigmas) };
    }

    public double Predict(IEnumerable<double> p, int row) => Model.At([.. p.Select(value => (Real)value)], k => Columns[k][row]).Value;

    /// <summary>
    /// Fits from a start. A robust loss with no scale of its own gets its usual multiple of the residuals' median deviation, which is
    /// estimated along with the fit.
    /// </summary>
    public (FitResult Fit, Loss Loss) Solve(
        ImmutableArray<double> start,
        FitOptions options,
        Func<double, Loss>? robust,
        CancellationToken cancellation
    )
    {
        options = options with { Sigmas = Sigmas, Names = Parameters };
        var fit = Cg.Fit(Model.At, Table, Observed, start.AsSpan(), options, cancellation);
        var sample = Thinned(20_000);
        for (var (round, scale) = (0, 0.0); robust is not null && round < 20 && fit.Succeeded; round++)
        {
            var x = fit.X;
            double[] sizes = [.. sample.Observed.Select((y, i) => Math.Abs(y - sample.Predict(x, i)) / (sample.Sigmas?[i] ?? 1)).Order()];

            // Half of a normal sample lies within 0.6745 deviations.
            var deviation = sizes[sizes.Length / 2] / 0.6745;
            if (Math.Abs(deviation - scale) <= 1e-3 * deviation || deviation == 0)
                break;
            options = options with { Loss = robust(scale = deviation) };
            fit = Cg.Fit(Model.At, Table, Observed, x.AsSpan(), options, cancellation);
        }

        return (fit, options.Loss);
    }
}
