using System.Reflection;

namespace CgFunctional.Tests.Properties.Papers;

public class CoverageTests
{
    [Fact]
    public void Every_nonlinear_claim_that_the_tool_knows_is_stated_of_the_solver()
    {
        var stated =
            from type in typeof(CoverageTests).Assembly.GetTypes()
            from method in type.GetMethods()
            from claim in method.GetCustomAttributes<ClaimAttribute>()
            select claim.Id;
        var known = Claim.BuiltIn.Select(claim => claim.Id).Where(id => !id.StartsWith("linear.", StringComparison.Ordinal));
        Assert.Equal(known.Order(), stated.Distinct().Order());
    }
}
