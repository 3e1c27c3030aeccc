using CgFunctional.Pure;
using CgFunctional.Pure.LineSearches;

namespace CgFunctional.Lab.Formulas;

/// <summary>A condition that a line search can test at a trial.</summary>
internal static class StepCondition
{
    /// <param name="text">A condition in plain form, with no parameters.</param>
    /// <exception cref="InputException">It speaks of what a search cannot know.</exception>
    public static StepTest Compile(string text)
    {
        var compiler = new StepCompiler(new Parameters());
        var syntax = compiler.Claim(text, "condition");
        if (syntax.Mentions("prev", "sum", "least", "L", "m", "fmin", "ffirst"))
        {
            throw new InputException(
                $"A search can test only the step itself, beta and dnew, but --accept is '{Names.Shorten(text, 80)}'."
            );
        }

        var (truth, tape, turns) = (compiler.Operand(syntax), compiler.Tape, syntax.Mentions("beta", "dnew"));
        return new StepTest(text, (p, method) =>
        {
            Span<Real> inputs = stackalloc Real[StepInputs.Count];
            var results = tape.Length <= 512 ? stackalloc Real[tape.Length] : new Real[tape.Length];
            StepInputs.Fill(inputs, p);
            (inputs[(int)Slot.C1], inputs[(int)Slot.C2]) = (new Real(method.LineSearch.C1), new Real(method.LineSearch.C2));
            if (turns)
                AddDirection(inputs, p, method);
            tape.Run<Real>(inputs, default, results);
            return results[truth].Approximation == 1;
        });
    }

    private static void AddDirection(Span<Real> inputs, in Products p, Method method)
    {
        if (method.Rule.Context?.Lookback > 0 || method.Memory > 0 || method.Preconditioner is not null)
            throw new InputException($"--accept can speak of beta or dnew only for a rule with no prev, memory or preconditioner.");
        var (beta, mix) = method.Rule.Context?.Turn(p, method.LineSearch, [], [], Pure.Kernels.Vectors.Serial, [])
            ?? (method.Rule.Beta(p), method.Rule.Direction(p));
        inputs[(int)Slot.Beta] = new Real(beta);
        for (var v = Basis.G; v <= Basis.DNew; v++)
        {
            inputs[StepInputs.Product(v, Basis.DNew)] =
                new Real(mix.G) * inputs[StepInputs.Product(v, Basis.G)]
                + new Real(mix.D) * inputs[StepInputs.Product(v, Basis.D)]
                + new Real(mix.Y) * inputs[StepInputs.Product(v, Basis.Y)];
        }
    }
}
