using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>A claim's inequality, compiled, with any condition that it assumes of each step.</summary>
internal sealed class CompiledClaim
{
    private const int MostConditions = 16;

    private readonly (int Truth, int Lookback)[] givens = [];
    private readonly int gap;

    public CompiledClaim(string text, Parameters parameters, string? given = null)
    {
        var compiler = new StepCompiler(parameters);
        var syntax = compiler.Claim(text);
        Conditions = [.. syntax.Conjuncts().Select(part => Compile((BinarySyntax)part, compiler))];
        if (Conditions.Sum(condition => condition.Comparisons().Count()) > MostConditions)
            throw new InputException($"The claim has more than the limit of {MostConditions} comparisons. Check them in several claims.");
        gap = compiler.Difference(Conditions[0].Right, Conditions[0].Left);
        if (given is not null)
            givens = [.. compiler.Claim(given, "assumption").Conjuncts().Select(part => (compiler.Operand(part), part.Lookback()))];
        Text = text;
        Given = given;
        Tape = compiler.Tape;
        Parameters = [.. parameters.Used];
        Lookback = syntax.Lookback();
    }

    public string Text { get; }

    public string? Given { get; }

    public Tape Tape { get; }

    public ImmutableArray<RuleParameter> Parameters { get; }

    public ImmutableArray<Condition> Conditions { get; }

    /// <summary>For this many steps it may be undefined for want of earlier ones.</summary>
    public int Lookback { get; }

    /// <summary>Whether the walk's last step meets the given condition. A part that looks back to before the start is waived.</summary>
    public bool Admits<T>(Walk<T> walk)
        where T : struct, IReal<T>
    {
        foreach (var (truth, lookback) in givens)
        {
            if (walk.Results[truth].Approximation != 1 && walk.Steps > lookback)
                return false;
        }

        return true;
    }

    /// <summary>The c ≠ 0 for which it says g·dnew ≤ −c‖g‖², however its terms are arranged; null if it says something else.</summary>
    public double? DescentConstant(Hypothesis hypothesis)
    {
        int slope = StepInputs.Product(Basis.G, Basis.DNew);
        int squared = StepInputs.Product(Basis.G, Basis.G);
        if (
            Conditions is not [{ Op: Op.Less or Op.LessOrEqual }]
            || !Tape.InputsOf(gap).IsSubsetOf([slope, squared, (int)Slot.C1, (int)Slot.C2])
        )
        {
            return null;
        }

        double Gap(double constant, double gg)
        {
            Binary64[] inputs = new Binary64[StepInputs.Extended];
            Binary64[] results = new Binary64[Tape.Length];
            inputs[slope] = new Binary64(-constant * gg);
            inputs[squared] = new Binary64(gg);
            inputs[(int)Slot.C1] = new Binary64(hypothesis.C1);
            inputs[(int)Slot.C2] = new Binary64(hypothesis.C2);
            Tape.Run<Binary64>(inputs, default, results);
            return results[gap].Approximation;
        }

        var claimed = -Gap(0, 1) / (Gap(1, 1) - Gap(0, 1));
        double[] sizes = [1e-30, 1e-6, 1, 1e6, 1e30];
        double[] offsets = [-1e6, -1, -1e-9, 1e-9, 1, 1e6];
        return claimed != 0 && sizes.All(gg => offsets.All(by => Gap(claimed + by * Math.Abs(claimed), gg) * by > 0))
            ? Files.Numbers.Parse(Files.Numbers.Write(claimed, 14), "the descent constant")
            : null;
    }

    private static Condition Compile(BinarySyntax syntax, StepCompiler compiler)
    {
        int left = compiler.Operand(syntax.Left);
        int right = compiler.Operand(syntax.Right);
        var isOneTerm = syntax.Left is NumberSyntax { Value: 0 }
            ? compiler.Tape.IsOneTerm(right)
            : syntax.Right is NumberSyntax { Value: 0 } && compiler.Tape.IsOneTerm(left);
        return new Condition(
            syntax.Op,
            compiler.Operand(syntax),
            left,
            right,
            isOneTerm,
            syntax.Op.IsComparison() ? [] : [Compile((BinarySyntax)syntax.Left, compiler), Compile((BinarySyntax)syntax.Right, compiler)]
        );
    }
}
