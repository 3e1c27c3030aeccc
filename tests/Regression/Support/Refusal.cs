namespace CgFunctional.Tests.Regression.Support;

internal static class Refusal
{
    /// <summary>The call throws for this argument, with a message that names the cause.</summary>
    public static void Of(Func<object?> call, string parameter, string cause)
    {
        var error = Assert.ThrowsAny<ArgumentException>(call);
        Assert.Equal(parameter, error.ParamName);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
