using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>The Givens rotation of (a, b) to (cos a + sin b, cos b - sin a).</summary>
internal readonly struct Rotation(double cos, double sin)
{
    // Entries of a Cholesky factor are roots of finite numbers, so their squares can underflow but not overflow.
    private const double Small = 1e-280;
    private const double Magnifier = 1e200;

    public readonly double Cos = cos, Sin = sin;

    /// <summary>The rotation that makes b zero and leaves a positive.</summary>
    [MethodImpl(Compile.Inline)]
    public static Rotation ThatRemoves(double b, double a)
    {
        if (a * a + b * b < Small)
            (a, b) = a == 0 && b == 0 ? (1, 0) : (a * Magnifier, b * Magnifier);
        double radius = Math.Sqrt(a * a + b * b);
        return new Rotation(a / radius, b / radius);
    }
}
