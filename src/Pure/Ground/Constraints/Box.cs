using System.Numerics;
using System.Runtime.CompilerServices;
using Pack = System.Numerics.Vector<double>;

namespace CgFunctional.Pure.Ground;

/// <summary>The vector operations of bounds. Each works entry by entry, so the width of the registers cannot change its bits.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    private interface IEntrywise
    {
        Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b);
    }

    /// <summary>x ← P(x), the nearest point in the box.</summary>
    public void Project(double[] x) => Map(default(Projection), x, x, x, x);

    /// <summary>Zeroes the gradient of each variable that it presses against a bound.</summary>
    public void Reduce(double[] x, double[] g) => Map(new Unblocked(-1), x, g, g, g);

    /// <summary>d, without the entries that would leave the box at x.</summary>
    public void Feasible(double[] x, double[] d, double[] into) => Map(new Unblocked(1), x, d, d, into);

    /// <summary>Zeroes d where it would leave the box, or move a variable that the reduced gradient g holds at its bound.</summary>
    public void Restrict(double[] x, double[] g, double[] d) => Map(default(Restriction), x, d, g, d);

    /// <summary><paramref name="free"/> where x is strictly inside; elsewhere <paramref name="bound"/>, or 0 without it.</summary>
    public void Select(double[] x, double[] free, double[]? bound, double[] into) =>
        Map(new Selection(bound is null), x, free, bound ?? free, into);

    /// <summary>The magnitudes of scale·(P(x − g/scale) − x), without the cancellation.</summary>
    public void ProjectedGradient(double[] x, double[] g, double scale, double[] into) => Map(new Stationarity(scale), x, g, g, into);

    /// <summary>For each variable, the reciprocal of the step along d that takes it to a bound.</summary>
    public void Nearness(double[] x, double[] d, double[] into) => Map(default(Reach), x, d, d, into);

    public Room RoomOf(int index, double x) => new(x - Lower[index], Upper[index] - x);

    /// <summary>Whether a variable is on a bound, and a step of this sign would take it out.</summary>
    public bool Blocks(int index, double x, double step) => (x <= Lower[index] && step < 0) || (x >= Upper[index] && step > 0);

    private static Pack IsInside(Pack lower, Pack x, Pack upper) =>
        Vector.GreaterThan<double>(x, lower) & Vector.LessThan<double>(x, upper);

    private static Pack Leaves(Pack lower, Pack x, Pack upper, Pack d) =>
        Vector.LessThanOrEqual<double>(x, lower) & Vector.LessThan<double>(d, Pack.Zero)
        | Vector.GreaterThanOrEqual<double>(x, upper) & Vector.GreaterThan<double>(d, Pack.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Map<T>(T entry, double[] x, double[] a, double[] b, double[] into)
        where T : struct, IEntrywise
    {
        var i = 0;
        for (; i + Pack.Count <= x.Length; i += Pack.Count)
            entry.Of(new(Lower, i), new(x, i), new(Upper, i), new(a, i), new(b, i)).CopyTo(into, i);
        for (; i < x.Length; i++)
            into[i] = entry.Of(new(Lower[i]), new(x[i]), new(Upper[i]), new(a[i]), new(b[i]))[0];
    }

    private readonly struct Projection : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) => Vector.Min(Vector.Max(x, lower), upper);
    }

    private readonly struct Unblocked(double sign) : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) =>
            Vector.AndNot(a, Leaves(lower, x, upper, a * sign) | Vector.Equals<double>(lower, upper));
    }

    private readonly struct Restriction : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) =>
            Vector.AndNot(a, Leaves(lower, x, upper, a) | Vector.AndNot(Vector.Equals<double>(b, Pack.Zero), IsInside(lower, x, upper)));
    }

    private readonly struct Selection(bool zeroes) : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) =>
            Vector.ConditionalSelect(IsInside(lower, x, upper), a, zeroes ? Pack.Zero : b);
    }

    private readonly struct Stationarity(double scale) : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) =>
            Vector.Min(Vector.Abs(a), scale * Vector.ConditionalSelect(Vector.GreaterThan<double>(a, Pack.Zero), x - lower, upper - x));
    }

    private readonly struct Reach : IEntrywise
    {
        public Pack Of(Pack lower, Pack x, Pack upper, Pack a, Pack b) =>
            Vector.AndNot(
                a / (Vector.ConditionalSelect(Vector.LessThan<double>(a, Pack.Zero), lower, upper) - x),
                Vector.Equals<double>(a, Pack.Zero)
            );
    }
}
