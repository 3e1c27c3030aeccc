namespace CgFunctional.Tests.Properties.Minimizing.Inspection;

/// <summary>With no tolerance set, a run finds the known minimizer of a random convex problem, in any units and within any box.</summary>
public class VerdictProperties
{
    [Property(MaxTest = 300)]
    public void The_units_of_f_or_a_variable_change_neither_verdict_nor_minimizer(RescaledBowl drawn)
    {
        var result = drawn.Bowl.Minimize(new MinimizeOptions { Memory = drawn.Memory }, drawn.Factor, drawn.Units);
        Assert.True(result.Succeeded, $"{result}");
    }

    /// <summary>Not every pair of a rule and a search converges: about one run in 300 spends its budget or stalls, and says so.</summary>
    [Fact]
    public void Any_rule_solves_within_bounds()
    {
        List<string> unsolved = [];
        Prop.ForAll(Drawn.Arbitrary(draw => new BoundedRun(draw)), run =>
            {
                var options = new MinimizeOptions
                {
                    Rule = run.Rule,
                    Memory = run.Memory,
                    LineSearch = run.Search,
                };
                var result = run.Bowl.Minimize(options, factor: 1, units: [.. run.Bowl.Start.Select(_ => 1.0)]);
                if (!result.Succeeded)
                    unsolved.Add($"{options.ToMethod()}: {result}");
            })
            .Check(Seeded.Config.WithMaxTest(200));
        Assert.True(unsolved.Count <= 2, string.Join('\n', unsolved));
    }

    [Property(MaxTest = 240)]
    public void No_run_on_a_quadratic_claims_a_minimum_that_it_has_not_reached(QuadraticRun run)
    {
        double Evaluate(ReadOnlySpan<double> x, Span<double> g)
        {
            var value = run.Bowl.Evaluate(x, g);
            foreach (ref var entry in g)
                entry = run.IsSingle ? (float)entry : entry;
            return run.IsSingle ? (float)value : value;
        }

        var origin = new double[run.N];
        var scratch = new double[run.N];
        var objective = run.HasGradient ? Objective.From(Evaluate) : Objective.FromValue(x => Evaluate(x, scratch));
        var result = Cg.Minimize(objective, origin, new MinimizeOptions { MaxEvaluations = 200_000 });
        var precision = run.IsSingle ? 2e-6 : 1e-11;
        var allowed = run.Bowl.Offset == 0 ? 1e-13 * run.Bowl.Excess(origin, scratch) : precision * Math.Abs(run.Bowl.Offset);
        var excess = run.Bowl.Excess(result.X.AsSpan(), scratch);
        Assert.True(result.Succeeded ? excess <= allowed : !run.HasGradient || run.Condition > 1e10, $"{result} Excess {excess}");
    }

    /// <summary>A bowl with f, or else one variable, in other units.</summary>
    public sealed class RescaledBowl : Drawn
    {
        public RescaledBowl(Choices draw)
            : base(draw)
        {
            Bowl = draw.Part(part => new TiltedBowl(part, isBounded: part.OneIn(3)));
            Memory = draw.Pick<int?>([null, null, 0]);
            Units = [.. Bowl.Start.Select(_ => 1.0)];
            var factor = draw.Magnitude(1e-9, 1e9);
            if (draw.OneIn(2))
                Units[draw.Whole(0, Units.Length - 1)] = factor;
            else
                Factor = factor;
        }

        public TiltedBowl Bowl { get; }

        public int? Memory { get; }

        public double Factor { get; } = 1;

        public double[] Units { get; }
    }

    private sealed class BoundedRun : Drawn
    {
        public BoundedRun(Choices draw)
            : base(draw)
        {
            Bowl = draw.Part(part => new TiltedBowl(part, isBounded: true));
            Rule = draw.Pick(Rules.All);
            Search = draw.Pick(MethodParts.Searches).Usual;

            // By itself Zhu's method has no linear rate, and can spend any budget on two variables.
            Memory = Rule == Rules.Zhu ? 5 : draw.Pick([0, 5]);
        }

        public TiltedBowl Bowl { get; }

        public Rule Rule { get; }

        public LineSearch Search { get; }

        public int Memory { get; }
    }

    public sealed class QuadraticRun : Drawn
    {
        public QuadraticRun(Choices draw)
            : base(draw)
        {
            N = (int)Math.Round(draw.Magnitude(2, 200));
            Condition = draw.Magnitude(1, 1e14);
            HasGradient = !draw.OneIn(2);
            IsSingle = draw.OneIn(3);
            Bowl = new Quadratic(draw, N, Condition);
        }

        public int N { get; }

        public double Condition { get; }

        public bool HasGradient { get; }

        /// <summary>Values and gradients are rounded to single precision.</summary>
        public bool IsSingle { get; }

        public Quadratic Bowl { get; }
    }
}
