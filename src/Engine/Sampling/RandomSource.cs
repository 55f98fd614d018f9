namespace GradientSampling;

/// <summary>SplitMix64 (Steele, Lea and Flood). Unlike <see cref="Random"/>, it takes a 64-bit seed and reseeds without allocating.</summary>
internal sealed class RandomSource
{
    private ulong _state;

    public void Seed(ulong seed) => _state = seed;

    /// <summary>Draws a point uniformly from a Euclidean ball, stretched by the units if there are any.</summary>
    public void PointInBall(ReadOnlySpan<double> centre, double radius, Span<double> point, ReadOnlySpan<double> units = default)
    {
        for (int i = 0; i < point.Length; i += 2)
        {
            double length = Math.Sqrt(-2 * Math.Log(Uniform()));
            (double sine, double cosine) = double.SinCosPi(2 * Uniform());
            point[i] = length * cosine;
            if (i + 1 < point.Length)
                point[i + 1] = length * sine;
        }

        double factor = radius * Math.Pow(Uniform(), 1.0 / point.Length) / Vectors.Norm(point);
        if (!units.IsEmpty)
            Vectors.Multiply(units, point, point);
        Vectors.AddScaled(centre, factor, point, point);
    }

    /// <summary>Uniform over the numbers whose magnitude lies between 1/2 and 1.</summary>
    public double Signed() => Uniform() is var draw && draw < 0.5 ? draw - 1 : draw;

    /// <summary>Uniform in (0, 1).</summary>
    private double Uniform()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 12) + 0.5) * Rounding.Unit;
    }
}
