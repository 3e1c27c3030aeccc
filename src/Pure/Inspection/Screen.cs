using CgFunctional.Pure.Iteration;
using CgFunctional.Pure.LineSearches;

namespace CgFunctional.Pure.Inspection;

/// <summary>
/// A few gradients near a point with many variables. Linear CG on the Hessian, from a fixed pseudo-random vector, meets negative curvature
/// if it is strong enough. The same gradients show any variable that is far from its own minimum, and a gradient that disagrees with f.
/// </summary>
/// <param name="Doubts">Directions that deserve a closer look.</param>
internal readonly record struct Screen(List<double[]> Doubts)
{
    /// <summary>The length of a probe, as a fraction of each variable's size.</summary>
    private const double Reach = 1e-6;

    public static Screen Of(ref Sampler sampler, in Iterate at, int products, double reach = Reach)
    {
        var (x, g, run) = (at.Point.X, at.Point.G, sampler.Run);
        var sizes = new Sizes(run, at);
        double[] r = run.Workspace.New(),
            p = run.Workspace.New(),
            hp = run.Workspace.New();
        var suspects = new Dictionary<int, double>();

        // A run comes to rest on a saddle most often because symmetry keeps some derivative at exactly 0. Such variables weigh more.
        var weight = Enumerable.Range(0, x.Length).Any(i => g[i] == 0 && sizes[i] > 0) ? 1e-2 : 1;
        for (var i = 0; i < x.Length; i++)
            p[i] = sizes[i] * (r[i] = sizes[i] > 0 ? Sampler.Scatter(i) * (g[i] == 0 ? 1 : weight) : 0);
        var screen = new Screen([]);
        var first = run.Vectors.Dot(r, r);
        for (var (k, rr) = (0, first); k < products && rr > 1e-6 * first; k++)
        {
            var step = Math.Min(reach * Math.Sqrt(first / rr), sampler.Longest(Ray.Along(p)));

            // The probe borrows p's vector, which then gets the direction that rounding really gave it.
            var rise = sampler.Evaluate(k == 0 ? Need.Both : Need.Slope, sampler.Place(Ray.Along(p), step, p), hp) - at.Point.Value;
            run.Vectors.AddScaled(p, -1, x, p);
            run.Vectors.Scale(1 / step, p, p);
            var curvature = run.Vectors.AddScaledThenDot(hp, -1, g, hp, p);
            var defect = Math.Abs(rise - step * (run.Vectors.Dot(g, p) + curvature / 2));
            if (
                sampler.Refusal is not null
                || !(curvature >= 0)
                || k == 0 && defect > 0.15 * step * curvature + 1e-11 * Math.Abs(at.Point.Value)
            )
            {
                screen.Doubts.Add([.. p]);
                break;
            }

            Sift(suspects, sizes, g, hp, reach * weight, isFirst: k == 0);
            if (curvature == 0)
                break;
            for (var i = 0; i < x.Length; i++)
                r[i] -= rr / curvature * sizes[i] * hp[i];
            (var before, rr) = (rr, run.Vectors.Dot(r, r));
            for (var i = 0; i < x.Length; i++)
                p[i] = sizes[i] * r[i] + rr / before * p[i];
        }

        Array.Clear(p);
        foreach (var (i, step) in suspects)
            p[i] = -Math.CopySign(step, g[i]);
        if (
            -run.Vectors.Dot(g, p)
            > 1e-13 * Math.Abs(at.Point.Value)
                + Math.Min(
                    1e-9 * sampler.Fall,
                    10 * Math.Abs(at.Point.Value) * (Math.Abs(at.Point.Value) <= 1e-8 * sampler.Fall ? 1 : 1e-6)
                )
        )
        {
            screen.Doubts.Add([.. p]);
        }

        if (run.Objective.Box is not null && FallsFromBounds(ref sampler, sizes, reach, p, hp))
            screen.Doubts.Add([.. p]);
        return screen;
    }

    /// <summary>
    /// A variable at its bound may have no slope there, and fall just inside. One gradient with all of them moved in shows that, and
    /// <paramref name="inward"/> gets the direction of those that do.
    /// </summary>
    private static bool FallsFromBounds(ref Sampler sampler, in Sizes sizes, double reach, double[] inward, double[] gradient)
    {
        var x = sampler.Centre.X;
        for (var i = 0; i < x.Length; i++)
        {
            var (below, above) = sampler.Run.Objective.RoomOf(i, x[i]);
            var move = Math.Min(reach * sizes.Unbounded(i), Math.Max(below, above) / 2);
            inward[i] = x[i] + (below == 0 ? move : above == 0 ? -move : 0);
        }

        if (inward.AsSpan().SequenceEqual(x))
            return false;
        sampler.Evaluate(Need.Slope, inward, gradient);
        for (var i = 0; i < x.Length; i++)
            inward[i] = (inward[i] - x[i]) * Math.Sign(double.IsNaN(gradient[i]) ? 0 : gradient[i]) < 0 ? inward[i] - x[i] : 0;
        return sampler.Refusal is null && Array.Exists(inward, entry => entry != 0);
    }

    /// <summary>Keeps the variables whose derivatives no probe has changed much, each with the step that would bring it to 0.</summary>
    private static void Sift(Dictionary<int, double> suspects, in Sizes sizes, double[] g, double[] change, double reach, bool isFirst)
    {
        for (var i = 0; i < g.Length; i++)
        {
            var step = g[i] == 0 ? 0 : Math.Min(reach * Math.Abs(g[i] / change[i]), 1e12) * sizes[i];
            if (!(step > 1e-3 * Math.Max(sizes[i], sizes.OfZero)))
                suspects.Remove(i);
            else if (isFirst || suspects.TryGetValue(i, out var known) && step < known)
                suspects[i] = step;
        }
    }

    /// <summary>
    /// The size of each variable, and for one near 0 what the learnt diagonal suggests. It is 0 for one too near a bound.
    /// </summary>
    internal readonly struct Sizes
    {
        private readonly Objective objective;
        private readonly double[] x;
        private readonly double[]? diagonal;
        private readonly double unit;

        public Sizes(Run run, in Iterate at)
        {
            (objective, x, diagonal) = (run.Objective, at.Point.X, at.Memory.Diagonal);
            OfZero = Settling.SizeOfZero(at, run.Vectors.Measure(x).Max);
            double exponents = 0,
                count = 0,
                most = 0;
            for (var i = 0; i < x.Length; i++)
            {
                most = Math.Max(most, Natural(i));
                (exponents, count) = x[i] == 0 ? (exponents, count) : (exponents + Math.ILogB(x[i]) - Math.ILogB(Natural(i)), count + 1);
            }

            unit = Math.Max(count > 0 ? Math.ScaleB(1, (int)(exponents / count)) : 0, 1e-2 * OfZero / most);
        }

        public double OfZero { get; }

        public double this[int i] =>
            Unbounded(i) is var size && objective.RoomOf(i, x[i]) is var (below, above) && Math.Min(below, above) is var room and > 0
                ? Math.Min(size, room / (100 * Reach))
                : 0;

        public double Unbounded(int i) => Math.Max(Math.Abs(x[i]), objective.Sizes?[i] ?? unit * Natural(i));

        private double Natural(int i) => diagonal is null ? 1 : Math.Sqrt(diagonal[i]);
    }
}
