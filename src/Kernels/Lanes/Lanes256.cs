using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Four lanes. Needs AVX2.</summary>
internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Count => Vector256<double>.Count;

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static void Store(double* destination, Vector256<double> value) => Vector256.Store(value, destination);

    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(a, b, addend);

    // Magnitudes are ordered as their bits are, with NaN on top.
    [MethodImpl(Compile.Inline)]
    public static Vector256<double> MaxMagnitude(Vector256<double> a, Vector256<double> b) =>
        Vector256.Max(Vector256.Abs(a).AsInt64(), b.AsInt64()).AsDouble();

    public static Vector256<double> Max(Vector256<double> a, Vector256<double> b) => Vector256.Max(a, b);

    public static Vector256<double> Min(Vector256<double> a, Vector256<double> b) => Vector256.Min(a, b);

    public static bool IsZero(Vector256<double> value) => value == Vector256<double>.Zero;

    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector256<double> LoadFirst(double* source, nint count) => Avx.MaskLoad(source, Below(count));

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector256<double> value) =>
        Avx.MaskStore(destination, Below(count), value);

    [MethodImpl(Compile.Inline)]
    public static Vector256<double> Sums(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d, nint first)
    {
        Vector256<double> ab = Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b), cd = Avx.UnpackLow(c, d) + Avx.UnpackHigh(c, d);
        return first == 0 ? LowerPairs(ab, cd) + UpperPairs(ab, cd) : default;
    }

    [MethodImpl(Compile.Inline)]
    public static void LoadColumns(double* source, nint stride, out Vector256<double> a, out Vector256<double> b, out Vector256<double> c, out Vector256<double> d)
    {
        a = Load(source);
        b = Load(source + stride);
        c = Load(source + 2 * stride);
        d = Load(source + 3 * stride);
        Transpose(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(double* destination, nint stride, Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        Transpose(ref a, ref b, ref c, ref d);
        a.Store(destination);
        b.Store(destination + stride);
        c.Store(destination + 2 * stride);
        d.Store(destination + 3 * stride);
    }

    [MethodImpl(Compile.Inline)]
    private static void Transpose(ref Vector256<double> a, ref Vector256<double> b, ref Vector256<double> c, ref Vector256<double> d)
    {
        Vector256<double> evenTop = Avx.UnpackLow(a, b), oddTop = Avx.UnpackHigh(a, b);
        Vector256<double> evenBottom = Avx.UnpackLow(c, d), oddBottom = Avx.UnpackHigh(c, d);
        a = LowerPairs(evenTop, evenBottom);
        b = LowerPairs(oddTop, oddBottom);
        c = UpperPairs(evenTop, evenBottom);
        d = UpperPairs(oddTop, oddBottom);
    }

    private static Vector256<double> LowerPairs(Vector256<double> a, Vector256<double> b) => Avx.Permute2x128(a, b, 0x20);

    private static Vector256<double> UpperPairs(Vector256<double> a, Vector256<double> b) => Avx.Permute2x128(a, b, 0x31);

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> Below(nint count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
