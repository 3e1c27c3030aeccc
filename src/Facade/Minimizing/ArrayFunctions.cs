using System.Diagnostics.CodeAnalysis;

namespace CgFunctional;

/// <summary>
/// Lets a function take arrays in place of spans. Each call gets arrays of its own. These are extensions, which the compiler tries only
/// when no span overload fits, so they make no call ambiguous.
/// </summary>
[SuppressMessage("Naming", "CA1708", Justification = "It takes two extension blocks for members of one name.")]
public static class ArrayFunctions
{
    extension(Cg)
    {
        /// <summary>Minimizes a function of an array, by differences.</summary>
        public static MinimizeResult Minimize(
            Func<double[], double> function,
            ReadOnlySpan<double> start,
            MinimizeOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Cg.Minimize(Adapt(function), start, options, cancellationToken);

        /// <summary>Minimizes a function of an array that fills in its gradient.</summary>
        public static MinimizeResult Minimize(
            Func<double[], double[], double> function,
            ReadOnlySpan<double> start,
            MinimizeOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Cg.Minimize(Adapt(function), start, options, cancellationToken);

        /// <summary>Takes up a saved run of a function of an array, by differences.</summary>
        public static MinimizeResult Resume(
            Func<double[], double> function,
            string checkpointPath,
            MinimizeOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Cg.Resume(Adapt(function), checkpointPath, options, cancellationToken);

        /// <summary>Takes up a saved run of a function of an array that fills in its gradient.</summary>
        public static MinimizeResult Resume(
            Func<double[], double[], double> function,
            string checkpointPath,
            MinimizeOptions? options = null,
            CancellationToken cancellationToken = default
        ) => Cg.Resume(Adapt(function), checkpointPath, options, cancellationToken);
    }

    extension(Objective)
    {
        /// <summary>A function of an array, without a gradient.</summary>
        public static Objective FromValue(Func<double[], double> value) => Adapt(value);

        /// <summary>A function of an array that fills in its gradient.</summary>
        public static Objective From(Func<double[], double[], double> valueAndGradient) => Adapt(valueAndGradient);
    }

    private static Objective Adapt(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Objective.FromValue((ReadOnlySpan<double> x) => function(x.ToArray()));
    }

    private static Objective Adapt(Func<double[], double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Objective.From(
            (ReadOnlySpan<double> x, Span<double> gradient) =>
            {
                var filled = gradient.ToArray();
                var value = function(x.ToArray(), filled);
                filled.CopyTo(gradient);
                return value;
            }
        );
    }
}
