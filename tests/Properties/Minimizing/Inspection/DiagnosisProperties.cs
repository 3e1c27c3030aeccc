using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Properties.Minimizing.Inspection;

/// <summary>The stages of an inspection, each alone: what is measured at a point, and what is made of any evidence.</summary>
public class DiagnosisProperties
{
    private static readonly Descent.Found Lower = new([1], Rise: -1, Distance: 1);

    private static readonly Obstacle[] Obstacles =
    [
        new Obstacle.Kink(0),
        new Obstacle.Wall(null),
        new Obstacle.Plateau([1]),
        new Obstacle.Divergence([1]),
        new Obstacle.WrongGradient(0, null),
        new Obstacle.WrongGradient(null, null),
    ];

    [Property]
    public void The_measured_model_of_a_quadratic_leads_to_its_minimizer(SmallQuadratic drawn)
    {
        var f = drawn.Function;
        var newton = Measure(Objective.From(f.Evaluate), drawn.Start).Evidence.Model.Newton;
        var excess = f.Excess(drawn.Start, new double[drawn.Start.Length]);
        Assert.Equal(1, newton.Decrease / excess, 1e-4);
        Assert.All(f.Minimizer.Index(), entry => Assert.Equal(entry.Item, drawn.Start[entry.Index] + newton.Step[entry.Index], 1e-3));
    }

    [Property]
    public void Only_the_minimizer_of_a_quadratic_is_a_minimum(SmallQuadratic drawn)
    {
        var objective = Objective.From((x, gradient) => 1 + drawn.Function.Excess(x, gradient));
        Assert.IsType<Diagnosis.Minimum>(Diagnose(objective, drawn.Function.Minimizer));
        Assert.IsType<Diagnosis.LowerPoint>(Diagnose(objective, drawn.Start));
    }

    [Theory]
    [InlineData("1 + x^2 - y^2 + y^4", typeof(Diagnosis.LowerPoint))]
    [InlineData("1 + x^2 + y^2", typeof(Diagnosis.Minimum))]
    [InlineData("1 + x^2 + abs(y)", typeof(Diagnosis.Obstructed))]
    [InlineData("1 + x^2 + max(y, 0)^2", typeof(Diagnosis.LevelMinimum))]
    public void Stationary_points_are_told_apart(string formula, Type expected) =>
        Assert.IsType(expected, Diagnose(Formula.ParseProblem(formula).Objective, [0, 0]));

    [Fact]
    public void Evidence_that_was_cut_short_is_never_judged()
    {
        var (run, clean) = NearMinimum();
        var cutShort = Variants(clean).Select(evidence => evidence with { Refusal = MinimizeStatus.Cancelled });
        Assert.All(cutShort, evidence => Assert.Equal(new Diagnosis.Interrupted(MinimizeStatus.Cancelled), Diagnosing.Of(run, evidence)));
    }

    [Fact]
    public void A_minimum_needs_a_smooth_f_and_no_lower_point()
    {
        var (run, clean) = NearMinimum();
        Assert.All(Variants(clean), evidence =>
            Assert.Equal(evidence is { Obstacle: null, Descent: not Descent.Found }, Diagnosing.Of(run, evidence) is Diagnosis.Minimum)
        );
    }

    [Fact]
    public void A_run_that_has_escaped_too_often_ends_without_success()
    {
        var (run, clean) = NearMinimum();
        var weary = clean.At with { Background = clean.At.Background with { Escapes = new Escapes(int.MaxValue, 0) } };
        Assert.IsType<Diagnosis.LowerPoint>(Diagnosing.Of(run, clean with { Descent = Lower }));
        Assert.IsType<Diagnosis.Inconclusive>(Diagnosing.Of(run, clean with { Descent = Lower, At = weary }));
    }

    private static IEnumerable<Evidence> Variants(Evidence evidence) =>
        from obstacle in Obstacles.Append(null)
        from descent in new Descent[] { new Descent.NotSought(), new Descent.NotFound(), Lower }
        select evidence with
        {
            Obstacle = obstacle,
            Descent = descent,
        };

    private static (Run Run, Evidence Evidence) NearMinimum() => Measure(Formula.ParseProblem("1 + x^2").Objective, [1e-12]);

    private static Diagnosis Diagnose(Objective objective, double[] x)
    {
        var (run, evidence) = Measure(objective, x);
        return Diagnosing.Of(run, evidence);
    }

    private static (Run Run, Evidence Evidence) Measure(Objective objective, double[] x)
    {
        var run = new Run(Method.Default, objective, StopRule.Default, Workspace.Fresh(x.Length));
        return (run, Measuring.Around(run, Stepper.Start(run, x).State.At));
    }

    /// <summary>With a start that is well away from its minimizer.</summary>
    public sealed class SmallQuadratic : Drawn
    {
        public SmallQuadratic(Choices draw)
            : base(draw)
        {
            Start = draw.Vector(draw.Whole(2, 8), 2, 3);
            Function = new Quadratic(draw, Start.Length, condition: 100);
        }

        public double[] Start { get; }

        public Quadratic Function { get; }
    }
}
