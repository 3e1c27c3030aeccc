namespace CgFunctional.Tests.Properties.Formulas;

public class GradientProperties
{
    /// <summary>Ten points for each problem, on average.</summary>
    [Property(MaxTest = 650)]
    public void Test_problems_have_the_gradients_of_their_values(ProblemAtPoint drawn) =>
        AssertGradient(drawn.Problem.Objective, drawn.Problem.Start);

    [Property(MaxTest = 300)]
    public void Formulas_have_the_gradients_of_their_values(FormulaAtPoint drawn) =>
        AssertGradient(Formula.ParseProblem(drawn.Formula.Text, n: ObjectiveText.N).Objective, drawn.X);

    [Property(MaxTest = 20)]
    public void Long_and_nested_sums_equal_the_same_problem_in_code(LongSum sum)
    {
        var (name, text) = sum.Problem;
        var n = sum.X.Length;
        double[] x = sum.X;
        double[] expected = new double[n];
        double[] actual = new double[n];
        var value = TestProblem.Named(name).Create(n).Objective.Evaluate(x, expected);
        Assert.Equal(value, Formula.ParseProblem(text, n: n).Objective.Evaluate(x, actual), 1e-12 * value);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-11 * expected.Max(Math.Abs));
    }

    private static void AssertGradient(Objective objective, double[] x)
    {
        double[] gradient = new double[x.Length];
        double[] unused = new double[x.Length];
        var value = objective.Evaluate(x, gradient);
        Assert.Equal(value, objective.Value?.Invoke(x));
        for (var i = 0; i < x.Length; i++)
        {
            double At(double offset) => objective.Evaluate([.. x.Select((entry, j) => j == i ? entry + offset : entry)], unused);
            var difference = (At(1e-6) - At(-1e-6)) / 2e-6;
            Assert.True(
                Math.Abs(difference - gradient[i]) <= 1e-6 * (1 + Math.Abs(difference)) + 1e-9 * Math.Abs(value),
                $"Entry {i}: {gradient[i]} against {difference}"
            );
        }
    }

    public sealed class ProblemAtPoint(Choices draw) : Drawn(draw)
    {
        public SmallProblem Problem { get; } = new(draw, draw.Pick(TestProblem.All), largest: 15, reach: 0.3);
    }

    public sealed class FormulaAtPoint(Choices draw) : Drawn(draw)
    {
        public ObjectiveText Formula { get; } = new(draw);

        /// <summary>Its entries differ, so that it does not shrink onto the kink of a min or a max.</summary>
        public double[] X { get; } = [.. draw.Vector(ObjectiveText.N).Select((x, i) => x + (i + 1) / 1000.0)];
    }

    public sealed class LongSum(Choices draw) : Drawn(draw)
    {
        public (string Name, string Text) Problem { get; } =
            draw.Pick([
                ("gen_rosenbrock", "sum(i=1..n-1, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)"),
                ("staircase1", "sum(i=1..n, sum(j=1..i, x[j])^2)"),
                ("ext_trigonometric", "sum(i=1..n, (n - sum(j=1..n, cos(x[j])) + i*(1 - cos(x[i])) - sin(x[i]))^2)"),
                ("broyden_tridiagonal", "sum(i=1..n, ((3 - 2*x[i])*x[i] - if(i > 1, x[i-1], 0) - 2*if(i < n, x[i+1], 0) + 1)^2)"),
            ]);

        public double[] X { get; } = draw.Noise(draw.Whole(250, 799));
    }
}
