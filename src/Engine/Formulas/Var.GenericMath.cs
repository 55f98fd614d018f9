using System.Globalization;
using System.Numerics;

namespace GradientSampling;

// The rest of what generic code expects of a floating-point number. It is explicit, to keep Var's own surface small.
public readonly partial struct Var : IFloatingPointIeee754<Var>
{
    static Var IAdditiveIdentity<Var, Var>.AdditiveIdentity => 0;
    static Var IMultiplicativeIdentity<Var, Var>.MultiplicativeIdentity => 1;
    static Var INumberBase<Var>.Zero => 0;
    static Var INumberBase<Var>.One => 1;
    static Var ISignedNumber<Var>.NegativeOne => -1;
    static Var IFloatingPointConstants<Var>.E => double.E;
    static Var IFloatingPointConstants<Var>.Pi => double.Pi;
    static Var IFloatingPointConstants<Var>.Tau => double.Tau;
    static Var IFloatingPointIeee754<Var>.Epsilon => double.Epsilon;
    static Var IFloatingPointIeee754<Var>.NaN => double.NaN;
    static Var IFloatingPointIeee754<Var>.NegativeInfinity => double.NegativeInfinity;
    static Var IFloatingPointIeee754<Var>.NegativeZero => double.NegativeZero;
    static Var IFloatingPointIeee754<Var>.PositiveInfinity => double.PositiveInfinity;
    static int INumberBase<Var>.Radix => 2;

    // Functions with a derivative.
    static Var IIncrementOperators<Var>.operator ++(Var value) => value + 1;
    static Var IDecrementOperators<Var>.operator --(Var value) => value - 1;
    static Var IModulusOperators<Var, Var, Var>.operator %(Var x, Var y) => Remainder(x.Value % y.Value, x, y);
    static Var IFloatingPointIeee754<Var>.Ieee754Remainder(Var x, Var y) => Remainder(Math.IEEERemainder(x.Value, y.Value), x, y);
    static Var IFloatingPointIeee754<Var>.FusedMultiplyAdd(Var x, Var y, Var addend) => Chain(Math.FusedMultiplyAdd(x.Value, y.Value, addend.Value), (x * y) + addend, 1);
    static Var IFloatingPointIeee754<Var>.ScaleB(Var x, int n) => new(Math.ScaleB(x.Value, n), Math.ScaleB(x.Slope, n), x.Entry);
    static Var IFloatingPointIeee754<Var>.BitDecrement(Var x) => Chain(Math.BitDecrement(x.Value), x, 1);
    static Var IFloatingPointIeee754<Var>.BitIncrement(Var x) => Chain(Math.BitIncrement(x.Value), x, 1);
    static Var IFloatingPointIeee754<Var>.Atan2Pi(Var y, Var x) => Atan2(y, x) / Math.PI;
    static Var IExponentialFunctions<Var>.Exp2(Var x) => Pow(2, x);
    static Var IExponentialFunctions<Var>.Exp10(Var x) => Pow(10, x);
    static Var ILogarithmicFunctions<Var>.Log(Var x, Var newBase) => Log(x) / Log(newBase);
    static Var ITrigonometricFunctions<Var>.AcosPi(Var x) => Acos(x) / Math.PI;
    static Var ITrigonometricFunctions<Var>.AsinPi(Var x) => Asin(x) / Math.PI;
    static Var ITrigonometricFunctions<Var>.AtanPi(Var x) => Atan(x) / Math.PI;
    static Var ITrigonometricFunctions<Var>.CosPi(Var x) => CosPiOf(x);
    static Var ITrigonometricFunctions<Var>.SinPi(Var x) => SinPiOf(x);
    static Var ITrigonometricFunctions<Var>.TanPi(Var x) => Chain(double.TanPi(x.Value), x, Math.PI / Math.Pow(double.CosPi(x.Value), 2));
    static (Var SinPi, Var CosPi) ITrigonometricFunctions<Var>.SinCosPi(Var x) => (SinPiOf(x), CosPiOf(x));

    // The interfaces' own versions of these would branch on values, and so break ties each in its own way.
    static Var INumber<Var>.CopySign(Var value, Var sign) => double.IsNegative(sign.Value) ? -Abs(value) : Abs(value);
    static Var INumber<Var>.MaxNative(Var x, Var y) => Max(x, y);
    static Var INumber<Var>.MinNative(Var x, Var y) => Min(x, y);
    static Var INumber<Var>.MaxNumber(Var x, Var y) => Max(NumberOr(x, y), NumberOr(y, x));
    static Var INumber<Var>.MinNumber(Var x, Var y) => Min(NumberOr(x, y), NumberOr(y, x));

    // Functions that jump.
    static Var IFloatingPoint<Var>.Round(Var x, int digits, MidpointRounding mode) => Math.Round(x.Value, digits, mode);
    static int IFloatingPointIeee754<Var>.ILogB(Var x) => Math.ILogB(x.Value);
    static Var INumberBase<Var>.MaxMagnitude(Var x, Var y) => WhicheverIs(double.MaxMagnitude(x.Value, y.Value), x, y);
    static Var INumberBase<Var>.MaxMagnitudeNumber(Var x, Var y) => WhicheverIs(double.MaxMagnitudeNumber(x.Value, y.Value), x, y);
    static Var INumberBase<Var>.MinMagnitude(Var x, Var y) => WhicheverIs(double.MinMagnitude(x.Value, y.Value), x, y);
    static Var INumberBase<Var>.MinMagnitudeNumber(Var x, Var y) => WhicheverIs(double.MinMagnitudeNumber(x.Value, y.Value), x, y);

    // Questions about the value.
    static bool INumberBase<Var>.IsCanonical(Var value) => true;
    static bool INumberBase<Var>.IsComplexNumber(Var value) => false;
    static bool INumberBase<Var>.IsImaginaryNumber(Var value) => false;
    static bool INumberBase<Var>.IsZero(Var value) => value.Value == 0;
    static bool INumberBase<Var>.IsEvenInteger(Var value) => double.IsEvenInteger(value.Value);
    static bool INumberBase<Var>.IsFinite(Var value) => double.IsFinite(value.Value);
    static bool INumberBase<Var>.IsInfinity(Var value) => double.IsInfinity(value.Value);
    static bool INumberBase<Var>.IsInteger(Var value) => double.IsInteger(value.Value);
    static bool INumberBase<Var>.IsNaN(Var value) => double.IsNaN(value.Value);
    static bool INumberBase<Var>.IsNegative(Var value) => double.IsNegative(value.Value);
    static bool INumberBase<Var>.IsNegativeInfinity(Var value) => double.IsNegativeInfinity(value.Value);
    static bool INumberBase<Var>.IsNormal(Var value) => double.IsNormal(value.Value);
    static bool INumberBase<Var>.IsOddInteger(Var value) => double.IsOddInteger(value.Value);
    static bool INumberBase<Var>.IsPositive(Var value) => double.IsPositive(value.Value);
    static bool INumberBase<Var>.IsPositiveInfinity(Var value) => double.IsPositiveInfinity(value.Value);
    static bool INumberBase<Var>.IsRealNumber(Var value) => double.IsRealNumber(value.Value);
    static bool INumberBase<Var>.IsSubnormal(Var value) => double.IsSubnormal(value.Value);
    int IComparable<Var>.CompareTo(Var other) => Value.CompareTo(other.Value);
    int IComparable.CompareTo(object? obj) => Value.CompareTo(obj is Var other ? other.Value : obj);
    int IFloatingPoint<Var>.GetExponentByteCount() => Bits.GetExponentByteCount();
    int IFloatingPoint<Var>.GetExponentShortestBitLength() => Bits.GetExponentShortestBitLength();
    int IFloatingPoint<Var>.GetSignificandBitLength() => Bits.GetSignificandBitLength();
    int IFloatingPoint<Var>.GetSignificandByteCount() => Bits.GetSignificandByteCount();
    bool IFloatingPoint<Var>.TryWriteExponentBigEndian(Span<byte> destination, out int written) => Bits.TryWriteExponentBigEndian(destination, out written);
    bool IFloatingPoint<Var>.TryWriteExponentLittleEndian(Span<byte> destination, out int written) => Bits.TryWriteExponentLittleEndian(destination, out written);
    bool IFloatingPoint<Var>.TryWriteSignificandBigEndian(Span<byte> destination, out int written) => Bits.TryWriteSignificandBigEndian(destination, out written);
    bool IFloatingPoint<Var>.TryWriteSignificandLittleEndian(Span<byte> destination, out int written) => Bits.TryWriteSignificandLittleEndian(destination, out written);

    // Conversions and text, which see the value and make constants.
    static bool INumberBase<Var>.TryConvertFromChecked<TOther>(TOther value, out Var result) => Converted<Var>(double.CreateChecked(value), out result);
    static bool INumberBase<Var>.TryConvertFromSaturating<TOther>(TOther value, out Var result) => Converted<Var>(double.CreateSaturating(value), out result);
    static bool INumberBase<Var>.TryConvertFromTruncating<TOther>(TOther value, out Var result) => Converted<Var>(double.CreateTruncating(value), out result);
    static bool INumberBase<Var>.TryConvertToChecked<TOther>(Var value, out TOther result) => Converted(TOther.CreateChecked(value.Value), out result);
    static bool INumberBase<Var>.TryConvertToSaturating<TOther>(Var value, out TOther result) => Converted(TOther.CreateSaturating(value.Value), out result);
    static bool INumberBase<Var>.TryConvertToTruncating<TOther>(Var value, out TOther result) => Converted(TOther.CreateTruncating(value.Value), out result);
    static Var IParsable<Var>.Parse(string s, IFormatProvider? provider) => double.Parse(s, provider);
    static Var INumberBase<Var>.Parse(string s, NumberStyles style, IFormatProvider? provider) => double.Parse(s, style, provider);
    static bool IParsable<Var>.TryParse(string? s, IFormatProvider? provider, out Var result) => Parsed(double.TryParse(s, provider, out double value), value, out result);
    static bool INumberBase<Var>.TryParse(string? s, NumberStyles style, IFormatProvider? provider, out Var result) =>
        Parsed(double.TryParse(s, style, provider, out double value), value, out result);
    static Var ISpanParsable<Var>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => double.Parse(s, provider);
    static Var INumberBase<Var>.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) => double.Parse(s, style, provider);
    static bool ISpanParsable<Var>.TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Var result) => Parsed(double.TryParse(s, provider, out double value), value, out result);
    static bool INumberBase<Var>.TryParse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out Var result) =>
        Parsed(double.TryParse(s, style, provider, out double value), value, out result);
    string IFormattable.ToString(string? format, IFormatProvider? provider) => Value.ToString(format, provider);
    bool ISpanFormattable.TryFormat(Span<char> destination, out int written, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        Value.TryFormat(destination, out written, format, provider);

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1859", Justification = "A double offers these members only through the interface.")]
    private IFloatingPoint<double> Bits => Value;

    private static Var SinPiOf(Var x) => Chain(double.SinPi(x.Value), x, Math.PI * double.CosPi(x.Value));

    private static Var CosPiOf(Var x) => Chain(double.CosPi(x.Value), x, -Math.PI * double.SinPi(x.Value));

    /// <summary>x less a whole multiple of y.</summary>
    private static Var Remainder(double remainder, Var x, Var y) => Chain(remainder, x, 1, y, Math.Round((remainder - x.Value) / y.Value));

    private static Var NumberOr(Var x, Var fallback) => double.IsNaN(x.Value) ? fallback : x;

    private static Var WhicheverIs(double value, Var x, Var y) => Chain(value, value.Equals(x.Value) ? x : y, 1);

    private static bool Converted<T>(T value, out T result)
    {
        result = value;
        return true;
    }

    private static bool Parsed(bool succeeded, double value, out Var result)
    {
        result = value;
        return succeeded;
    }
}
