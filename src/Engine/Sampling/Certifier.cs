namespace GradientSampling;

/// <summary>Works out, from the samples alone and as a user would, what a set of weights proves about the best point.</summary>
internal sealed class Certifier(Arena arena, int dimension, SampleSet samples, Point best, Box box)
{
    private readonly int[] _indices = arena.Array<int>(samples.Gradients.Capacity);
    private readonly double[] _weights = arena.Array<double>(samples.Gradients.Capacity);
    private readonly Block _residual = arena.Block(dimension);
    private int _count;

    public ReadOnlySpan<double> Weights => _weights.AsSpan(0, _count);

    /// <summary>The weighted sum of gradients, less the components that push against a bound within the radius.</summary>
    public ReadOnlySpan<double> Residual => _residual.Span;

    public double Stationarity { get; private set; }

    public double Radius { get; private set; }

    public ReadOnlySpan<double> Point(int index) => samples.Point(_indices[index]);

    public void Clear() => _count = 0;

    /// <summary>Draws up the certificate for these weights. Whether its figures are good enough is for the caller to judge.</summary>
    /// <param name="weights">One for each sample.</param>
    /// <param name="leastRadius">The radius is this, or the distance of the farthest point if that is more.</param>
    public void Draw(ReadOnlySpan<double> weights, double leastRadius)
    {
        double total = 0, farthest = 0;
        _count = 0;
        for (int index = 0; index < weights.Length; index++)
        {
            if (weights[index] > 0)
            {
                total += weights[index];
                farthest = Math.Max(farthest, Vectors.Distance(samples.Point(index), best.X));
                _indices[_count++] = index;
            }
        }

        Span<double> residual = _residual.Span;
        residual.Clear();
        for (int i = 0; i < _count; i++)
        {
            _weights[i] = weights[_indices[i]] / total;
            samples.Gradients.AddTo(residual, _weights[i], _indices[i]);
        }

        // The margin covers a checker that sums its distances in another order.
        Radius = Math.Max(leastRadius, farthest * (1 + 1e-9));
        box.Project(best.X, Radius, residual);
        Stationarity = _count > 0 ? Vectors.MaxMagnitude(residual) : double.NaN;
    }
}
