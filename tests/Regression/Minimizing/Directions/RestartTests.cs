using static CgFunctional.RestartReason;

namespace CgFunctional.Tests.Regression.Minimizing.Directions;

public class RestartTests
{
    [Fact]
    public void Policies_have_the_names_that_the_tool_takes()
    {
        Restart[] policies = [Restart.None, Restart.Descent, Restart.EveryN, Restart.Adaptive, Restart.Every(20), Restart.Powell(0.2)];
        Assert.Equal(["none", "descent", "every-n", "adaptive", "every-20", "powell-0.2"], policies.Select(policy => $"{policy}"));
        Assert.Equal([Restart.None], policies.Where(policy => !policy.Repairs));
    }

    /// <summary>There are 3 variables, and ‖g‖² is 10.</summary>
    [Theory]
    [InlineData("none", 100, 3, 10, None)]
    [InlineData("descent", 100, 3, 10, None)]
    [InlineData("every-n", 2, 0, 10, None)]
    [InlineData("every-n", 3, 0, 0, Periodic)]
    [InlineData("every-n", 4, 0, 0, Periodic)]
    [InlineData("every-5", 4, 0, 10, None)]
    [InlineData("every-5", 5, 0, 0, Periodic)]
    [InlineData("powell", 100, 0, 0.99, None)]
    [InlineData("powell", 1, 0, -1, Powell)]
    [InlineData("adaptive", 17, 2, 8.99, None)]
    [InlineData("adaptive", 18, 3, 10, Periodic)]
    [InlineData("adaptive", 4, 3, 10, TurnedQuadratic)]
    [InlineData("adaptive", 3, 3, 0, None)]
    [InlineData("adaptive", 5, 4, 0, None)]
    [InlineData("adaptive", 1, 0, -9, Powell)]
    public void Each_policy_restarts_from_its_edge_on(string policy, int steps, int quadraticSteps, double gg0, RestartReason reason) =>
        Assert.Equal(
            reason,
            MethodParts
                .Restart(policy)
                .Check(
                    new Products
                    {
                        N = 3,
                        GG = 10,
                        GG0 = gg0,
                    },
                    steps,
                    quadraticSteps
                )
        );

    [Fact]
    public void Memory_replaces_only_the_adaptive_policy()
    {
        Assert.Same(Restart.Adaptive, Restart.Adaptive.AtMemory(0));
        Assert.Same(Restart.Descent, Restart.Adaptive.AtMemory(1));
        Assert.Same(Restart.EveryN, Restart.EveryN.AtMemory(1));
    }

    [Fact]
    public void A_wrong_argument_is_named()
    {
        Refusal.Of(() => Restart.Every(0), "steps", "at least 1");
        Refusal.Of(() => Restart.Powell(0), "nu", "positive");
    }
}
