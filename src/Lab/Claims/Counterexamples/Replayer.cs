using System.Text;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Precision;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>Repeats a stored run in high precision, hypotheses included, and writes it out for a reader to check by hand.</summary>
internal sealed class Replayer
{
    private readonly CounterexampleFile file;
    private readonly Hypothesis hypothesis;
    private readonly CompiledClaim statement;
    private readonly RuleProgram? program;
    private readonly Rule? lambda;
    private readonly List<StoredTurn> turns;

    /// <summary>With a <paramref name="lambda"/>, its answers are asked for and recorded instead of read from the file.</summary>
    public Replayer(CounterexampleFile file, Rule? lambda = null)
    {
        this.file = file;
        this.lambda = lambda;
        turns = [.. file.Rule.Recorded ?? []];
        hypothesis = new Hypothesis(file.Hypothesis.Steps, file.Hypothesis.C1, file.Hypothesis.C2);
        statement = new CompiledClaim(file.Claim.Statement, new Parameters(file.Claim.Parameters), file.Hypothesis.Given);
        program = file.Rule is { Beta: null, Direction: null }
            ? null
            : new RuleProgram(file.Rule.Beta, file.Rule.Direction, new Parameters(file.Rule.Parameters));
    }

    /// <summary>The file, with a lambda's answers in it as far as it has been run.</summary>
    public CounterexampleFile Recording =>
        lambda is null
            ? file
            : file with
            {
                Rule = file.Rule with { Recorded = [.. turns] },
                Alphas = file.Alphas[..turns.Count],
                Table = file.Table is { } t
                    ? t with
                    {
                        Values = t.Values[..(turns.Count + 1)],
                        Gradients = t.Gradients[..(turns.Count + 1)],
                    }
                    : null,
            };

    public SmoothFunction Function
    {
        get
        {
            var oracle = Begin();
            foreach (var alpha in file.Table is null ? [] : file.Alphas)
                oracle.Step(alpha);
            return oracle.Function;
        }
    }

    /// <summary>The walk after all its steps, if each certainly met the hypotheses and, if that is asked, had a value.</summary>
    public Walk<Ball>? Finish(bool defined = false)
    {
        var oracle = Begin();
        return file.Alphas.All(alpha => oracle.Step(alpha) is null && !(defined && oracle.Walk.IsUndefined)) ? oracle.Walk : null;
    }

    /// <summary>
    /// The transcript shows the first step and the last <paramref name="stepsShown"/>; with none, it is the conclusion alone.
    /// </summary>
    public ReplayResult Run(int stepsShown)
    {
        var story = stepsShown > 0 ? new StringBuilder() : null;
        var oracle = Begin();
        var walk = oracle.Walk;
        story?.Append(Heading(oracle)).Append(Line("start", Point(walk)));
        foreach (var alpha in file.Alphas)
        {
            var unmet = oracle.Step(alpha);
            var remaining = file.Alphas.Length - walk.Steps;
            story?.Append(
                walk.Steps == 1 || remaining < stepsShown ? Describe(walk)
                : remaining == stepsShown ? Line("...", "('cgf replay' shows every step)")
                : ""
            );
            if (unmet is not null)
                return End(false, $"Not refuted: step {walk.Steps} is not shown to meet {unmet}.");
            if (statement.Conditions.FirstOrDefault(condition => walk.Results[condition.Truth].IsFalse) is { } failed)
            {
                var needs = string.Join(
                    " or ",
                    failed.Comparisons().Where(c => walk.Results[c.Truth].IsFalse).Select(c => Comparison(c, walk.Results))
                );
                return End(
                    true,
                    $"Refuted at step {walk.Steps}: the claim needs {needs}, which is false. Checked in {Ball.Digits} digits, with error bounds."
                );
            }
        }

        return End(false, $"Not refuted: the claim does not fail at any of the {walk.Steps} steps.");

        ReplayResult End(bool refutes, string conclusion) => new(refutes, conclusion, $"{story}");
    }

    private static string Comparison(Condition condition, Ball[] results)
    {
        var left = results[condition.Left];
        var right = results[condition.Right];
        var digits = left.ToString(10) == right.ToString(10) ? 30 : 10;
        return $"{left.ToString(digits)} {condition.Op switch { Op.Less => "<", Op.LessOrEqual => "<=", Op.Equal => "==", _ => "!=" }} {right.ToString(digits)}";
    }

    private static string Line(string label, string text) => $"  {label.PadRight(10)} {text}\n";

    private static string Number(Ball value) => value.ToString(10);

    private static string Vector(Ball[] values) => $"({string.Join(", ", values.Select(Number))})";

    private string Point(Walk<Ball> walk) =>
        $"x = {Vector(walk.X)}, {(file.Map is null ? $"f = {Number(walk[Slot.F])}, " : "")}g = {Vector(walk[Basis.G])}";

    private static string With(Dictionary<string, double> parameters) =>
        string.Concat(parameters.Select(p => $", {p.Key} = {Numbers.Write(p.Value)}"));

    private Oracle Begin() =>
        file switch
        {
            { Map: { } map, Function: { } f } => new MapOracle(file, f, map, hypothesis, statement, new(Turn, program?.Lookback > 0)),
            { Table: { } table } => new TableOracle(table, file.Start, hypothesis, statement, new(Turn, program?.Lookback > 0)),
            { Function: { } f } => new FunctionOracle(
                new SmoothFunction(f.Curvatures, f.Ridges, file.Start),
                hypothesis,
                statement,
                new(Turn, program?.Lookback > 0)
            ),
            _ => throw new InvalidOperationException("A run needs a function or a table."),
        };

    private (Ball, Ball, Ball) Turn(Ball[] inputs)
    {
        if (program is not null)
            return program.Evaluate<Ball>(inputs);
        var step = (int)inputs[(int)Slot.K].Approximation;
        if (lambda is not null && turns.Count < step)
            turns.Add(LambdaProbe.Ask(lambda, inputs));
        Ball Value(int i) => Ball.From(turns[step - 1].Values[i]).Widen(turns[step - 1].Errors[i]);
        inputs[(int)Slot.Beta] = Value(0);
        return (Value(1), Value(2), Value(3));
    }

    private string Heading(Oracle oracle) =>
        Line("claim", file.Claim.Statement + With(file.Claim.Parameters))
        + Line(
            "rule",
            program is null
                ? $"{file.Rule.Name}, a lambda: its recorded double-precision results are taken on trust"
                : RuleProgram.Describe(file.Rule.Beta, file.Rule.Direction) + With(file.Rule.Parameters)
        )
        + Line("steps", hypothesis + (file.Hypothesis.Given is { } given ? $", with {given}" : ""))
        + Line("function", oracle.Description);

    private string Describe(Walk<Ball> walk)
    {
        var slope0 = walk.Dot(Basis.G0, Basis.D);
        var ratios =
            $"(f - f0)/(alpha g0.d) = {Number((walk[Slot.F] - walk[Slot.F0]) / (walk[Slot.Alpha] * slope0))}, g.d/g0.d = {Number(walk.Dot(Basis.G, Basis.D) / slope0)}";
        return Line($"step {walk.Steps}", $"d = {Vector(walk[Basis.D])}, alpha = {walk[Slot.Alpha].ToString(17)}")
            + Line("", Point(walk))
            + (hypothesis.Kind is StepKind.Any or StepKind.Exact or StepKind.Projection ? "" : Line("", ratios))
            + Line(
                "",
                (program is not null && file.Rule.Beta is null ? "" : $"beta = {Number(walk[Slot.Beta])}, ")
                    + $"dnew = {Vector(walk[Basis.DNew])}"
            );
    }
}
