using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Properties.Minimizing.LineSearches;

/// <summary>Each model of φ finds the minimizer of a function of its own form, in any units.</summary>
public class ModelProperties
{
    [Property]
    public void A_parabola_is_found_from_slopes_or_from_values(Ends ends)
    {
        var (a, b) = ends.Of(t => (t - ends.Minimizer) * (t - ends.Minimizer), t => 2 * (t - ends.Minimizer));
        ends.AssertFound(Models.Secant(a, b), 1e-12);
        ends.AssertFound(Models.Quadratic(a, b), 1e-12);
    }

    /// <summary>φ′ = (t − minimizer)·(t + 0.3), which starts out concave if the minimizer is beyond 0.3.</summary>
    [Property]
    public void A_cubic_is_found(Ends ends)
    {
        var m = ends.Minimizer;
        var (a, b) = ends.Of(t => t * t * t / 3 + (0.3 - m) * t * t / 2 - 0.3 * m * t, t => (t - m) * (t + 0.3));
        ends.AssertFound(Models.Cubic(a, b), 1e-12);
    }

    [Property]
    public void The_foot_of_a_wall_is_found(Ends ends, WallPower wall)
    {
        var pull = wall.Power * Math.Pow(ends.Minimizer, wall.Power - 1);
        var (a, b) = ends.Of(t => Math.Pow(t, wall.Power) - pull * t, t => wall.Power * Math.Pow(t, wall.Power - 1) - pull);
        ends.AssertFound(Models.Between(a, b), 1e-5);
    }

    /// <summary>Two trials, with t running from 0 at the first to 1 at the second.</summary>
    public sealed class Ends(Choices draw) : Drawn(draw)
    {
        public double Minimizer { get; } = draw.Number(0.05, 0.95);

        public double First { get; } = draw.Number(0, 3);

        public double Width { get; } = draw.Magnitude(0.1, 100);

        /// <summary>So large or small that the squares of slopes leave the range of doubles.</summary>
        public double Height { get; } = draw.Magnitude(1e-200, 1e200);

        internal (Trial A, Trial B) Of(Func<double, double> value, Func<double, double> slope)
        {
            Trial At(double t) => new(First + Width * t, Height * (1 + value(t)), Height * slope(t) / Width);
            return (At(0), At(1));
        }

        internal void AssertFound(double step, double tolerance) => Assert.Equal(Minimizer, (step - First) / Width, tolerance);
    }

    public sealed class WallPower(Choices draw) : Drawn(draw)
    {
        public double Power { get; } = draw.Number(3.1, 12);
    }
}
