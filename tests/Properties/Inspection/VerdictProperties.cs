namespace CgFunctional.Tests.Properties.Inspection;

/// <summary>With no tolerance set, a run finds the known minimizer of a random convex problem, in any units and within any box.</summary>
public class VerdictProperties
{
    [Property(MaxTest = 300)]
    public void The_units_of_f_or_a_variable_change_neither_verdict_nor_minimizer(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var fit = new Fit(random, isBounded: random.Next(3) == 0);
        var factor = Math.Pow(10, random.Between(-9, 9));
        if (random.Next(2) == 0)
            fit.Factor = factor;
        else
            fit.Units[random.Next(fit.Units.Length)] = factor;
        fit.AssertSolved(new MinimizeOptions { Memory = random.Pick<int?>([null, null, 0]) });
    }

    [Property(MaxTest = 100)]
    public void Any_rule_solves_within_bounds(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        new Fit(random, isBounded: true).AssertSolved(
            new MinimizeOptions
            {
                Rule = random.Pick(Rules.All),
                Memory = random.Pick([0, 5]),
                LineSearch = random.Pick(MethodParts.Searches).Usual,
            }
        );
    }

    [Property(MaxTest = 240)]
    public void No_run_on_a_quadratic_claims_a_minimum_that_it_has_not_reached(DoNotSize<int> seed)
    {
        var random = seed.ToRandom();
        var (n, condition) = ((int)Math.Round(2 * Math.Pow(100, random.NextDouble())), Math.Pow(10, random.Between(0, 14)));
        var (bowl, hasGradient, isSingle) = (
            new Quadratic(random, n, condition, random.Pick([0, 1, -100.0])),
            random.Next(2) == 0,
            random.Next(3) == 0
        );
        double Evaluate(ReadOnlySpan<double> x, Span<double> g)
        {
            var value = bowl.Evaluate(x, g);
            foreach (ref var entry in g)
                entry = isSingle ? (float)entry : entry;
            return isSingle ? (float)value : value;
        }

        var scratch = new double[n];
        var objective = hasGradient ? Objective.From(Evaluate) : Objective.FromValue(x => Evaluate(x, scratch));
        var result = Cg.Minimize(objective, new double[n], new MinimizeOptions { MaxEvaluations = 200_000 });
        var allowed = bowl.Offset == 0 ? 1e-13 * bowl.Excess(new double[n], scratch) : (isSingle ? 2e-6 : 1e-11) * Math.Abs(bowl.Offset);
        var excess = bowl.Excess(result.X.AsSpan(), scratch);
        Assert.True(
            result.Succeeded ? excess <= allowed : !hasGradient || condition > 1e10,
            $"{result} Excess {excess}, n = {n}, condition {condition}, gradient {hasGradient}, single {isSingle}"
        );
    }

    /// <summary>A bowl and a cosh in each variable, tilted so that the bounds which pass through its minimizer hold it there.</summary>
    private sealed class Fit
    {
        private readonly Bowl bowl;
        private readonly double[] lower,
            upper,
            tilt,
            start;
        private readonly double offset;
        private readonly bool isBounded,
            byValues;

        public Fit(Random random, bool isBounded)
        {
            var n = random.Pick([1, 2, 3, 5, 8, 20, 40, 130]);
            (bowl, this.isBounded, byValues, offset) = (
                new Bowl(random, n),
                isBounded,
                n <= 40 && random.Next(3) == 0,
                random.Pick([0, 1, -100.0])
            );
            (Units, start) = ([.. Enumerable.Repeat(1.0, n)], random.Next(2) == 0 ? new double[n] : random.Vector(n));
            tilt = [.. start.Select(_ => isBounded ? random.Pick([0, 0, -1, 1]) * random.NextDouble() : 0)];
            double Gap() => isBounded ? random.Pick([0, 1e-3, 0.5, 2, double.PositiveInfinity]) : double.PositiveInfinity;
            lower = [.. bowl.Minimizer.Select((x, i) => tilt[i] > 0 ? x : x - Gap())];
            upper = [.. bowl.Minimizer.Select((x, i) => tilt[i] < 0 ? x : x + Gap())];
        }

        public double Factor { get; set; } = 1;

        public double[] Units { get; }

        public void AssertSolved(MinimizeOptions options)
        {
            var objective = byValues ? Objective.FromValue(x => Evaluate(x, new double[x.Length])) : Objective.From(Evaluate);
            var result = Cg.Minimize(
                objective,
                InUnits(start),
                options with
                {
                    Bounds = isBounded ? Bounds.From(InUnits(lower), InUnits(upper)) : null,
                    MaxEvaluations = 200_000,
                }
            );
            var error = result.X.Select((x, i) => Math.Abs(x / Units[i] - bowl.Minimizer[i])).Max();
            Assert.True(
                result.Succeeded && error < 1e-4,
                $"{result} Error {error}, n = {start.Length}, factor {Factor}, units {Units.Min()} to {Units.Max()}, offset {offset}, by values {byValues}, bounded {isBounded}, {result.FunctionEvaluations} calls, {options.ToMethod()}"
            );
        }

        private double[] InUnits(double[] x) => [.. x.Select((entry, i) => entry * Units[i])];

        private double Evaluate(ReadOnlySpan<double> scaled, Span<double> gradient)
        {
            double[] x = [.. scaled.ToArray().Select((entry, i) => entry / Units[i])];
            var value = offset + bowl.Evaluate(x, gradient);
            for (var i = 0; i < x.Length; i++)
            {
                Assert.InRange(scaled[i], lower[i] * Units[i], upper[i] * Units[i]);
                var t = x[i] - bowl.Minimizer[i];
                value += 2 * Math.Pow(Math.Sinh(t / 2), 2) + tilt[i] * t;
                gradient[i] = Factor * (gradient[i] + Math.Sinh(t) + tilt[i]) / Units[i];
            }

            return Factor * value;
        }
    }
}
