using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>Fortran's numeric functions, under their generic and specific names. Nothing else can be called from a file.</summary>
internal static class Intrinsics
{
    public static Expression Truncate(Expression x) => Apply(Math.Truncate, x);

    public static Expression Power(Expression x, Expression exponent) =>
        exponent is ConstantExpression { Value: double n } && double.IsInteger(n) && Math.Abs(n) <= 32
            ? Multiplied(x, (int)n)
            : Apply(Raise, x, exponent);

    public static Value Call(Card card, string name, List<Value> arguments)
    {
        var isWhole = arguments.TrueForAll(argument => argument.IsInteger);
        Value One(Func<double, double> function, bool isInteger = false) => new(Apply(function, Counted(1)[0].Code), isInteger);
        Value Two(Func<double, double, double> function, bool isInteger = false) =>
            new(Apply(function, Counted(2)[0].Code, arguments[1].Code), isInteger);
        Expression Many(Func<double, double, double> function) =>
            arguments.Select(argument => argument.Code).Aggregate((a, b) => Apply(function, a, b));
        List<Value> Counted(int count) => arguments.Count == count ? arguments : throw card.Error($"{name} takes {count} argument(s).");
        return name switch
        {
            "SQRT" or "DSQRT" => One(Math.Sqrt),
            "EXP" or "DEXP" => One(PortableMath.Exp),
            "LOG" or "ALOG" or "DLOG" => One(PortableMath.Log),
            "LOG10" or "ALOG10" or "DLOG10" => One(PortableMath.Log10),
            "SIN" or "DSIN" => One(PortableMath.Sin),
            "COS" or "DCOS" => One(PortableMath.Cos),
            "TAN" or "DTAN" => One(PortableMath.Tan),
            "ASIN" or "DASIN" => One(PortableMath.Asin),
            "ACOS" or "DACOS" => One(PortableMath.Acos),
            "ATAN" or "DATAN" => One(PortableMath.Atan),
            "SINH" or "DSINH" => One(PortableMath.Sinh),
            "COSH" or "DCOSH" => One(PortableMath.Cosh),
            "TANH" or "DTANH" => One(PortableMath.Tanh),
            "ASINH" => One(PortableMath.Asinh),
            "ACOSH" => One(PortableMath.Acosh),
            "ATANH" => One(PortableMath.Atanh),
            "ERF" or "DERF" => One(PortableMath.Erf),
            "ERFC" or "DERFC" => One(PortableMath.Erfc),
            "GAMMA" or "DGAMMA" => One(PortableMath.Gamma),
            "LOG_GAMMA" or "LGAMMA" or "ALGAMA" or "DLGAMA" => One(PortableMath.LogGamma),
            "HYPOT" => Two(PortableMath.Hypot),
            "ABS" or "DABS" or "IABS" => One(Math.Abs, isWhole),
            "INT" or "IFIX" or "IDINT" => One(Math.Truncate, isInteger: true),
            "AINT" or "DINT" => One(Math.Truncate),
            "NINT" or "IDNINT" => One(Nearest, isInteger: true),
            "ANINT" or "DNINT" => One(Nearest),
            "FLOOR" => One(Math.Floor, isInteger: true),
            "CEILING" => One(Math.Ceiling, isInteger: true),
            "DBLE" or "REAL" or "FLOAT" or "DFLOAT" or "SNGL" => new(Counted(1)[0].Code),
            "ATAN2" or "DATAN2" => Two(PortableMath.Atan2),
            "MOD" or "AMOD" or "DMOD" => new(Expression.Modulo(Counted(2)[0].Code, arguments[1].Code), isWhole),
            "MODULO" => Two(Modulo, isWhole),
            "MERGE" => throw card.Error($"MERGE takes two values and a condition."),
            "SIGN" or "DSIGN" or "ISIGN" => Two(WithSign, isWhole),
            "DIM" or "DDIM" or "IDIM" => Two(Excess, isWhole),
            "DPROD" => new(Expression.Multiply(Counted(2)[0].Code, arguments[1].Code)),
            "MAX" or "MAX0" or "AMAX0" or "AMAX1" or "DMAX1" => new(Many(Math.Max), isWhole && name != "AMAX0"),
            "MIN" or "MIN0" or "AMIN0" or "AMIN1" or "DMIN1" => new(Many(Math.Min), isWhole && name != "AMIN0"),
            "MAX1" => new(Truncate(Many(Math.Max)), IsInteger: true),
            "MIN1" => new(Truncate(Many(Math.Min)), IsInteger: true),
            _ => throw card.Unsupported(
                $"'{Names.Shorten(name)}' is an external Fortran routine, and a file can only use the intrinsic functions."
            ),
        };
    }

    private static MethodCallExpression Apply(Func<double, double> function, Expression x) => Expression.Call(function.Method, x);

    private static MethodCallExpression Apply(Func<double, double, double> function, Expression x, Expression y) =>
        Expression.Call(function.Method, x, y);

    private static Expression Multiplied(Expression x, int n)
    {
        if (n <= 1)
        {
            return n == 1 ? x
                : n == 0 ? Expression.Constant(1.0)
                : Expression.Divide(Expression.Constant(1.0), Multiplied(x, -n));
        }

        var held = Expression.Variable(typeof(double));
        var even = Multiplied(Expression.Multiply(held, held), n / 2);
        return Expression.Block([held], Expression.Assign(held, x), n % 2 == 0 ? even : Expression.Multiply(even, held));
    }

    private static double Raise(double x, double exponent)
    {
        if (!(double.IsInteger(exponent) && exponent is >= 0 and <= 32))
            return PortableMath.Pow(x, exponent);
        var power = 1.0;
        for (var n = (int)exponent; n > 0; n >>= 1, x *= x)
            power *= n % 2 == 1 ? x : 1;
        return power;
    }

    private static double Modulo(double a, double p)
    {
        var rest = a % p;
        return rest != 0 && double.IsNegative(rest) != double.IsNegative(p) ? rest + p : rest;
    }

    private static double Nearest(double x) => Math.Round(x, MidpointRounding.AwayFromZero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WithSign(double size, double sign) => sign >= 0 ? Math.Abs(size) : -Math.Abs(size);

    private static double Excess(double a, double b) => Math.Max(a - b, 0);
}
