using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>The Givens rotation of (a, b) to (cos a + sin b, cos b - sin a).</summary>
internal readonly struct Rotation(double cos, double sin)
{
    // Entries of a Cholesky factor are roots of finite numbers, so their squares can underflow but not overflow.
    private const double Small = 1e-280;
    private const double Magnifier = 1e200;

    public readonly double Cos = cos, Sin = sin, MinusSin = -sin;

    /// <summary>The rotation that makes b zero and leaves a positive.</summary>
    [MethodImpl(Compile.Inline)]
    public static Rotation ThatRemoves(double b, double a)
    {
        double squares = double.MultiplyAddEstimate(a, a, b * b);
        if (squares < Small)
        {
            (a, b) = a == 0 && b == 0 ? (1, 0) : (a * Magnifier, b * Magnifier);
            squares = a * a + b * b;
        }

        double radius = Math.Sqrt(squares);
        return new Rotation(a / radius, b / radius);
    }

    /// <summary>Returns the first of the rotated pair, and carries the second on in place of <paramref name="a"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public double Apply(ref double a, double b)
    {
        double first = double.MultiplyAddEstimate(Cos, a, Sin * b);
        a = double.MultiplyAddEstimate(MinusSin, a, Cos * b);
        return first;
    }

    /// <inheritdoc cref="Apply(ref double, double)"/>
    [MethodImpl(Compile.Inline)]
    public TVector Apply<TLanes, TVector>(ref TVector a, TVector b)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector cosine = TLanes.Broadcast(Cos), first = TLanes.MultiplyAdd(cosine, a, TLanes.Multiply(b, TLanes.Broadcast(Sin)));
        a = TLanes.MultiplyAdd(a, TLanes.Broadcast(MinusSin), TLanes.Multiply(cosine, b));
        return first;
    }
}
