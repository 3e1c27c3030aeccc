using CgFunctional.Pure.Minimizing;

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

        var truth = compiler.Operand(syntax);
        var tape = compiler.Tape;
        var turns = syntax.Mentions("beta", "dnew");
        return new StepTest(text, (p, method) =>
        {
            Span<Binary64> inputs = stackalloc Binary64[StepInputs.Count];
            var results = tape.Length <= 512 ? stackalloc Binary64[tape.Length] : new Binary64[tape.Length];
            StepInputs.Fill(inputs, p);
            inputs[(int)Slot.C1] = new Binary64(method.LineSearch.C1);
            inputs[(int)Slot.C2] = new Binary64(method.LineSearch.C2);
            if (turns)
                AddDirection(inputs, p, method);
            tape.Run<Binary64>(inputs, default, results);
            return results[truth].Approximation == 1;
        });
    }

    private static void AddDirection(Span<Binary64> inputs, in Products p, IStepContext method)
    {
        var (beta, mix) = method.Turn(p)
            ?? throw new InputException($"--accept can speak of beta or dnew only for a rule with no prev, memory or preconditioner.");
        inputs[(int)Slot.Beta] = new Binary64(beta);
        for (var v = Basis.G; v <= Basis.DNew; v++)
        {
            inputs[StepInputs.Product(v, Basis.DNew)] =
                new Binary64(mix.G) * inputs[StepInputs.Product(v, Basis.G)]
                + new Binary64(mix.D) * inputs[StepInputs.Product(v, Basis.D)]
                + new Binary64(mix.Y) * inputs[StepInputs.Product(v, Basis.Y)];
        }
    }
}
