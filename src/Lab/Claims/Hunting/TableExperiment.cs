using System.Collections.Immutable;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>The units of a table: the logarithms of ‖g‖ at the start, of L and of L/m − 1, and f's level in multiples of ‖g‖²/L.</summary>
internal readonly record struct TableUnits(double Gradient, double Stiffness, double Condition, double Level);

/// <summary>
/// An experiment on a run's data. Each gradient, value and step is chosen freely within the hypotheses, so it reaches whatever any
/// function could do.
/// </summary>
internal sealed record TableExperiment(
    Setting Setting,
    int Condition,
    int N,
    bool IsConvex,
    TableUnits Units,
    ImmutableArray<TableStep> Steps
) : Experiment(Setting, Condition)
{
    public const int AllDigits = 17;

    /// <summary>How the start lies from the minimizer, where the claim names the minimum.</summary>
    public TableStep Approach { get; init; }

    /// <summary>How many times the first step is taken: a slow drift needs one strain repeated.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>The significant digits of each number in the table.</summary>
    public int Digits { get; init; } = AllDigits;

    public override int Length => Repeats + Steps.Length - 1;

    public override int Dimension => N;

    /// <summary>Any function that can be written down is easier to read.</summary>
    public override int Complexity => 1000 + 4 * (Length + N);

    public override int Freedom => 4 + TableStep.Freedom * (1 + Steps.Length);

    private double[] Genes =>
        [Units.Gradient, Units.Stiffness, Units.Condition, Units.Level, .. Approach.Genes, .. Steps.SelectMany(step => step.Genes)];

    public static TableExperiment Draw(Random random, Setting setting, int condition, bool isConvex)
    {
        double Position() => random.Next(5) < 2 ? random.Pick([-1.0, 1]) : random.Between(-1, 1);
        double Spread() => random.Normal() * random.Pick([0.3, 1, 1, 4]);
        TableStep Step() =>
            new(Position(), Position(), Position(), Spread(), random.Next(4) == 0 ? Position() : Spread(), random.Between(0, Math.Tau));
        var range = random.Pick([0, 0, 8, 20, 60]);
        var units = new TableUnits(
            random.Between(-range, range),
            random.Between(-range, range),
            3 * Spread(),
            random.Next(4) == 0 ? 3 * Spread() : 0
        );
        var isLong = random.Next(8) == 0;
        var steps = Enumerable.Range(0, isLong ? 2 : random.Pick([1, 1, 1, 2, 2, 2, 3, 3, 4, 5])).Select(_ => Step());
        var n = Math.Max(random.Pick([1, 1, 2, 2, 3, 3, 4]), setting.Hypothesis.Kind == StepKind.Exact ? 2 : 1);
        return new TableExperiment(setting, condition, n, isConvex, units, [.. steps])
        {
            Approach = Step(),
            Repeats = isLong ? random.Pick([3, 6, 12, 24, 58]) : 1,
        };
    }

    /// <summary>Only the last step counts until one fails, so that a tie at an early step does not hide what a later one can do.</summary>
    public override Finding Run() => Run(new TableBuilder(this));

    public override Experiment UpTo(int steps) =>
        this with
        {
            Repeats = Math.Min(Repeats, steps),
            Steps = Steps[..Math.Max(1, steps - Repeats + 1)],
        };

    public override Experiment Varied(double[] genes) => With([.. Genes.Select((gene, i) => gene + genes[i] * (i < 3 ? 1 : 0.4))]);

    public override Experiment Shrink(Finding finding)
    {
        // A wide violation survives rounding, so it is widened first.
        var (genes, _) = EvolutionStrategy.Minimize(
            moved => Varied(moved).Run() is { IsDoubtful: false } f ? Math.Max(f.Margin, -0.2) : 1,
            Freedom,
            4000,
            new Random(0)
        );
        var wide = FirstFailing([(TableExperiment)Varied(genes)], finding) ?? this;
        finding = wide.Run();
        var small = Exhaust(wide, e => e.Simpler(), finding);
        return FirstFailing(Enumerable.Range(1, AllDigits - 1).Select(digits => small with { Digits = digits }), finding) ?? small;
    }

    public override StoredRun Record()
    {
        var builder = new TableBuilder(this);
        Run(builder);
        return builder.Record();
    }

    protected override Experiment Nudged(double size) =>
        Digits < AllDigits ? this : With([.. Genes.Select((gene, i) => gene + (i % 3 + 1) * size)]);

    private Finding Run(TableBuilder builder)
    {
        var finding = Finding.Nothing;
        var goesOn = true;
        for (var k = 0; k < Length && goesOn && !finding.IsClearFailure; k++)
        {
            finding = Finding.Nothing with { Checked = finding.Checked };
            if (!builder.TryStep(Steps[Math.Max(0, k - Repeats + 1)]))
                break;
            (finding, goesOn) = finding.After(builder.Walk, Setting, Condition);
        }

        return finding;
    }

    private TableExperiment With(double[] genes) =>
        this with
        {
            Units = new TableUnits(Math.Clamp(genes[0], -80, 80), Math.Clamp(genes[1], -80, 80), genes[2], genes[3]),
            Approach = TableStep.Of(genes.AsSpan(4)),
            Steps = [.. genes.Skip(4 + TableStep.Freedom).Chunk(TableStep.Freedom).Select(step => TableStep.Of(step))],
        };

    private IEnumerable<TableExperiment> Simpler()
    {
        if (N > 1)
        {
            yield return this with
            {
                N = N - 1,
            };
        }

        if (Repeats > 1)
        {
            yield return this with
            {
                Repeats = Repeats - 1,
            };
        }

        for (var k = 0; k < Steps.Length && Steps.Length > 1; k++)
        {
            yield return this with
            {
                Steps = Steps.RemoveAt(k),
            };
        }

        var genes = Genes;
        for (var i = 0; i < genes.Length; i++)
        {
            if (genes[i] != 0)
                yield return With([.. genes[..i], 0, .. genes[(i + 1)..]]);
        }
    }
}
