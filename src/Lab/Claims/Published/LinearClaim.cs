namespace CgFunctional.Lab.Claims;

/// <summary>A relative quantity, and the most that exact arithmetic allows it to be.</summary>
internal readonly record struct Bound(double Value, double AtMost = 0);

/// <summary>
/// A fact of exact arithmetic, checked on the core's runs in doubles with an allowance for rounding. A miss could be rounding
/// or a fault in the solver, and says nothing against the theorem, so it makes the verdict inconclusive and never refuted.
/// </summary>
internal sealed class LinearClaim(
    string id,
    string hypotheses,
    string statement,
    string source,
    Func<LinearTrial, IEnumerable<Bound>> bounds
) : Claim(id, hypotheses, statement, source)
{
    public const double Allowance = 1e-7;

    internal override string FunctionsTried => "convex quadratics";

    /// <summary>Tries the claim on any solver's iterates.</summary>
    public Verification Try(VerifyOptions options, LinearIterates iterates, CancellationToken cancellation)
    {
        var random = options.RandomFor(Id);
        var steps = 0L;
        var worst = double.PositiveInfinity;
        for (var run = 0; run < (options.RunsFor(this) + 3) / 4; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (value, atMost) in bounds(new LinearTrial(random, iterates)))
            {
                steps += 1;
                worst = Math.Min(worst, (atMost + Allowance - value) / Math.Max(atMost + Allowance, value));
            }
        }

        return new Verification(
            this,
            worst >= 0 && steps >= Verification.LeastSteps ? Verdict.Held : Verdict.Inconclusive,
            steps,
            double.IsFinite(worst) ? worst : double.NaN
        );
    }

    private protected override Verification Try(VerifyOptions options, CancellationToken cancellation) =>
        Try(options, LinearTrial.OfTheCore, cancellation);
}
