using CgFunctional.Lab;
using FsCheck;
using FsCheck.Fluent;

namespace CgFunctional.Samples;

/// <summary>A lemma about a rule written in C#, asserted of the solver's own steps. It catches a plausible slip.</summary>
internal static class LemmaOfRule
{
    public static bool Run() => !Passes(Plausible) && Passes(Mended);

    /// <summary>DPRP's denominator under PRP's numerator, in the hope of DPRP's descent constant 1 − 1/μ.</summary>
    private static void Plausible()
    {
        static Rule Damped(double mu) => Rule.FromBeta(p => Math.Max(0, p.GY) / (mu * Math.Abs(p.GD) + p.G0G0));

        var lemma = Prop.ForAll(RandomFunctions.Any(), RandomSearches.Wolfe(), RandomConstants.Above(1), (f, search, mu) =>
            SolverSteps.Of(Damped(mu), search, f).All(step => step.G.Dot(step.Dnew) <= -(1 - 1 / mu) * step.G.Squared)
        );
        lemma.Check(Config.QuickThrowOnFailure.WithReplay(1, 3));
    }

    /// <summary>The proof needs a numerator of at most ‖g‖², and g·y exceeds that when the gradient turns back.</summary>
    private static void Mended()
    {
        static Rule Damped(double mu) => Rule.FromBeta(p => Math.Clamp(p.GY, 0, p.GG) / (mu * Math.Abs(p.GD) + p.G0G0));

        var lemma = Prop.ForAll(RandomFunctions.Any(), RandomSearches.Wolfe(), RandomConstants.Above(1), (f, search, mu) =>
            SolverSteps.Of(Damped(mu), search, f).All(step => step.G.Dot(step.Dnew) <= -(1 - 1 / mu) * step.G.Squared)
        );
        lemma.Check(Config.QuickThrowOnFailure.WithReplay(1, 3));
    }

    /// <summary>FsCheck reports a failure by throwing a plain exception, which a test runner would show.</summary>
    private static bool Passes(Action check)
    {
        try
        {
            check();
            return true;
        }
        catch (Exception failure) when (failure.Message.StartsWith("Falsifiable", StringComparison.Ordinal))
        {
            Console.WriteLine(failure.Message);
            return false;
        }
    }
}
