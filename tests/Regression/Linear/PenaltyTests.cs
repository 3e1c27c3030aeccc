namespace CgFunctional.Tests.Regression.Linear;

/// <summary>Boundary values fixed by a penalty, so that a few rows make up all of ‖b‖.</summary>
public class PenaltyTests
{
    [Fact]
    public void A_chain_between_two_penalties_is_a_straight_line()
    {
        (int, int, double)[] lower = [(0, 0, 1e12), (1, 1, 2), (2, 2, 2), (3, 3, 1e12), (1, 0, -1), (2, 1, -1), (3, 2, -1)];
        var result = Cg.Solve(lower.ToMatrix(), [1e12, 0, 0, 0]);
        Assert.True(result.Succeeded);
        Assert.All(result.X.Index(), each => Assert.Equal(1 - each.Index / 3.0, each.Item, 1e-7));
    }

    /// <summary>b is A·x for a known x, so the penalized rows hold their boundary values times the penalty.</summary>
    [Theory]
    [InlineData(false, 1e9, "default")]
    [InlineData(false, 1e20, "amg")]
    [InlineData(false, 1e9, "none")]
    [InlineData(true, 1e36, "default")]
    [InlineData(true, 1e36, "amg")]
    [InlineData(true, 1e12, "ic")]
    public void Success_means_the_right_solution(bool isElastic, double penalty, string preconditioner)
    {
        var lower = isElastic ? Meshes.Beam(12, 3) : Meshes.Triangular(40);
        var a = lower.Concat(Enumerable.Range(0, 30).Select(i => (i, i, penalty))).ToMatrix();
        double[] x = [.. Enumerable.Range(0, a.Order).Select(i => 2 + Math.Sin(i))];
        var chosen = preconditioner switch
        {
            "amg" => Preconditioners.Multigrid(a),
            "ic" => Preconditioners.IncompleteCholesky(a),
            "none" => Preconditioners.None,
            _ => null,
        };
        var result = Cg.Solve(a, a.Multiply(x), new SolveOptions { Preconditioner = chosen });
        Assert.True(result.Succeeded, result.Message);
        Assert.All(result.X.Index(), each => Assert.Equal(x[each.Index], each.Item, 1e-3));
    }
}
