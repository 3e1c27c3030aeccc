using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Lab.Formulas;

/// <summary>A rule's formulas, compiled so that they can be evaluated in any precision.</summary>
internal sealed class RuleProgram : RuleContext
{
    /// <summary>The direction of a rule that states none.</summary>
    public const string UsualDirection = "-g + beta*d";

    private readonly Tape betaTape;
    private readonly int beta;
    private readonly Tape directionTape;
    private readonly (int G, int D, int Y, int[] Earlier) direction;
    private readonly int[] recalled;

    public RuleProgram(string? betaFormula, string? directionFormula, Parameters parameters)
    {
        StepCompiler first = new(parameters);
        StepCompiler second = new(parameters);
        beta = first.Beta(betaFormula ?? "0/0");
        betaTape = first.Tape;
        direction = second.Direction(directionFormula ?? UsualDirection);
        directionTape = second.Tape;
        recalled = [.. betaTape.Recalled.Union(directionTape.Recalled)];
        static bool IsOfSecond(int place) =>
            StepInputs.Factors(place) is var (_, newer)
                ? newer >= StepInputs.Earlier(Basis.G0, 2)
                : place >= StepInputs.Earlier(Slot.Alpha, 2);
        Lookback =
            recalled.Any(IsOfSecond) || direction.Earlier[PastStep.Vectors..].Any(node => node >= 0) ? 2
            : recalled.Length > 0 || direction.Earlier.Any(node => node >= 0) ? 1
            : 0;
    }

    public static string Describe(string? beta, string? direction) =>
        $"{(beta is null ? "" : $"beta = {beta}, ")}dnew = {direction ?? UsualDirection}";

    /// <summary>A rule's formulas and parameters, as equations.</summary>
    public static IEnumerable<Syntax> Equations(Rule rule) =>
        new (string Name, string? Text)[]
        {
            ("beta", rule.Formula),
            ("dnew", rule.IsLambda ? null : rule.DirectionFormula ?? UsualDirection),
        }
            .Concat(rule.Parameters.Select(p => (p.Name, Text: (string?)Files.Numbers.Write(p.Value))))
            .SelectMany(part => part.Text is { } text ? [Trees.Name(part.Name).Join(Op.Equal, Parser.Parse(text))] : Array.Empty<Syntax>());

    public bool DirectionUsesBeta => directionTape.Reads(Slot.Beta);

    public override int Lookback { get; }

    /// <summary>The rule. One that needs no more than a step's products runs as any built-in rule does.</summary>
    public Rule ToRule(string name, string? betaFormula, string? directionFormula, IEnumerable<RuleParameter> parameters)
    {
        var needsContext = Lookback > 0 || new[] { betaTape, directionTape }.Any(tape => tape.Reads(Slot.C1) || tape.Reads(Slot.C2));
        return new Rule(
            name,
            betaFormula,
            "",
            needsContext ? p => Alone(p).Beta : Beta,
            needsContext ? (p, _) => Alone(p).Mix
                : directionFormula is null ? null
                : Shape
        )
        {
            DirectionFormula = directionFormula,
            Parameters = [.. parameters],
            Context = needsContext ? this : null,
            Projected = ForProjection(betaFormula, directionFormula, Parameters.Of([.. parameters])),
        };
    }

    public override (double Beta, Direction Mix) Turn(
        in Products products,
        LineSearch search,
        double[] g,
        PastStep[] steps,
        Vectors vectors,
        Span<double> weights
    )
    {
        Span<Binary64> inputs = stackalloc Binary64[StepInputs.Extended];
        StepInputs.Fill(inputs, products);
        inputs[(int)Slot.C1] = new Binary64(search.C1);
        inputs[(int)Slot.C2] = new Binary64(search.C2);
        FillEarlierProducts(inputs, g, steps, vectors);
        FillEarlierScalars(inputs, steps);
        var (onG, onD, onY) = Evaluate(inputs);
        for (var i = 0; i < weights.Length; i++)
            weights[i] = inputs[StepInputs.Weights + i].Approximation;
        return (inputs[(int)Slot.Beta].Approximation, new Direction(onG.Approximation, onD.Approximation, onY.Approximation));
    }

    /// <summary>A vector by its number in <see cref="StepInputs"/>; null if its step has not been taken.</summary>
    private static double[]? VectorOf(int number, double[] g, PastStep[] steps)
    {
        if (number == (int)Basis.G)
            return g;
        if (number < StepInputs.Vectors)
            return steps.FirstOrDefault()?[number - 1];
        var (lag, which) = Math.DivRem(number - StepInputs.Vectors, PastStep.Vectors);
        return steps.ElementAtOrDefault(1 + lag)?[which];
    }

    private void FillEarlierProducts(Span<Binary64> inputs, double[] g, PastStep[] steps, Vectors vectors)
    {
        foreach (var place in recalled)
        {
            if (StepInputs.Factors(place) is (var a, var b))
            {
                inputs[place] = new Binary64(
                    VectorOf(a, g, steps) is { } u && VectorOf(b, g, steps) is { } v ? vectors.Dot(u, v) : double.NaN
                );
            }
        }
    }

    private void FillEarlierScalars(Span<Binary64> inputs, PastStep[] steps)
    {
        for (var lag = 1; lag <= Lookback; lag++)
        {
            var step = steps.ElementAtOrDefault(lag);
            inputs[StepInputs.Earlier(Slot.Alpha, lag)] = new Binary64(step?.Alpha ?? double.NaN);
            inputs[StepInputs.Earlier(Slot.F0, lag)] = new Binary64(step?.F0 ?? double.NaN);
            inputs[StepInputs.Earlier(Slot.Beta, lag)] = new Binary64(step?.Beta ?? 0);
        }
    }

    /// <summary>Sets β and the weights of earlier vectors among the inputs, and returns the coefficients of g, d and y.</summary>
    public (T G, T D, T Y) Evaluate<T>(Span<T> inputs)
        where T : struct, IReal<T>
    {
        var results = new T[Math.Max(betaTape.Length, directionTape.Length)];
        betaTape.Run<T>(inputs, default, results);
        inputs[(int)Slot.Beta] = results[beta];
        directionTape.Run<T>(inputs, default, results);
        for (var i = 0; i < direction.Earlier.Length && Lookback > 0; i++)
            inputs[StepInputs.Weights + i] = direction.Earlier[i] < 0 ? T.From(0) : results[direction.Earlier[i]];
        return (results[direction.G], results[direction.D], results[direction.Y]);
    }

    /// <summary>See <see cref="Rule.Projected"/>.</summary>
    private static RuleProgram? ForProjection(string? beta, string? direction, Parameters parameters)
    {
        Syntax[] parts = [Parser.Parse(beta ?? "0"), Parser.Parse(direction ?? UsualDirection)];
        if (!parts.Any(part => part.Mentions(Vocabulary.TrialValue, Vocabulary.Move)))
            return null;
        if (parts.Any(part => part.Mentions("prev")))
            throw new InputException($"A rule that names {Vocabulary.TrialValue} or {Vocabulary.Move} cannot use prev too.");
        var moved = Array.ConvertAll(parts, part => Printing.Notation.Plain.Write(part.Rewrite(AsEarlierStep)));
        return new RuleProgram(moved[0], moved[1], parameters);
    }

    /// <summary>The projection method passes F(z) and x − x₀ as the vectors of an earlier step, which it counts in k.</summary>
    private static Syntax? AsEarlierStep(Syntax node) =>
        node switch
        {
            _ when node.IsName(Vocabulary.TrialValue) => Parser.Parse("prev(g0)"),
            _ when node.IsName(Vocabulary.Move) => Parser.Parse("prev(d)"),
            _ when node.IsName("k") => Parser.Parse("k - 1"),
            _ => null,
        };

    /// <summary>With no earlier steps, under the search that a formula gets by default.</summary>
    private (double Beta, Direction Mix) Alone(in Products p) => Turn(p, LineSearch.StrongWolfe(), [], [], Vectors.Serial, []);

    private double Beta(Products p)
    {
        Span<Binary64> inputs = stackalloc Binary64[StepInputs.Count];
        var results = betaTape.Length <= 512 ? stackalloc Binary64[betaTape.Length] : new Binary64[betaTape.Length];
        StepInputs.Fill(inputs, p);
        betaTape.Run(inputs, default, results);
        return results[beta].Approximation;
    }

    private Direction Shape(Products p, double betaValue)
    {
        Span<Binary64> inputs = stackalloc Binary64[StepInputs.Count];
        var results = directionTape.Length <= 512 ? stackalloc Binary64[directionTape.Length] : new Binary64[directionTape.Length];
        StepInputs.Fill(inputs, p);
        inputs[(int)Slot.Beta] = new Binary64(betaValue);
        directionTape.Run(inputs, default, results);
        return new Direction(results[direction.G].Approximation, results[direction.D].Approximation, results[direction.Y].Approximation);
    }
}
