namespace GradientSampling.Problems;

/// <summary>The splitmix64 generator. It is part of the problems' definitions, so its stream must not change.</summary>
internal sealed class SplitMix(ulong seed)
{
    private ulong _state = seed;

    /// <summary>Uniform in (0, 1).</summary>
    public double Uniform()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 11) + 0.5) / (1L << 53);
    }

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    public double Normal()
    {
        double radius = Math.Sqrt(-2 * Math.Log(Uniform()));
        return radius * Math.Cos(2 * Math.PI * Uniform());
    }

    public double[] Normals(int count) => Scalars.Tabulate(count, _ => Normal());
}
