using System.Numerics;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>As many lanes as <see cref="Vector{T}"/> has. Runs anywhere.</summary>
internal readonly unsafe struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Broadcast(double value) => Vector.Create(value);

    public static Vector<double> Load(double* source) => Vector.Load(source);

    public static void Store(double* destination, Vector<double> value) => Vector.Store(value, destination);

    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    public static Vector<double> Subtract(Vector<double> a, Vector<double> b) => a - b;

    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a * b;

    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);

    // Magnitudes are ordered as their bits are, with NaN on top.
    [MethodImpl(Compile.Inline)]
    public static Vector<double> MaxMagnitude(Vector<double> a, Vector<double> b) =>
        Vector.Max(Vector.Abs(a).As<double, long>(), b.As<double, long>()).As<long, double>();

    public static Vector<double> Max(Vector<double> a, Vector<double> b) => Vector.Max(a, b);

    public static Vector<double> Min(Vector<double> a, Vector<double> b) => Vector.Min(a, b);

    public static bool IsZero(Vector<double> value) => value == Vector<double>.Zero;

    public static double Sum(Vector<double> value) => Vector.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector<double> LoadFirst(double* source, nint count) =>
        count >= Count ? Load(source) : count <= 0 ? default : Gather(source, 1, Count == 2 ? 1 : count);

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector<double> value)
    {
        if (count >= Count)
            Store(destination, value);
        else if (count > 0)
            Scatter(destination, 1, Count == 2 ? 1 : count, value);
    }

    [MethodImpl(Compile.Inline)]
    public static Vector<double> Sums(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d, nint first) =>
        SumInLane(a, first) | SumInLane(b, first + 1) | SumInLane(c, first + 2) | SumInLane(d, first + 3);

    [MethodImpl(Compile.Inline)]
    public static void LoadColumns(double* source, nint stride, out Vector<double> a, out Vector<double> b, out Vector<double> c, out Vector<double> d)
    {
        a = Gather(source, stride, Count);
        b = Gather(source + 1, stride, Count);
        c = Gather(source + 2, stride, Count);
        d = Gather(source + 3, stride, Count);
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(double* destination, nint stride, Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        Scatter(destination, stride, Count, a);
        Scatter(destination + 1, stride, Count, b);
        Scatter(destination + 2, stride, Count, c);
        Scatter(destination + 3, stride, Count, d);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<double> SumInLane(Vector<double> value, nint lane) =>
        Vector.Create(Vector.Sum(value)) & Vector.Equals(Vector<long>.Indices, Vector.Create((long)lane)).As<long, double>();

    /// <summary>Reads at least one lane. The first two are spelled out, because most processors on this path have no more.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<double> Gather(double* source, nint stride, nint count)
    {
        Vector<double> value = Vector.CreateScalar(*source);
        if (count > 1)
            value = value.WithElement(1, source[stride]);
        for (int i = 2; Count > 2 && i < count; i++)
            value = value.WithElement(i, source[i * stride]);
        return value;
    }

    /// <summary>The inverse of <see cref="Gather"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Scatter(double* destination, nint stride, nint count, Vector<double> value)
    {
        *destination = value.ToScalar();
        if (count > 1)
            destination[stride] = value[1];
        for (int i = 2; Count > 2 && i < count; i++)
            destination[i * stride] = value[i];
    }
}
