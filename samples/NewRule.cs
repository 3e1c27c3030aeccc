using CgFunctional.Lab;

namespace CgFunctional.Samples;

/// <summary>A new rule as a lambda, with a hunt over every admissible step.</summary>
internal static class NewRule
{
    public static bool Run()
    {
        // Hestenes-Stiefel, kept between 0 and half of Dai-Yuan.
        var rule = Rule.FromBeta(p => Math.Max(0, Math.Min(p.GY, p.GG / 2) / p.DY), "half-dy");

        var modest = Claim.About(rule, LineSearch.Wolfe(), "dot(g,dnew) <= -dot(g,g)/2").Verify();
        var bold = Claim.About(rule, LineSearch.Wolfe(), "dot(g,dnew) <= -0.6*dot(g,g)").Verify();
        Console.WriteLine($"{modest}\n{bold}");
        return modest.Verdict == Verdict.Held && bold.Verdict == Verdict.Refuted;
    }
}
