namespace GradientSampling;

/// <summary>Random points that cover each variable's range evenly (McKay, Beckman and Conover, 1979).</summary>
internal static class LatinHypercube
{
    public static double[][] Draw(int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ulong seed)
    {
        int dimension = lower.Length;
        Random random = new((int)(seed % int.MaxValue));
        int[] parts = [.. Enumerable.Range(0, count)];
        double[][] points = Array.ConvertAll(parts, _ => new double[dimension]);
        for (int i = 0; i < dimension; i++)
        {
            random.Shuffle(parts);
            for (int k = 0; k < count; k++)
            {
                // A weighted mean, because upper - lower may overflow. Its rounding may cross a bound.
                double share = (parts[k] + random.NextDouble()) / count;
                points[k][i] = Math.Clamp(((1 - share) * lower[i]) + (share * upper[i]), lower[i], upper[i]);
            }
        }

        return points;
    }
}
