namespace GradientSampling.Perf;

/// <summary>Measurements of one quantity.</summary>
internal sealed class Sample(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public double? Median => PerMille(500);

    public double? Max => _sorted.Length > 0 ? _sorted[^1] : null;

    /// <summary>The least measurement that this many thousandths do not exceed, or null if there are too few for any to lie beyond it.</summary>
    public double? PerMille(int rank)
    {
        int count = (int)(((long)rank * _sorted.Length + 999) / 1000);
        return count < _sorted.Length ? _sorted[count - 1] : null;
    }
}
