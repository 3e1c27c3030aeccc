using System.Numerics.Tensors;

namespace CgFunctional.Lab.Fits;

/// <summary>
/// Whether a parameter does nothing that the others cannot, as b in a*b*x. Its column of the Jacobian then lies in their span.
/// </summary>
internal static class Redundancy
{
    /// <summary>Rounding leaves about 1e-16 of a column that lies in the span, and a real effect leaves far more than this.</summary>
    private const double Negligible = 1e-11;

    public static bool OfLastParameter(ModelFormula model, int parameters, int predictors)
    {
        var jacobian = Jacobian(model, parameters, predictors);
        List<double[]> basis = [];
        foreach (var column in jacobian[..^1])
        {
            if (UnitRemainder(column, basis) is { } direction)
                basis.Add(direction);
        }

        // A model that is flat or undefined at these points shows nothing.
        var isTelling = jacobian.All(column => column.All(double.IsFinite)) && jacobian[^1].Any(slope => slope != 0);
        return isTelling && UnitRemainder(jacobian[^1], basis) is null;
    }

    /// <summary>By columns, at points of order 1 that have nothing special about them.</summary>
    private static double[][] Jacobian(ModelFormula model, int parameters, int predictors)
    {
        var random = new Random(1);
        double[] Draw(int count, double least, double most) =>
            [.. Enumerable.Range(0, count).Select(_ => least + (most - least) * random.NextDouble())];
        var point = Draw(parameters, 0.5, 1.5);
        var rows = new double[2 * parameters + 8][];
        for (var i = 0; i < rows.Length; i++)
        {
            var data = Draw(predictors, 0.2, 3);
            rows[i] = new double[parameters];
            Objective.Differentiate(p => model.At(p, k => data[k])).Evaluate(point, rows[i]);
        }

        return [.. Enumerable.Range(0, parameters).Select(j => Array.ConvertAll(rows, row => row[j]))];
    }

    /// <summary>Gram and Schmidt's step, done twice against rounding. Null if nothing remains.</summary>
    private static double[]? UnitRemainder(double[] column, List<double[]> basis)
    {
        double[] rest = [.. column];
        foreach (var direction in basis.Concat(basis))
            TensorPrimitives.MultiplyAdd(direction, -Dot(direction, rest), rest, rest);
        var length = Math.Sqrt(Dot(rest, rest));
        return length > Negligible * Math.Sqrt(Dot(column, column)) ? Array.ConvertAll(rest, entry => entry / length) : null;
    }

    private static double Dot(double[] u, double[] v) => u.Select((entry, i) => entry * v[i]).Sum();
}
