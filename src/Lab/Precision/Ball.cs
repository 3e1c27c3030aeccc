using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;
using PeterO.Numbers;

namespace CgFunctional.Lab.Precision;

/// <summary>
/// An 80-digit decimal with a bound on its error. A comparison is true or false only if it is so for every number within the bounds,
/// and is otherwise undefined. So rounding alone cannot decide one.
/// </summary>
internal readonly struct Ball : IReal<Ball>
{
    public const int Digits = 80;

    private const double RelativeRounding = 1e-78;

    /// <summary>Covers the rounding of the bounds themselves.</summary>
    private const double Slack = 1 + 1e-12;

    private static readonly EContext Context = EContext.ForPrecisionAndRounding(Digits, ERounding.HalfEven);
    private static readonly Lazy<Ball> Pi = new(() => new Ball(EDecimal.PI(Context), 4 * RelativeRounding));

    private readonly EDecimal? centre;

    /// <summary>The centre as a double. The conversion costs more than most operations, so it is done once.</summary>
    private readonly double nearest;

    private Ball(EDecimal centre, double radius)
        : this(centre, centre.IsFinite ? centre.ToDouble() : double.NaN, radius) { }

    private Ball(EDecimal centre, double nearest, double radius)
    {
        if (!double.IsFinite(nearest) || !double.IsFinite(radius))
            return;
        this.centre = centre;
        this.nearest = nearest;
        Size = Math.Abs(nearest) + (centre.IsZero ? 0 : double.Epsilon);
        Radius = radius;
    }

    public static Ball Undefined => default;

    public double Approximation => centre is null ? double.NaN : nearest;

    public double Radius { get; }

    public bool IsTrue => centre is { IsZero: false };

    public bool IsFalse => centre is { IsZero: true };

    /// <summary>The centre, taken as exact.</summary>
    public Ball Centre => centre is null ? this : new Ball(centre, nearest, 0);

    public bool IsExactInteger => centre is not null && Radius == 0 && centre.IsInteger();

    private double Size { get; }

    public static Ball From(double value) =>
        double.IsFinite(value) ? new Ball(EDecimal.FromString(Files.Numbers.Write(value)), 0) : Undefined;

    public static Ball operator +(Ball a, Ball b) => Rounded(a, b, (x, y, context) => x.Add(y, context), a.Radius + b.Radius);

    public static Ball operator -(Ball a, Ball b) => Rounded(a, b, (x, y, context) => x.Subtract(y, context), a.Radius + b.Radius);

    public static Ball operator *(Ball a, Ball b) =>
        Rounded(
            a,
            b,
            (x, y, context) => x.Multiply(y, context),
            Times(a.Size, b.Radius) + Times(b.Size, a.Radius) + Times(a.Radius, b.Radius)
        );

    public static Ball operator /(Ball a, Ball b) =>
        b.Size > 2 * b.Radius
            ? Rounded(
                a,
                b,
                (x, y, context) => x.Divide(y, context),
                Times(a.Radius + Times(a.Size / b.Size, b.Radius), 1 / (b.Size - b.Radius))
            )
            : Undefined;

    public static Ball Apply(Op op, Ball a, Ball b = default, Ball c = default) =>
        op switch
        {
            Op.Pi => Pi.Value,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Negate => a.centre is null ? a : new Ball(a.centre.Negate(), a.Radius),
            Op.Abs => a.centre is null ? a : new Ball(a.centre.Abs(), a.Radius),
            Op.Sqrt => a.Sqrt(),
            Op.Exp => a.Exp(),
            Op.Log => a.Log(),
            Op.Min or Op.Max => Extreme(a, b, op == Op.Max ? 1 : -1),
            Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual => Compare(a, b) is { } order ? From(op.Apply(order, 0, 0)) : Undefined,
            Op.And or Op.Or => From(op.Apply(a.Approximation, b.Approximation, 0)),
            Op.If when a.IsTrue => b,
            Op.If => a.IsFalse ? c : Undefined,
            _ => Elementary.Apply(op, a, b),
        };

    /// <summary>Within ½ of the centre, the slope of eˣ is less than twice that at the centre.</summary>
    private Ball Exp()
    {
        if (Approximation + Radius < -700)
            return From(0).Widen(1e-300);
        return Size < 709 && Radius < 0.5
            ? Rounded(this, this, (x, _, context) => x.Exp(context), Times(2 * PortableMath.Exp(Approximation), Radius))
            : Undefined;
    }

    /// <summary>So is that of ln x, within half the centre's size.</summary>
    private Ball Log() =>
        Approximation > 2 * Radius ? Rounded(this, this, (x, _, context) => x.Log(context), Times(2 / Size, Radius)) : Undefined;

    public Ball Widen(double error) => centre is null ? this : new Ball(centre, nearest, Radius + error);

    public string ToString(int digits) =>
        centre?.RoundToPrecision(EContext.ForPrecisionAndRounding(digits, ERounding.HalfEven)).Reduce(null) is { } rounded
            ? Size is > 1e-6 and < 1e15
                ? rounded.ToPlainString()
                : rounded.ToString().Replace('E', 'e')
            : "undefined";

    /// <summary>A product of bounds that does not underflow to a claim of exactness.</summary>
    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : Math.Max(a * b, double.Epsilon);

    private static Ball Rounded(Ball a, Ball b, Func<EDecimal, EDecimal, EContext, EDecimal> operation, double inherited)
    {
        if (a.centre is null || b.centre is null)
            return Undefined;
        var context = Context.WithBlankFlags();
        var result = new Ball(operation(a.centre, b.centre, context), inherited * Slack);
        return (context.Flags & EContext.FlagInexact) == 0
            ? result
            : result.Widen(Math.Max(result.Size * RelativeRounding, double.Epsilon));
    }

    /// <summary>The sign of a − b, if it is certain.</summary>
    private static int? Compare(Ball a, Ball b) =>
        a - b is { centre: { } difference } ball && (ball.Radius == 0 || ball.Size > 2 * ball.Radius) ? difference.Sign : null;

    private static Ball Extreme(Ball a, Ball b, int sign) =>
        a.centre is null || b.centre is null ? Undefined
        : Compare(a, b) is { } order ? (order * sign >= 0 ? a : b)
        : new Ball(a.centre.CompareToValue(b.centre) * sign >= 0 ? a.centre : b.centre, Math.Max(a.Radius, b.Radius));

    private Ball Sqrt() =>
        centre is null || Approximation < -Radius ? Undefined
        : Size > 2 * Radius ? Rounded(this, this, (x, _, context) => x.Sqrt(context), Times(Radius, 1 / Math.Sqrt(Size)))
        : From(0).Widen(2 * Math.Sqrt(Size + Radius));
}
