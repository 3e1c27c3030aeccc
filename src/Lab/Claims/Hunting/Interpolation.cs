using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>
/// When a table of points, values and gradients comes from a function with m ≤ Hessian ≤ L (Taylor, Hendrickx and Glineur, "Smooth
/// strongly convex interpolation and exact worst-case performance of first-order methods"). With m = −L it need not be convex.
/// </summary>
internal static class Interpolation
{
    /// <summary>
    /// Such a function exists exactly when, for each ordered pair, f at <paramref name="at"/> is at least this much above f at
    /// <paramref name="from"/>.
    /// </summary>
    public static T LeastRise<T>(Triple<T> from, Triple<T> at, T m, T lipschitz)
        where T : struct, IReal<T>
    {
        T linear = T.From(0);
        T change = linear;
        T residual = linear;
        for (var i = 0; i < at.X.Length; i++)
        {
            T dx = at.X[i] - from.X[i];
            T dg = at.Gradient[i] - from.Gradient[i];
            T left = dx - dg / lipschitz;
            linear += from.Gradient[i] * dx;
            change += dg * dg;
            residual += left * left;
        }

        return linear + (change / lipschitz + m * lipschitz / (lipschitz - m) * residual) / T.From(2);
    }

    /// <summary>One gradient step lowers f by this much, so the minimum is at least as far down.</summary>
    public static T LeastHeight<T>(T[] gradient, T lipschitz)
        where T : struct, IReal<T> => Walk<T>.Dot(gradient, gradient) / (lipschitz + lipschitz);

    /// <summary>The least L that suits two points, with m = −L.</summary>
    public static double LeastLipschitz(Triple<Binary64> a, Triple<Binary64> b)
    {
        double bend = (a.Value - b.Value).Approximation;
        double distance = 0;
        double change = 0;
        for (var i = 0; i < a.X.Length; i++)
        {
            double dx = (a.X[i] - b.X[i]).Approximation;
            double dg = (a.Gradient[i] - b.Gradient[i]).Approximation;
            bend -= (a.Gradient[i] + b.Gradient[i]).Approximation * dx / 2;
            distance += dx * dx;
            change += dg * dg;
        }

        return (2 * Math.Abs(bend) + PortableMath.Hypot(2 * bend, Math.Sqrt(distance) * Math.Sqrt(change))) / distance;
    }

    /// <summary>What an exact step keeps of a table's gradient: the part across the line.</summary>
    public static T[] Across<T>(T[] gradient, T[] direction)
        where T : struct, IReal<T>
    {
        var along = Walk<T>.Dot(gradient, direction) / Walk<T>.Dot(direction, direction);
        var across = new T[gradient.Length];
        for (var i = 0; i < across.Length; i++)
            across[i] = gradient[i] - along * direction[i];
        return across;
    }
}
