using System.Globalization;
using System.Text.RegularExpressions;

namespace CgFunctional.Tests.Regression.Support;

/// <summary>A nonlinear regression set of the NIST Statistical Reference Datasets, as a sum of squares.</summary>
internal sealed partial record NistSet(string Name, Objective Objective, double[][] Starts, double[] Certified)
{
    private const int FirstDataLine = 61;

    /// <summary>Each is y, and then x.</summary>
    public required double[][] Rows { get; init; }

    public required double[] CertifiedErrors { get; init; }

    /// <summary>As <c>cgf fit</c> takes it, with y and x, or x1 and x2, for the columns.</summary>
    public required string Equation { get; init; }

    public static IEnumerable<NistSet> ReadAll(string folder) =>
        Directory.GetFiles(folder, "*.dat").Order(StringComparer.Ordinal).Select(Read);

    /// <summary>The fewest correct digits of any parameter.</summary>
    public double CorrectDigits(MinimizeResult result) => Digits(result.X, Certified);

    public static double Digits(IReadOnlyList<double> found, double[] certified) =>
        certified.Select((b, i) => -Math.Log10(Math.Abs(found[i] - b) / Math.Abs(b))).Min();

    private static NistSet Read(string path)
    {
        var lines = File.ReadAllLines(path);
        var header = string.Join('\n', lines[..(FirstDataLine - 1)]);
        double[][] parameters = [.. ParameterLine().Matches(header).Select(match => Numbers(match.Groups[1].Value))];
        double[][] rows = [.. lines[(FirstDataLine - 1)..].Select(Numbers).Where(row => row.Length > 0)];
        var model = Model().Match(header);
        var residual = $"{model.Groups[1]} - ({model.Groups[2]})"
            .Replace('[', '(')
            .Replace(']', ')')
            .Replace("arctan", "atan", StringComparison.Ordinal);

        // The observation's y and x are further variables, whose derivatives are ignored.
        var names = parameters.Select((_, i) => $"b{i + 1}").Concat(rows[0].Length == 2 ? ["y", "x"] : ["y", "x1", "x2"]);
        var square = Formula.ParseProblem($"({residual})^2", string.Join(',', names.Select(name => $"{name}=1"))).Objective;
        return new NistSet(
            Path.GetFileNameWithoutExtension(path),
            Objective.From((b, gradient) => SumOver(rows, square, b, gradient)),
            [
                [.. parameters.Select(p => p[0])],
                [.. parameters.Select(p => p[1])],
            ],
            [.. parameters.Select(p => p[2])]
        )
        {
            Rows = rows,
            CertifiedErrors = [.. parameters.Select(p => p[3])],
            Equation = Regex.Replace(new Regex(" - ").Replace(residual, " = ", 1), @"\s+", " "),
        };
    }

    private static double SumOver(double[][] rows, Objective term, ReadOnlySpan<double> b, Span<double> gradient)
    {
        Span<double> point = stackalloc double[b.Length + rows[0].Length];
        Span<double> partials = stackalloc double[point.Length];
        b.CopyTo(point);
        gradient.Clear();
        var sum = 0.0;
        foreach (var row in rows)
        {
            row.CopyTo(point[b.Length..]);
            sum += term.Evaluate(point, partials);
            for (var i = 0; i < b.Length; i++)
                gradient[i] += partials[i];
        }

        return sum;
    }

    private static double[] Numbers(string line) =>
        [
            .. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];

    [GeneratedRegex(@"^\s*b\d+\s*=(.*)$", RegexOptions.Multiline)]
    private static partial Regex ParameterLine();

    [GeneratedRegex(@"^\s+(y|log\[y\])\s+=(.*?)\+\s+e\s*$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Model();
}
