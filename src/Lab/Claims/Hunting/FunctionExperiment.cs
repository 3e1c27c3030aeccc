using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>An experiment on a function that can be written down.</summary>
internal sealed record FunctionExperiment(Setting Setting, int Condition, SmoothFunction Function, ImmutableArray<StepChoice> Steps)
    : Experiment(Setting, Condition)
{
    public override int Dimension => Function.N;

    public override int Length => Steps.Length;

    /// <summary>Other things being equal, a convex function convinces most.</summary>
    public override int Complexity => 4 * (Steps.Length + Function.N) + 12 * Function.Ridges.Length + (Function.IsConvex ? 0 : 6);

    public override int Freedom => Function.Constants().Count + Steps.Length;

    public override Finding Run() => Run(stackalloc double[Steps.Length]);

    public override Experiment UpTo(int steps) => this with { Steps = Steps[..steps] };

    /// <summary>Moves the logarithms of the function's numbers, which keeps their signs, and the steps' positions.</summary>
    public override Experiment Varied(double[] genes)
    {
        var next = 0;
        double Moved(double position) => PortableMath.Pow(PortableMath.Sin(PortableMath.Asin(Math.Sqrt(position)) + genes[next++] / 3), 2);
        return this with
        {
            Function = Function.Select(value =>
                Math.CopySign(Math.Clamp(Math.Abs(value) * PortableMath.Exp(genes[next++]), 1e-30, 1e30), value)
            ),
            Steps = [.. Steps.Select(step => step with { Position = Moved(step.Position) })],
        };
    }

    public override Experiment Shrink(Finding finding)
    {
        var small = Exhaust(this, e => e.Smaller(), finding);
        small = FirstFailing(small.Normalized(), finding) ?? small;
        small = Exhaust(small, e => e.Smaller().Concat(FunctionShrinker.Rounder(e.Function).Select(f => e with { Function = f })), finding);
        for (var k = 0; k < small.Steps.Length && Setting.Hypothesis.Kind is not (StepKind.Exact or StepKind.Backtracking); k++)
            small = FirstFailing(small.WithRounderStep(k), finding) ?? small;
        return small;
    }

    public override StoredRun Record()
    {
        var alphas = new double[Steps.Length];
        Run(alphas);
        return new StoredRun(Function.Start, [.. alphas], new StoredFunction(Function.Curvatures, Function.Ridges));
    }

    protected override Experiment Nudged(double size) =>
        this with
        {
            Function = new SmoothFunction(
                Function.Curvatures,
                Function.Ridges,
                [.. Function.Start.Select((x, i) => x * (1 + (i % 3 + 1) * size))]
            ),
        };

    private Finding Run(Span<double> alphas)
    {
        var walk = new FunctionWalk<Binary64>(Function, Setting.Hypothesis, Setting.Statement, Setting.Turn);
        var admissible = new AdmissibleSteps(walk, Function, Setting.Hypothesis);
        var finding = Finding.Nothing;
        var goesOn = true;
        for (var k = 0; k < Steps.Length && goesOn; k++)
        {
            alphas[k] = admissible.Pick(Steps[k]);

            // A given condition may leave little of the interval, so other places in it are tried.
            for (
                var tries = 1;
                tries <= 12
                    && Setting.Statement.Given is not null
                    && Steps[k].Alpha is null
                    && double.IsFinite(alphas[k])
                    && !walk.Admits(new Binary64(alphas[k]));
                tries++
            )
            {
                alphas[k] = admissible.Pick(Steps[k] with { Position = (Steps[k].Position + 0.618 * tries) % 1 });
            }

            if (!double.IsFinite(alphas[k]) || !walk.Step(new Binary64(alphas[k])))
                break;
            (finding, goesOn) = finding.After(walk, Setting, Condition);
        }

        return finding;
    }

    private IEnumerable<FunctionExperiment> WithRounderStep(int k) =>
        FunctionShrinker
            .Rounder(Record().Alphas[k])
            .Select(alpha => this with { Steps = Steps.SetItem(k, Steps[k] with { Alpha = alpha }) });

    private IEnumerable<FunctionExperiment> Smaller() =>
        FunctionShrinker
            .Smaller(Function)
            .Select(function => this with { Function = function })
            .Concat(Enumerable.Range(0, Steps.Length > 1 ? Steps.Length : 0).Select(k => this with { Steps = Steps.RemoveAt(k) }));

    /// <summary>The same run in other units: a least curvature of 1 and, for a quadratic, a positive start with an entry of 1.</summary>
    private IEnumerable<FunctionExperiment> Normalized()
    {
        var f = Function.Scaled(1 / Function.Curvatures.Min(Math.Abs));
        var least = f.Start.Min(Math.Abs);
        if (f.Ridges.IsEmpty)
        {
            yield return this with
            {
                Function = new SmoothFunction(f.Curvatures, [], [.. f.Start.Select(x => Math.Abs(x) / least)]),
            };
        }

        yield return this with
        {
            Function = f,
        };
    }
}
