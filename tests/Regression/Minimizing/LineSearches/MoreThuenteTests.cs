using static System.Math;

namespace CgFunctional.Tests.Regression.Minimizing.LineSearches;

/// <summary>
/// The six functions of Moré and Thuente, "Line search algorithms with guaranteed sufficient decrease", from their four first steps.
/// </summary>
public class MoreThuenteTests
{
    private static (Func<double, (double, double)> Phi, double C2)[] Cases =>
        [
            (t => (-t / (t * t + 2), (t * t - 2) / Pow(t * t + 2, 2)), 0.1),
            (t => (Pow(t + 0.004, 5) - 2 * Pow(t + 0.004, 4), 5 * Pow(t + 0.004, 4) - 8 * Pow(t + 0.004, 3)), 0.1),
            (Wiggly, 0.1),
            (Kinked(0.001, 0.001), 0.001),
            (Kinked(0.01, 0.001), 0.001),
            (Kinked(0.001, 0.01), 0.001),
        ];

    [Fact]
    public void Strong_Wolfe_solves_all_24_cases_in_few_trials()
    {
        var trials = (
            from test in Cases
            from first in new[] { 1e-3, 1e-1, 1e1, 1e3 }
            select Assert.NotNull(LineSearch.StrongWolfe(test.C2 / 100, test.C2).Search(test.Phi, first)).Trials
        ).ToList();
        Assert.True(trials.Max() <= 15 && trials.Average() <= 8, string.Join(' ', trials));
    }

    [Fact]
    public void A_flat_point_at_the_starting_height_is_not_accepted()
    {
        foreach (var search in MethodParts.Searches.Select(kind => kind.Usual))
            Assert.True(Assert.NotNull(search.Search(t => (-Sin(Tau * t), -Tau * Cos(Tau * t)))).Value < -0.5, search.Name);
    }

    private static (double, double) Wiggly(double t)
    {
        const double Corner = 0.01;
        const double Pitch = 39 * PI / 2;
        var (value, slope) =
            Abs(t - 1) >= Corner ? (Abs(t - 1), Sign(t - 1)) : ((t - 1) * (t - 1) / (2 * Corner) + Corner / 2, (t - 1) / Corner);
        return (value + (1 - Corner) / Pitch * Sin(Pitch * t), slope + (1 - Corner) * Cos(Pitch * t));
    }

    private static Func<double, (double, double)> Kinked(double a, double b) =>
        t =>
        {
            double weightA = Sqrt(1 + a * a) - a;
            double weightB = Sqrt(1 + b * b) - b;
            double right = Sqrt((1 - t) * (1 - t) + b * b);
            double left = Sqrt(t * t + a * a);
            return (weightA * right + weightB * left, weightA * (t - 1) / right + weightB * t / left);
        };
}
