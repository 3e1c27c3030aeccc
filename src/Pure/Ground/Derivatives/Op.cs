using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>An operation of a formula or a recorded term. Truth is 1 or 0, and NaN where a comparison meets NaN.</summary>
internal enum Op
{
    Constant,
    Pi,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Exp,
    Log,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    If,
    Asin,
    Acos,
    Sinh,
    Cosh,
    Asinh,
    Acosh,
    Atanh,
    ExpM1,
    LogP1,
    Log2,
    Log10,
    Cbrt,
    Erf,
    Erfc,
    LogGamma,
    Floor,
    Atan2,
    Hypot,

    /// <summary>Rules and claims: one of the step's scalars.</summary>
    Input,

    /// <summary>Claims: the sum of the operand over the steps so far.</summary>
    Total,

    /// <summary>Claims: the least value of the operand over the steps so far.</summary>
    Least,

    /// <summary>Claims: the operand at the step before.</summary>
    Previous,

    /// <summary>Objectives: the entry of x at the operand.</summary>
    Load,

    /// <summary>Objectives: a sum's index.</summary>
    Index,

    /// <summary>Objectives: a value from outside the sum.</summary>
    Import,

    /// <summary>Objectives: a sum over a range.</summary>
    Sum,

    /// <summary>Terms: an entry of the row of data.</summary>
    Column,

    /// <summary>Terms: the product of the row of data with values from outside the sum.</summary>
    Dot,
}

/// <summary>What each pure operation means in double precision.</summary>
internal static class Ops
{
    public static bool IsComparison(this Op op) => op is Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual;

    public static bool IsCondition(this Op op) => op.IsComparison() || op is Op.And or Op.Or;

    public static double Apply(this Op op, double a, double b, double c) =>
        op switch
        {
            Op.Pi => Math.PI,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Power => PortableMath.Pow(a, b),
            Op.Negate => -a,
            Op.Exp => PortableMath.Exp(a),
            Op.Log => PortableMath.Log(a),
            Op.Sqrt => Math.Sqrt(a),
            Op.Abs => Math.Abs(a),
            Op.Sin => PortableMath.Sin(a),
            Op.Cos => PortableMath.Cos(a),
            Op.Tan => PortableMath.Tan(a),
            Op.Atan => PortableMath.Atan(a),
            Op.Tanh => PortableMath.Tanh(a),
            Op.Asin => PortableMath.Asin(a),
            Op.Acos => PortableMath.Acos(a),
            Op.Sinh => PortableMath.Sinh(a),
            Op.Cosh => PortableMath.Cosh(a),
            Op.Asinh => PortableMath.Asinh(a),
            Op.Acosh => PortableMath.Acosh(a),
            Op.Atanh => PortableMath.Atanh(a),
            Op.ExpM1 => PortableMath.ExpM1(a),
            Op.LogP1 => PortableMath.LogP1(a),
            Op.Log2 => PortableMath.Log2(a),
            Op.Log10 => PortableMath.Log10(a),
            Op.Cbrt => PortableMath.Cbrt(a),
            Op.Erf => PortableMath.Erf(a),
            Op.Erfc => PortableMath.Erfc(a),
            Op.LogGamma => PortableMath.LogGamma(a),
            Op.Floor => Math.Floor(a),
            Op.Atan2 => PortableMath.Atan2(a, b),
            Op.Hypot => PortableMath.Hypot(a, b),
            Op.Min => Math.Min(a, b),
            Op.Max => Math.Max(a, b),
            Op.Less => Truth(a < b, a, b),
            Op.LessOrEqual => Truth(a <= b, a, b),
            Op.Equal => Truth(a == b, a, b),
            Op.NotEqual => Truth(a != b, a, b),
            Op.And => a == 0 || b == 0 ? 0 : Truth(true, a, b),
            Op.Or => a == 1 || b == 1 ? 1 : Truth(false, a, b),
            Op.If when double.IsNaN(a) => a,
            Op.If => a != 0 ? b : c,
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    /// <summary>The partial derivatives of an arithmetic operation whose value is <paramref name="result"/>.</summary>
    public static (double A, double B) Partials(this Op op, double a, double b, double result) =>
        op switch
        {
            Op.Add => (1, 1),
            Op.Subtract => (1, -1),
            Op.Negate => (-1, 0),
            Op.Multiply => (b, a),
            Op.Divide => (1 / b, -result / b),
            Op.Power => (PowerSlope(a, b, result), result == 0 ? 0 : result * PortableMath.Log(a)),
            Op.Exp => (result, 0),
            Op.Log => (1 / a, 0),
            Op.Sqrt => (0.5 / result, 0),
            Op.Abs => (double.IsNaN(a) ? 0 : Math.Sign(a), 0),
            Op.Sin => (PortableMath.Cos(a), 0),
            Op.Cos => (-PortableMath.Sin(a), 0),
            Op.Tan => (1 + result * result, 0),
            Op.Atan => (1 / (1 + a * a), 0),
            Op.Tanh => (Math.Abs(a) < 2 ? 1 - result * result : 2 / (1 + PortableMath.Cosh(2 * a)), 0),
            Op.Asin => (1 / Math.Sqrt((1 - a) * (1 + a)), 0),
            Op.Acos => (-1 / Math.Sqrt((1 - a) * (1 + a)), 0),
            Op.Sinh => (PortableMath.Cosh(a), 0),
            Op.Cosh => (PortableMath.Sinh(a), 0),
            Op.Asinh => (1 / PortableMath.Hypot(a, 1), 0),
            Op.Acosh => (1 / Math.Sqrt(a - 1) / Math.Sqrt(a + 1), 0),
            Op.Atanh => (1 / ((1 - a) * (1 + a)), 0),
            Op.ExpM1 => (PortableMath.Exp(a), 0),
            Op.LogP1 => (1 / (1 + a), 0),
            Op.Log2 => (1 / (a * LaneFunctions.Ln2), 0),
            Op.Log10 => (PortableMath.Log10(Math.E) / a, 0),
            Op.Cbrt => (1 / (3 * result * result), 0),
            Op.Erf => (PortableMath.TwoOverRootPi * PortableMath.Exp(-a * a), 0),
            Op.Erfc => (-PortableMath.TwoOverRootPi * PortableMath.Exp(-a * a), 0),
            Op.LogGamma => (PortableMath.Digamma(a), 0),
            Op.Atan2 => AngleSlopes(a, b),
            Op.Hypot => result == 0 ? (0, 0) : (a / result, b / result),
            Op.Min or Op.Max => result.Equals(a) ? (1, 0) : (0, 1),
            _ => (0, 0),
        };

    /// <summary>The derivative of aᵇ in a.</summary>
    public static double PowerSlope(double a, double b, double result) =>
        b == 0 ? 0 : b * (double.IsNormal(result) ? result / a : PortableMath.Pow(a, b - 1));

    /// <summary>
    /// A link of the chain rule: what does not matter, or does not move, passes nothing on, even through an infinite slope.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double a, double b)
    {
        var product = a * b;
        return double.IsNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    private static (double A, double B) AngleSlopes(double y, double x)
    {
        var length = PortableMath.Hypot(y, x);
        return length == 0 ? (0, 0) : (x / length / length, -y / length / length);
    }

    private static double Truth(bool holds, double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? double.NaN
        : holds ? 1
        : 0;
}
