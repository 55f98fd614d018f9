using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Kernels;

/// <summary><see cref="Vectors"/> at one width.</summary>
internal static unsafe class VectorKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // A sum of squares above this has lost nothing that matters to underflow.
    private const double LeastSafeSquare = 1e-280;

    private interface IMap
    {
        static abstract TVector Apply(TVector x, TVector y, TVector scalar);
    }

    private interface IFold
    {
        static abstract TVector Accumulate(TVector x, TVector y, TVector partial);
    }

    [MethodImpl(Compile.Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum<Product>(x, y);

    [MethodImpl(Compile.Kernel)]
    public static double Norm(ReadOnlySpan<double> x)
    {
        double squares = Dot(x, x);
        return squares is > LeastSafeSquare and <= double.MaxValue ? Math.Sqrt(squares) : RescaledDistance(x, []);
    }

    [MethodImpl(Compile.Kernel)]
    public static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double squares = Sum<SquaredDifference>(x, y);
        return squares is > LeastSafeSquare and <= double.MaxValue ? Math.Sqrt(squares) : RescaledDistance(x, y);
    }

    [MethodImpl(Compile.Kernel)]
    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        fixed (double* px = x)
        {
            TVector largest = default;
            nint i = 0, n = x.Length;
            for (; i + TLanes.Count <= n; i += TLanes.Count)
                largest = TLanes.MaxMagnitude(TLanes.Load(px + i), largest);
            if (i < n)
                largest = TLanes.MaxMagnitude(TLanes.LoadFirst(px + i, n - i), largest);

            TVector lanes = largest;
            long bits = 0;
            for (int lane = 0; lane < TLanes.Count; lane++)
                bits = Math.Max(bits, ((long*)&lanes)[lane]);
            return BitConverter.Int64BitsToDouble(bits);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static bool AllFinite(ReadOnlySpan<double> x) => Sum<ZeroIfFinite>(x, x) == 0;

    [MethodImpl(Compile.Kernel)]
    public static int FindNonzeros(ReadOnlySpan<double> x, Span<int> indices)
    {
        int count = 0;
        fixed (double* px = x)
        {
            for (nint i = 0, n = x.Length; i < n; i += TLanes.Count)
            {
                if (i + TLanes.Count <= n && TLanes.IsZero(TLanes.Load(px + i)))
                    continue;

                for (nint j = i; j < Math.Min(i + TLanes.Count, n); j++)
                {
                    if (px[j] == 0)
                        continue;
                    if (count == indices.Length)
                        return count + 1;
                    indices[count++] = (int)j;
                }
            }
        }

        return count;
    }

    [MethodImpl(Compile.Inline)]
    public static void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result) => Map<ScaledSum>(x, y, a, result);

    [MethodImpl(Compile.Inline)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result) => Map<Scaled>(x, x, a, result);

    [MethodImpl(Compile.Inline)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) => Map<Product>(x, y, 0, result);

    [MethodImpl(Compile.Inline)]
    public static void MaxMagnitudes(ReadOnlySpan<double> x, Span<double> largest) => Map<LargerMagnitude>(x, largest, 0, largest);

    [MethodImpl(Compile.Inline)]
    public static void Clamp(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x)
    {
        Shape.Require(lower.Length == upper.Length);
        Map<Larger>(x, lower, 0, x);
        Map<Smaller>(x, upper, 0, x);
    }

    [MethodImpl(Compile.Kernel)]
    private static double Sum<TFold>(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TFold : struct, IFold
    {
        Shape.Require(x.Length == y.Length);
        fixed (double* px = x, py = y)
        {
            nint i = 0, n = x.Length;
            TVector a = default;
            if (n >= 4 * TLanes.Count)
            {
                TVector b = default, c = default, d = default;
                for (; i + 4 * TLanes.Count <= n; i += 4 * TLanes.Count)
                {
                    a = TFold.Accumulate(TLanes.Load(px + i), TLanes.Load(py + i), a);
                    b = TFold.Accumulate(TLanes.Load(px + i + TLanes.Count), TLanes.Load(py + i + TLanes.Count), b);
                    c = TFold.Accumulate(TLanes.Load(px + i + 2 * TLanes.Count), TLanes.Load(py + i + 2 * TLanes.Count), c);
                    d = TFold.Accumulate(TLanes.Load(px + i + 3 * TLanes.Count), TLanes.Load(py + i + 3 * TLanes.Count), d);
                }

                a = TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d));
            }

            for (; i + TLanes.Count <= n; i += TLanes.Count)
                a = TFold.Accumulate(TLanes.Load(px + i), TLanes.Load(py + i), a);
            if (i < n)
                a = TFold.Accumulate(TLanes.LoadFirst(px + i, n - i), TLanes.LoadFirst(py + i, n - i), a);
            return TLanes.Sum(a);
        }
    }

    [MethodImpl(Compile.Kernel)]
    private static void Map<TMap>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double scalar, Span<double> result)
        where TMap : struct, IMap
    {
        Shape.Require(x.Length == result.Length && y.Length == result.Length);
        fixed (double* px = x, py = y, pr = result)
        {
            TVector a = TLanes.Broadcast(scalar);
            nint i = 0, n = x.Length;
            for (; i + TLanes.Count <= n; i += TLanes.Count)
                TLanes.Store(pr + i, TMap.Apply(TLanes.Load(px + i), TLanes.Load(py + i), a));
            if (i < n)
                TLanes.StoreFirst(pr + i, n - i, TMap.Apply(TLanes.LoadFirst(px + i, n - i), TLanes.LoadFirst(py + i, n - i), a));
        }
    }

    /// <summary>The rare path of the norms. An empty y stands for zero.</summary>
    [MethodImpl(Compile.Kernel)]
    private static double RescaledDistance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // A norm of exactly zero is not rare, so it stays on vectors.
        if (y.IsEmpty ? MaxMagnitude(x) == 0 : MemoryMarshal.Cast<double, long>(x).SequenceEqual(MemoryMarshal.Cast<double, long>(y)) && AllFinite(x))
            return 0;

        double largest = 0, squares = 0;
        for (int i = 0; i < x.Length; i++)
            largest = Math.Max(largest, Math.Abs(y.IsEmpty ? x[i] : x[i] - y[i]));
        if (largest == 0 || !double.IsFinite(largest))
            return largest;

        for (int i = 0; i < x.Length; i++)
        {
            double ratio = (y.IsEmpty ? x[i] : x[i] - y[i]) / largest;
            squares += ratio * ratio;
        }

        return largest * Math.Sqrt(squares);
    }

    private readonly struct Product : IFold, IMap
    {
        public static TVector Accumulate(TVector x, TVector y, TVector partial) => TLanes.MultiplyAdd(x, y, partial);

        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.Multiply(x, y);
    }

    private readonly struct SquaredDifference : IFold
    {
        [MethodImpl(Compile.Inline)]
        public static TVector Accumulate(TVector x, TVector y, TVector partial)
        {
            TVector difference = TLanes.Subtract(x, y);
            return TLanes.MultiplyAdd(difference, difference, partial);
        }
    }

    private readonly struct ZeroIfFinite : IFold
    {
        [MethodImpl(Compile.Inline)]
        public static TVector Accumulate(TVector x, TVector y, TVector partial) => TLanes.MultiplyAdd(x, default, partial);
    }

    private readonly struct ScaledSum : IMap
    {
        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.MultiplyAdd(scalar, y, x);
    }

    private readonly struct Scaled : IMap
    {
        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.Multiply(scalar, x);
    }

    private readonly struct LargerMagnitude : IMap
    {
        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.MaxMagnitude(x, y);
    }

    private readonly struct Larger : IMap
    {
        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.Max(x, y);
    }

    private readonly struct Smaller : IMap
    {
        public static TVector Apply(TVector x, TVector y, TVector scalar) => TLanes.Min(x, y);
    }
}
