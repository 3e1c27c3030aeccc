using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Studies;

/// <summary>
/// Whether a rule gives the same iterates for f and for a multiple of f, with equally placed Wolfe steps.
/// The multiples are powers of 4, which change no rounding, so a difference is the rule's own.
/// </summary>
internal static class ScaleInvariance
{
    private const int Runs = 3000;
    private const int Steps = 3;

    private static readonly Hypothesis Wolfe = new(StepKind.Wolfe, 1e-4, 0.9);

    public static (Verdict Verdict, string Evidence) Check(Rule rule, Random random)
    {
        var setting = new Setting(rule, Wolfe, new CompiledClaim("0 <= 1", new Parameters()));
        var compared = 0;
        for (var run = 0; run < Runs; run++)
        {
            var function = FunctionSampler.Draw(random, run < Runs / 2 ? Family.Plain : Family.Quadratic);
            var factor = run < Runs / 10 ? 4 : Math.ScaleB(1, 2 * random.Next(-12, 13));
            Walker plain = new(setting, function);
            Walker scaled = new(setting, function.Scaled(factor));
            for (var step = 1; step <= Steps; step++, compared++)
            {
                var choice = new StepChoice(random.NextDouble(), 0);
                if (!plain.Step(choice))
                    break;
                if (scaled.Step(choice) && plain.X.Select((x, i) => Math.Abs(x - scaled.X[i])).Max() <= 1e-6 * function.Start.Max(Math.Abs))
                    continue;
                return (
                    Verdict.Refuted,
                    $"On {function}, the Wolfe steps {Write(plain.Alphas)} reach x = ({Write(plain.X)}). "
                        + $"On {Numbers.Write(factor)} times that function, the matching steps {Write(scaled.Alphas)} reach x = ({Write(scaled.X)})."
                );
            }
        }

        return (
            compared > Runs + Verification.LeastSteps ? Verdict.Held : Verdict.Inconclusive,
            FormattableString.Invariant($"{compared:N0} steps compared")
        );
    }

    private static string Write(IEnumerable<double> values) => string.Join(", ", values.Select(value => Numbers.Write(value, 8)));

    private sealed class Walker(Setting setting, SmoothFunction function)
    {
        private readonly FunctionWalk<Binary64> walk = new(function, Wolfe, setting.Statement, setting.Turn);

        public List<double> Alphas { get; } = [];

        public double[] X => [.. walk.X.Select(x => x.Approximation)];

        public bool Step(StepChoice choice)
        {
            var alpha = new AdmissibleSteps(walk, function, Wolfe).Pick(choice);
            if (!double.IsFinite(alpha))
                return false;
            Alphas.Add(alpha);
            walk.Step(new Binary64(alpha));
            return true;
        }
    }
}
