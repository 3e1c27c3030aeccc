using CgFunctional.Pure;
using CgFunctional.Pure.Ground;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional;

/// <summary>Returns f(x) and writes every entry of the gradient. The buffer is not cleared beforehand.</summary>
public delegate double ValueAndGradientFunction(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>Returns f(x).</summary>
public delegate double ValueFunction(ReadOnlySpan<double> x);

/// <summary>Writes every entry of the gradient at x. The buffer is not cleared beforehand.</summary>
public delegate void GradientFunction(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>A smooth function to minimize. It may return NaN or infinity outside its domain. Immutable.</summary>
public sealed class Objective
{
    private readonly ValueAndGradientFunction? joint;

    private Objective(ValueAndGradientFunction? joint, ValueFunction? value, GradientFunction? gradient)
    {
        this.joint = joint;
        Value = value;
        Gradient = gradient;
    }

    internal ValueFunction? Value { get; }

    internal GradientFunction? Gradient { get; }

    internal bool IsDifferenced => joint is null;

    /// <summary>The bounds, once the number of variables is known.</summary>
    internal Box? Box { get; private init; }

    private TapedModel? Model { get; init; }

    /// <summary>The bounds as they were given, which may be the same for any number of variables.</summary>
    private Bounds? Bounds
    {
        get;
        init
        {
            field = value;
            Box = value is { IsUniform: false } ? value.Box : null;
        }
    }

    /// <summary>The caller's typical size of each variable.</summary>
    internal double[]? Sizes { get; private init; }

    /// <summary>The caller's step for the differences in each variable.</summary>
    internal double[]? Steps { get; private init; }

    /// <summary>What messages call the variables, where a formula or a file has named them.</summary>
    internal Func<int, string>? Names { get; private init; }

    /// <summary>
    /// A function with its gradient. Give <paramref name="value"/> or <paramref name="gradient"/> where one alone is cheaper than both.
    /// </summary>
    public static Objective From(ValueAndGradientFunction valueAndGradient, ValueFunction? value = null, GradientFunction? gradient = null)
    {
        ArgumentNullException.ThrowIfNull(valueAndGradient);
        return new Objective(valueAndGradient, value, gradient);
    }

    /// <summary>
    /// A function without a gradient. A run supplies one by differences that adapt to each variable and to the noise in f, at n further
    /// calls while forward differences suffice, and 2n after that.
    /// </summary>
    public static Objective FromValue(ValueFunction value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new Objective(null, value, null);
    }

    /// <summary>
    /// A model written on <see cref="Real"/>, with its exact gradient by reverse-mode differentiation. It may be used from many threads.
    /// Within a run, <c>Real.Sum</c> uses the run's threads.
    /// </summary>
    public static Objective Differentiate(Func<Real[], Real> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Taped(new TapedModel(model), threads: 1);
    }

    /// <summary>This function on a box. A run moves its start inside, and never calls the function outside.</summary>
    public Objective WithBounds(Bounds bounds)
    {
        ArgumentNullException.ThrowIfNull(bounds);
        return With(bounds);
    }

    /// <summary>Returns f(x) and writes the gradient.</summary>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (x.Length != gradient.Length)
            Require.That(false, $"x has {x.Length} entries, but the gradient has {gradient.Length}.", nameof(gradient));
        return Joint(x, gradient);
    }

    internal double Joint(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (joint is not null || Value is null)
            return joint?.Invoke(x, gradient) ?? double.NaN;
        var value = Value(x);
        new DifferenceGradient(For(x.Length), Stencil.Uncalibrated, x.ToArray(), value, CancellationToken.None).Fill(gradient);
        return value;
    }

    /// <summary>This function with whatever is given in place of its own.</summary>
    internal Objective With(Bounds? bounds = null, double[]? sizes = null, double[]? steps = null, Func<int, string>? names = null)
    {
        if (bounds is null && sizes is null && steps is null && names is null)
            return this;
        return new Objective(joint, Value, Gradient)
        {
            Model = Model,
            Bounds = bounds ?? Bounds,
            Sizes = sizes ?? Sizes,
            Steps = steps ?? Steps,
            Names = names ?? Names,
        };
    }

    internal Objective OnThreads(int threads) => Model is null ? this : Taped(Model, threads).With(Bounds, Sizes, Steps, Names);

    private static Objective Taped(TapedModel model, int threads) =>
        new((x, gradient) => model.Evaluate(x, gradient, threads), x => model.Evaluate(x, default, threads), null) { Model = model };

    internal Objective For(int length) => Bounds is { IsUniform: true } ? With(Bounds.For(length)) : this;

    internal string NameOf(int index) => Names?.Invoke(index) ?? FormattableString.Invariant($"coordinate {index} (counting from 0)");

    internal void RequireLength(int length)
    {
        Check("bounds", Box?.Lower);
        Check("typical sizes", Sizes);
        Check("difference steps", Steps);

        void Check(string name, double[]? given)
        {
            if (given is not null && given.Length != length)
                Require.That(false, $"There are {length} variables, but {name} for {given.Length}.", "start");
        }
    }

    /// <summary>The size of a variable, as far as one can tell without calling f.</summary>
    internal double SizeOf(int index, double x) => Math.Max(Math.Abs(x), Sizes?[index] ?? (Math.Abs(x) < 1e-290 ? 1 : 0));

    /// <summary>How far a variable can move down and up.</summary>
    internal Room RoomOf(int index, double x) => Box?.RoomOf(index, x) ?? Room.Unbounded;

    internal double Inside(int index, double x) => Box is { } box ? Math.Clamp(x, box.Lower[index], box.Upper[index]) : x;

    /// <summary>x with each variable that is on a bound moved inside, by far less than would change a smooth f. False if none is.</summary>
    internal bool MoveOffBounds(double[] x, double[] into)
    {
        var isMoved = false;
        for (var i = 0; i < x.Length; i++)
        {
            var (below, above) = RoomOf(i, x[i]);
            var side = Math.Sign(above) - Math.Sign(below);
            var hair = Rounding.Epsilon * Math.Max(Math.Abs(x[i]), 1e-6 * Math.Min(Sizes?[i] ?? 1, below + above));
            into[i] = side == 0 ? x[i] : Inside(i, x[i] + side * hair);
            isMoved = isMoved || side != 0;
        }

        return isMoved;
    }

    /// <summary>f, and the size of the gradient that a tolerance applies to.</summary>
    internal (double Value, Norms Gradient) Judge(double[] x)
    {
        var point = new Evaluator(For(x.Length), Workspace.Fresh(x.Length), long.MaxValue, 1, default).At(x);
        return (point.Value, point.Stationarity);
    }
}
