namespace GradientSampling;

/// <summary>The paper's damping, which keeps the curvature of each BFGS pair within bounds.</summary>
internal static class Damping
{
    /// <summary>Replaces v by t s + (1 - t) v, with the least t in [0, 1] for which s'v / s's ≥ least and v'v / s'v ≤ most.</summary>
    public static void Apply(ReadOnlySpan<double> s, Span<double> v, double least, double most)
    {
        // In the plane of s and v, with s as the unit: v = along * s + a part at right angles of squared length across.
        double length = Vectors.Norm(s);
        double along = Vectors.Dot(s, v) / length / length;
        double ratio = Vectors.Norm(v) / length;
        double across = Math.Max(0, (ratio - along) * (ratio + along));
        if (along >= least && ratio * ratio <= most * along)
            return;

        // With k = 1 - t the new coefficient is c = 1 + k (along - 1). The bounds read c ≥ least and
        // c² + k² across ≤ most c, a convex quadratic in k that holds at k = 0.
        double change = along - 1;
        double a = (change * change) + across, b = (2 - most) * change, root = Math.Sqrt((b * b) + (4 * a * (most - 1)));
        double keep = b > 0 ? 2 * (most - 1) / (b + root) : (root - b) / (2 * a);
        if (change < 0)
            keep = Math.Min(keep, (1 - least) / -change);

        // Rounding must not carry c past zero; overflow leaves v = s.
        keep = keep > 0 ? Math.Min(keep, 1) * (1 - (8 * Rounding.Unit)) : 0;
        Vectors.Scale(keep, v, v);
        Vectors.AddScaled(v, 1 - keep, s, v);
    }
}
