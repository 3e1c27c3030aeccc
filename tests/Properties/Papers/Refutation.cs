using System.Text.RegularExpressions;

namespace CgFunctional.Tests.Properties.Papers;

/// <summary>Runs a lemma that ought to fail.</summary>
internal static partial class Refutation
{
    private const int MostRuns = 5000;

    /// <summary>A step of the solver breaks the lemma, and the function shrinks to one or two variables with round numbers.</summary>
    /// <param name="lemma">A function from hypotheses to a property.</param>
    public static void AssertPlain(Delegate lemma)
    {
        var config = Seeded.Config.WithArbitrary([typeof(Hypotheses)]).WithMaxTest(MostRuns).WithMaxRejected(MostRuns);
        var report = Seeded.FailureOf(() => Check.Method(config, lemma.Method, lemma.Target));
        Assert.Contains("fails at step", report, StringComparison.Ordinal);
        var shrunk = Function().Matches(report)[^1].Value;
        Assert.DoesNotContain("x[3]", shrunk, StringComparison.Ordinal);
        Assert.DoesNotMatch(LongNumber(), shrunk);
    }

    [GeneratedRegex(@"\(.*x\[1\].* from \([^)]*\)")]
    private static partial Regex Function();

    /// <summary>More than three significant digits.</summary>
    [GeneratedRegex(@"[1-9](\.?\d){2,}\.?[1-9]")]
    private static partial Regex LongNumber();
}
