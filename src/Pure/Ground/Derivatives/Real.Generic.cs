using System.Globalization;
using System.Numerics;

namespace CgFunctional;

// What generic code needs, so that one model runs on both double and Real.
public readonly partial struct Real : IFloatingPointIeee754<Real>
{
    private IFloatingPoint<double> Boxed => Value;

    /// <summary>Whether the value is NaN.</summary>
    public static bool IsNaN(Real value) => !(value >= double.NegativeInfinity);

    /// <summary>Whether the value is neither infinite nor NaN.</summary>
    public static bool IsFinite(Real value) => Abs(value) < double.PositiveInfinity;

    /// <summary>Compares the values, with NaN first.</summary>
    public int CompareTo(Real other) =>
        this < other ? -1
        : this > other ? 1
        : IsNaN(other).CompareTo(IsNaN(this));

    /// <summary>Compares the values.</summary>
    public bool Equals(Real other) => CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Real other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The value.</summary>
    public override string ToString() => ToString(null, CultureInfo.InvariantCulture);

    /// <summary>The value.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) => Value.ToString(format, formatProvider);

    static Real IFloatingPointConstants<Real>.E => double.E;

    static Real IFloatingPointConstants<Real>.Pi => double.Pi;

    static Real IFloatingPointConstants<Real>.Tau => double.Tau;

    static Real IFloatingPointIeee754<Real>.Epsilon => double.Epsilon;

    static Real IFloatingPointIeee754<Real>.NaN => double.NaN;

    static Real IFloatingPointIeee754<Real>.NegativeInfinity => double.NegativeInfinity;

    static Real IFloatingPointIeee754<Real>.NegativeZero => double.NegativeZero;

    static Real IFloatingPointIeee754<Real>.PositiveInfinity => double.PositiveInfinity;

    static Real ISignedNumber<Real>.NegativeOne => -1;

    static Real INumberBase<Real>.One => 1;

    static Real INumberBase<Real>.Zero => 0;

    static int INumberBase<Real>.Radix => 2;

    static Real IAdditiveIdentity<Real, Real>.AdditiveIdentity => 0;

    static Real IMultiplicativeIdentity<Real, Real>.MultiplicativeIdentity => 1;

    static bool INumberBase<Real>.IsCanonical(Real value) => true;

    static bool INumberBase<Real>.IsComplexNumber(Real value) => false;

    static bool INumberBase<Real>.IsImaginaryNumber(Real value) => false;

    static bool INumberBase<Real>.IsRealNumber(Real value) => !IsNaN(value);

    static bool INumberBase<Real>.IsZero(Real value) => value == 0;

    static bool INumberBase<Real>.IsInfinity(Real value) => Abs(value) == double.PositiveInfinity;

    static bool INumberBase<Real>.IsNegativeInfinity(Real value) => value == double.NegativeInfinity;

    static bool INumberBase<Real>.IsPositiveInfinity(Real value) => value == double.PositiveInfinity;

    static bool INumberBase<Real>.IsNegative(Real value) => value < 0 || 1 / value < 0;

    static bool INumberBase<Real>.IsPositive(Real value) => value > 0 || 1 / value > 0;

    static bool INumberBase<Real>.IsEvenInteger(Real value) => double.IsEvenInteger(value.Value);

    static bool INumberBase<Real>.IsOddInteger(Real value) => double.IsOddInteger(value.Value);

    static bool INumberBase<Real>.IsInteger(Real value) => double.IsInteger(value.Value);

    static bool INumberBase<Real>.IsNormal(Real value) => double.IsNormal(value.Value);

    static bool INumberBase<Real>.IsSubnormal(Real value) => double.IsSubnormal(value.Value);

    static Real INumberBase<Real>.MaxMagnitude(Real x, Real y) => IsNaN(x) || Abs(x) >= Abs(y) ? x : y;

    static Real INumberBase<Real>.MinMagnitude(Real x, Real y) => IsNaN(x) || Abs(x) <= Abs(y) ? x : y;

    static Real INumberBase<Real>.MaxMagnitudeNumber(Real x, Real y) => IsNaN(y) || Abs(x) >= Abs(y) ? x : y;

    static Real INumberBase<Real>.MinMagnitudeNumber(Real x, Real y) => IsNaN(y) || Abs(x) <= Abs(y) ? x : y;

    static Real IExponentialFunctions<Real>.Exp2(Real x) => Pow(2, x);

    static Real IExponentialFunctions<Real>.Exp10(Real x) => Pow(10, x);

    static Real IRootFunctions<Real>.RootN(Real x, int n) => n % 2 != 0 && x < 0 ? -Pow(-x, 1.0 / n) : Pow(x, 1.0 / n);

    static Real ITrigonometricFunctions<Real>.AcosPi(Real x) => Acos(x) / Math.PI;

    static Real ITrigonometricFunctions<Real>.AsinPi(Real x) => Asin(x) / Math.PI;

    static Real ITrigonometricFunctions<Real>.AtanPi(Real x) => Atan(x) / Math.PI;

    static Real ITrigonometricFunctions<Real>.CosPi(Real x) => Cos(Math.PI * x);

    static Real ITrigonometricFunctions<Real>.SinPi(Real x) => Sin(Math.PI * x);

    static Real ITrigonometricFunctions<Real>.TanPi(Real x) => Tan(Math.PI * x);

    static Real IFloatingPointIeee754<Real>.Atan2Pi(Real y, Real x) => Atan2(y, x) / Math.PI;

    static Real IFloatingPointIeee754<Real>.BitDecrement(Real x) => x + (Math.BitDecrement(x.Value) - x.Value);

    static Real IFloatingPointIeee754<Real>.BitIncrement(Real x) => x + (Math.BitIncrement(x.Value) - x.Value);

    static Real IFloatingPointIeee754<Real>.FusedMultiplyAdd(Real left, Real right, Real addend) => left * right + addend;

    static Real IFloatingPointIeee754<Real>.Ieee754Remainder(Real left, Real right) => left - Math.Round((left / right).Value) * right;

    static Real IFloatingPointIeee754<Real>.ScaleB(Real x, int n) => x * Math.ScaleB(1, n);

    static Real IFloatingPoint<Real>.Round(Real x, int digits, MidpointRounding mode) => Math.Round(x.Value, digits, mode);

    static Real INumberBase<Real>.Parse(string s, NumberStyles style, IFormatProvider? provider) => double.Parse(s, style, provider);

    static Real INumberBase<Real>.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        double.Parse(s, style, provider);

    static Real IParsable<Real>.Parse(string s, IFormatProvider? provider) => double.Parse(s, provider);

    static Real ISpanParsable<Real>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => double.Parse(s, provider);

    static (Real Sin, Real Cos) ITrigonometricFunctions<Real>.SinCos(Real x) => (Sin(x), Cos(x));

    static (Real SinPi, Real CosPi) ITrigonometricFunctions<Real>.SinCosPi(Real x) => (Sin(Math.PI * x), Cos(Math.PI * x));

    static int IFloatingPointIeee754<Real>.ILogB(Real x) => Math.ILogB(x.Value);

    static bool INumberBase<Real>.TryParse(string? s, NumberStyles style, IFormatProvider? provider, out Real result) =>
        Parsed(double.TryParse(s, style, provider, out var value), value, out result);

    static bool INumberBase<Real>.TryParse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out Real result) =>
        Parsed(double.TryParse(s, style, provider, out var value), value, out result);

    static bool IParsable<Real>.TryParse(string? s, IFormatProvider? provider, out Real result) =>
        Parsed(double.TryParse(s, provider, out var value), value, out result);

    static bool ISpanParsable<Real>.TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Real result) =>
        Parsed(double.TryParse(s, provider, out var value), value, out result);

    static bool INumberBase<Real>.TryConvertFromChecked<TOther>(TOther value, out Real result) =>
        Parsed(true, double.CreateChecked(value), out result);

    static bool INumberBase<Real>.TryConvertToChecked<TOther>(Real value, out TOther result) =>
        Parsed(true, TOther.CreateChecked(value.Value), out result);

    static bool INumberBase<Real>.TryConvertFromSaturating<TOther>(TOther value, out Real result) =>
        Parsed(true, double.CreateSaturating(value), out result);

    static bool INumberBase<Real>.TryConvertToSaturating<TOther>(Real value, out TOther result) =>
        Parsed(true, TOther.CreateSaturating(value.Value), out result);

    static bool INumberBase<Real>.TryConvertFromTruncating<TOther>(TOther value, out Real result) =>
        Parsed(true, double.CreateTruncating(value), out result);

    static bool INumberBase<Real>.TryConvertToTruncating<TOther>(Real value, out TOther result) =>
        Parsed(true, TOther.CreateTruncating(value.Value), out result);

    int IFloatingPoint<Real>.GetExponentByteCount() => Boxed.GetExponentByteCount();

    int IFloatingPoint<Real>.GetExponentShortestBitLength() => Boxed.GetExponentShortestBitLength();

    int IFloatingPoint<Real>.GetSignificandBitLength() => Boxed.GetSignificandBitLength();

    int IFloatingPoint<Real>.GetSignificandByteCount() => Boxed.GetSignificandByteCount();

    bool IFloatingPoint<Real>.TryWriteExponentBigEndian(Span<byte> destination, out int bytesWritten) =>
        Boxed.TryWriteExponentBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<Real>.TryWriteExponentLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Boxed.TryWriteExponentLittleEndian(destination, out bytesWritten);

    bool IFloatingPoint<Real>.TryWriteSignificandBigEndian(Span<byte> destination, out int bytesWritten) =>
        Boxed.TryWriteSignificandBigEndian(destination, out bytesWritten);

    bool IFloatingPoint<Real>.TryWriteSignificandLittleEndian(Span<byte> destination, out int bytesWritten) =>
        Boxed.TryWriteSignificandLittleEndian(destination, out bytesWritten);

    bool ISpanFormattable.TryFormat(Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        Value.TryFormat(destination, out charsWritten, format, provider);

    int IComparable.CompareTo(object? obj) => obj is Real other ? CompareTo(other) : Value.CompareTo(obj);

    private static bool Parsed<T>(bool succeeded, T value, out T result)
    {
        result = value;
        return succeeded;
    }
}
