using System.Runtime.CompilerServices;
using CgFunctional.Fitting;
using CgFunctional.Pure;
using CgFunctional.Pure.Fitting;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

public static partial class Cg
{
    /// <summary>The most entries of a black box's Jacobian, which has to be stored.</summary>
    private const long MostJacobianEntries = 1 << 28;

    /// <summary>
    /// Fits y ≈ model(p, x) by least squares, with exact derivatives and standard errors. The model runs as a term of <c>Real.Sum</c> does.
    /// </summary>
    public static FitResult Fit(
        Func<Real[], Real, Real> model,
        double[] x,
        double[] y,
        ReadOnlySpan<double> start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.FiniteVector(x);
        return Fit((p, row) => model(p, row.Column(0)), new DataTable(x, y), y, start, options, cancellationToken);
    }

    /// <summary>Fits y ≈ model(p, row), where each observation has several predictors.</summary>
    public static FitResult Fit(
        Func<Real[], DataRow, Real> model,
        double[][] rows,
        double[] y,
        ReadOnlySpan<double> start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Fit(model, new DataTable(rows, y), y, start, options, cancellationToken);

    /// <summary>Minimizes the sum of squares of a black box's residuals, with a Jacobian by differences.</summary>
    public static FitResult LeastSquares(
        ResidualFunction residuals,
        int residualCount,
        ReadOnlySpan<double> start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    ) => LeastSquares(residuals, null, residualCount, start, options, cancellationToken);

    /// <summary>The same, with the caller's Jacobian.</summary>
    public static FitResult LeastSquares(
        ResidualFunction residuals,
        JacobianFunction? jacobian,
        int residualCount,
        ReadOnlySpan<double> start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(residuals);
        Require.That(
            Require.AtLeast(residualCount, 1) * start.Length <= MostJacobianEntries,
            $"A black box's Jacobian may have {MostJacobianEntries:N0} entries. Write a larger model on Real.",
            nameof(residualCount)
        );
        options ??= new FitOptions();
        Residuals Source(Box box) => new OpaqueResiduals(residuals, jacobian, residualCount, box, options.Threads, cancellationToken);
        return Fitter.Run(options.ToRun(Source, start, cancellationToken), options);
    }

    /// <summary>
    /// The same, for residuals written on <see cref="Real"/>. A large Jacobian is never formed, so a sparse problem may be huge.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public static FitResult LeastSquares(
        Action<Real[], Real[]> residuals,
        int residualCount,
        ReadOnlySpan<double> start,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(residuals);
        Require.AtLeast(residualCount, 1);
        options ??= new FitOptions();
        return Fitter.Run(options.ToRun(_ => new TapedResiduals(residuals, residualCount), start, cancellationToken), options);
    }

    internal static FitResult Fit(
        Func<Real[], DataRow, Real> model,
        DataTable table,
        double[] y,
        ReadOnlySpan<double> start,
        FitOptions? options,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.FiniteVector(y);
        var n = start.Length;
        var settings = options ?? new FitOptions();
        void EachRow(Real[] p, Real[] residuals)
        {
            for (var i = 0; i < y.Length; i++)
                residuals[i] = model(p, new DataRow(table, i, null)) - y[i];
        }

        Residuals Source(Box _) =>
            n <= Residuals.MostFactored ? new RowResiduals(model, table, y, n, settings.Threads) : new TapedResiduals(EachRow, y.Length);
        return Fitter.Run(settings.ToRun(Source, start, cancellation), settings);
    }
}
