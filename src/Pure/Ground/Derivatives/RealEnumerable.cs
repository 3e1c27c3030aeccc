using CgFunctional;

// Beside LINQ's own sums, so that those still win for doubles wherever the caller's usings stand.
namespace System.Linq;

/// <summary>LINQ's sums and means, for <see cref="Real"/>.</summary>
public static class RealEnumerable
{
    /// <summary>The sum, in order.</summary>
    public static Real Sum(this IEnumerable<Real> source) => source.Aggregate(default(Real), (sum, term) => sum + term);

    /// <summary>The sum of a term for each item, in order.</summary>
    public static Real Sum<T>(this IEnumerable<T> source, Func<T, Real> selector) => Sum(source.Select(selector));

    /// <summary>The mean.</summary>
    public static Real Average(this IEnumerable<Real> source)
    {
        var (sum, count) = source.Aggregate((Sum: default(Real), Count: 0), (total, term) => (total.Sum + term, total.Count + 1));
        return count > 0 ? sum / count : throw new InvalidOperationException("There is no mean of no numbers.");
    }

    /// <summary>The mean of a term for each item.</summary>
    public static Real Average<T>(this IEnumerable<T> source, Func<T, Real> selector) => Average(source.Select(selector));
}
