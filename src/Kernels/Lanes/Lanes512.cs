using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Eight lanes. Needs AVX-512.</summary>
internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static void Store(double* destination, Vector512<double> value) => Vector512.Store(value, destination);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);

    // Magnitudes are ordered as their bits are, with NaN on top.
    [MethodImpl(Compile.Inline)]
    public static Vector512<double> MaxMagnitude(Vector512<double> a, Vector512<double> b) =>
        Vector512.Max(Vector512.Abs(a).AsInt64(), b.AsInt64()).AsDouble();

    public static Vector512<double> Max(Vector512<double> a, Vector512<double> b) => Vector512.Max(a, b);

    public static Vector512<double> Min(Vector512<double> a, Vector512<double> b) => Vector512.Min(a, b);

    public static bool IsZero(Vector512<double> value) => value == Vector512<double>.Zero;

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector512<double> LoadFirst(double* source, nint count) =>
        Avx512F.MaskLoad(source, Below(count), Vector512<double>.Zero);

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector512<double> value) =>
        Avx512F.MaskStore(destination, Below(count), value);

    [MethodImpl(Compile.Inline)]
    public static Vector512<double> Sums(Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d, nint first)
    {
        Vector512<double> ab = Avx512F.UnpackLow(a, b) + Avx512F.UnpackHigh(a, b);
        Vector512<double> cd = Avx512F.UnpackLow(c, d) + Avx512F.UnpackHigh(c, d);
        Vector512<double> halves = EvenPairs(ab, cd) + OddPairs(ab, cd);
        Vector512<double> twice = EvenPairs(halves, halves) + OddPairs(halves, halves);
        return twice & Vector512.Equals(Vector512.Create(0L, 0, 0, 0, 4, 4, 4, 4), Vector512.Create((long)first)).AsDouble();
    }

    [MethodImpl(Compile.Inline)]
    public static void LoadColumns(double* source, nint stride, out Vector512<double> a, out Vector512<double> b, out Vector512<double> c, out Vector512<double> d)
    {
        double* lower = source + 4 * stride;
        Vector512<double> rows02 = Join(source, source + 2 * stride), rows13 = Join(source + stride, source + stride + 2 * stride);
        Vector512<double> rows46 = Join(lower, lower + 2 * stride), rows57 = Join(lower + stride, lower + stride + 2 * stride);
        Vector512<double> evenTop = Avx512F.UnpackLow(rows02, rows13), oddTop = Avx512F.UnpackHigh(rows02, rows13);
        Vector512<double> evenBottom = Avx512F.UnpackLow(rows46, rows57), oddBottom = Avx512F.UnpackHigh(rows46, rows57);
        a = EvenPairs(evenTop, evenBottom);
        b = EvenPairs(oddTop, oddBottom);
        c = OddPairs(evenTop, evenBottom);
        d = OddPairs(oddTop, oddBottom);
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(double* destination, nint stride, Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d)
    {
        StoreAlternateRows(destination, stride, Avx512F.UnpackLow(a, b), Avx512F.UnpackLow(c, d));
        StoreAlternateRows(destination + stride, stride, Avx512F.UnpackHigh(a, b), Avx512F.UnpackHigh(c, d));
    }

    /// <summary>Writes rows 0, 2, 4 and 6, each from one pair of each vector.</summary>
    [MethodImpl(Compile.Inline)]
    private static void StoreAlternateRows(double* destination, nint stride, Vector512<double> left, Vector512<double> right)
    {
        Vector512<double> top = Avx512F.PermuteVar8x64x2(left, Vector512.Create(0L, 1, 8, 9, 2, 3, 10, 11), right);
        Vector512<double> bottom = Avx512F.PermuteVar8x64x2(left, Vector512.Create(4L, 5, 12, 13, 6, 7, 14, 15), right);
        top.GetLower().Store(destination);
        top.GetUpper().Store(destination + 2 * stride);
        bottom.GetLower().Store(destination + 4 * stride);
        bottom.GetUpper().Store(destination + 6 * stride);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> Join(double* lower, double* upper) =>
        Avx512F.InsertVector256(Vector256.Load(lower).ToVector512Unsafe(), Vector256.Load(upper), 1);

    private static Vector512<double> EvenPairs(Vector512<double> a, Vector512<double> b) => Avx512F.Shuffle4x128(a, b, 0b10_00_10_00);

    private static Vector512<double> OddPairs(Vector512<double> a, Vector512<double> b) => Avx512F.Shuffle4x128(a, b, 0b11_01_11_01);

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> Below(nint count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
