using System.Collections.Immutable;
using CgFunctional.Lab.Applications;
using CgFunctional.Lab.Problems;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Runs one method on one problem, in the way that its kind asks for.</summary>
internal static class Runs
{
    public const string AtCorner = "ConvergedByProjection";

    /// <summary>The last point, and how to make its row. That recomputes F or the gradient, which is not part of the run's time.</summary>
    public static (ImmutableArray<double> X, Func<ResultRow> Row) Solve(
        Problem problem,
        MinimizeOptions options,
        CancellationToken cancellation = default
    )
    {
        if (problem.Application is Equations equations)
            return FindRoot(problem, equations, options, cancellation);
        var restoration = problem.Application as Restoration;
        options = options with
        {
            Bounds = problem.Bounds ?? options.Bounds,
            ValueTolerance = options.ValueTolerance ?? (restoration is null ? null : ImpulseNoise.ValueTolerance),
        };
        var result = Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options, cancellation);
        ResultRow Row()
        {
            var (value, norms) = options.Apply(problem.Objective).Judge([.. result.X]);
            var solved =
                (double.IsFinite(value) && options.ToStopRule().Size(norms) <= options.GradientTolerance)
                || (restoration is not null && result.Status == MinimizeStatus.SmallValueChange);
            return new ResultRow(
                problem.Name,
                problem.N,
                "",
                solved,
                result.Iterations,
                result.FunctionEvaluations,
                result.GradientEvaluations,
                value,
                norms.Max
            )
            {
                Status = result.Status.ToString(),
                Psnr = restoration?.Original.Psnr(restoration.Restore(result.X)) ?? double.NaN,
            };
        }

        return (result.X, Row);
    }

    /// <summary>
    /// The projection method has a search of its own, so of a method it takes the rule, and the constants of backtracking.
    /// </summary>
    public static RootOptions ForEquations(MinimizeOptions options)
    {
        var usual = new RootOptions
        {
            Rule = options.Rule,
            Tolerance = options.GradientTolerance,
            MaxIterations = options.MaxIterations,
            MaxEvaluations = options.MaxEvaluations,
            Progress = options.Progress,
        };
        return options.LineSearch is { Name: "backtracking" } search ? usual with { Sigma = search.C1, Shrink = search.C2 } : usual;
    }

    public static string DescribeProjection(MinimizeOptions options)
    {
        var root = ForEquations(options);
        var directions = root.Rule is null ? ", along three-term PRP directions" : "";
        return FormattableString.Invariant(
            $"projection steps with sigma {root.Sigma}, shrink {root.Shrink} and relaxation {root.Relaxation}{directions}"
        );
    }

    private static (ImmutableArray<double>, Func<ResultRow>) FindRoot(
        Problem problem,
        Equations equations,
        MinimizeOptions options,
        CancellationToken cancellation
    )
    {
        var result = Cg.FindRoot(
            equations.Map,
            problem.Start.AsSpan(),
            ForEquations(options) with
            {
                Projection = equations.Project,
            },
            cancellation
        );
        ResultRow Row()
        {
            var norms = Pure.Ground.Vectors.Serial.Measure(equations.Residual(result.X.AsSpan()));
            return new ResultRow(
                problem.Name,
                problem.N,
                "",
                norms.Euclidean <= options.GradientTolerance,
                result.Iterations,
                result.FunctionEvaluations,
                0,
                norms.Squared / 2,
                norms.Max
            )
            {
                Status = result.EndedByProjection ? AtCorner : result.Status.ToString(),
                MeanSquaredError = (equations as Recovery)?.Error(result.X) ?? double.NaN,
            };
        }

        return (result.X, Row);
    }
}
