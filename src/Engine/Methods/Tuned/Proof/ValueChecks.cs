namespace GradientSampling;

/// <summary>Tests a certificate's claim against values, with a few calls. Gradients may be wrong, or hide a long and gentle way down.</summary>
internal sealed class ValueChecks(
    Arena arena, Point centre, Point probe, Certifier certifier, Curvature curvature, Evaluator evaluator, Scales scales, Sizes sizes, StoppingTest stop, Progress progress, RandomSource random)
{
    // In sizes of the point: the first step of a look. It grows only while the value keeps falling as promised.
    private const double FirstStep = 1e-3;
    private const double Expansion = 10;
    private const int MaxExpansions = 30;
    private const int MaxLooks = 3;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Block _direction = arena.Block(centre.X.Length);
    private readonly Block _slope = arena.Block(centre.X.Length);
    private readonly Block _change = arena.Block(centre.X.Length);
    private readonly Block _image = arena.Block(centre.X.Length);

    /// <summary>Follows a ray from a point for as long as the merit falls.</summary>
    /// <param name="origin">The point.</param>
    /// <param name="direction">The first step.</param>
    /// <param name="slack">A rise of this size does not end it.</param>
    /// <returns>The last multiple of the step that it tried.</returns>
    public double FollowRay(Point origin, ReadOnlySpan<double> direction, double slack)
    {
        double least = _rows.Merit(origin), first = least, step = 1;
        for (int k = 0; k < MaxExpansions; k++, step *= Expansion)
        {
            Vectors.AddScaled(origin.X, step, direction, probe.X);
            evaluator.Evaluate(probe, needsGradient: false);
            if (!(_rows.Merit(probe) < least + slack) || _rows.Merit(probe) < first - (Expansion * stop.WorthwhileGain))
                break;
            least = Math.Min(least, _rows.Merit(probe));
        }

        return step;
    }

    /// <summary>
    /// Looks against what is left of the certificate's sum, as far as that promises a gain that matters. A look that climbs has
    /// found a steep direction, which the next one leaves out.
    /// </summary>
    public void LookDownResidual()
    {
        Span<double> slope = _slope.Span, direction = _direction.Span, change = _change.Span, image = _image.Span;
        certifier.Residual.CopyTo(slope);
        double size = scales.Size(centre.X) is > 0 and double known ? known : 1, rounding = 4 * Rounding.Unit * scales.Slope(certifier.Magnitudes);
        long version = evaluator.Incumbent.Version;
        for (int look = 0; look < MaxLooks && scales.Slope(slope) > rounding && version == evaluator.Incumbent.Version; look++)
        {
            curvature.W.Apply(slope, direction);
            double promise = Vectors.Dot(slope, direction);
            double step = Math.Min(2 * stop.WorthwhileGain / promise, Math.Max(FirstStep * size / scales.Length(direction), Math.Min(4 * stop.Resolution / promise, size / scales.Length(direction))));
            if (!double.IsNormal(step) || step < 0)
                return;

            Vectors.Scale(-step, direction, direction);
            FollowRay(centre, direction, 0);
            if (!probe.IsUsable || _rows.Count > 0 || probe.TouchesBound)
                return;

            Vectors.AddScaled(probe.Gradient, -1, slope, change);
            curvature.W.Apply(change, image);
            Vectors.AddScaled(slope, -Vectors.Dot(slope, image) / Vectors.Dot(change, image), change, slope);
        }
    }

    /// <summary>Moves the variables whose entry of the gradient has always been zero. If the value changes and they stay zero, it names one.</summary>
    public void LookForSilentVariable()
    {
        int first = 0, end = centre.X.Length;
        if (!scales.Steepness.Contains(0) || !(IsHeard(first, end, 1) is bool isUp && (isUp || IsHeard(first, end, -1))))
            return;

        while (end - first > 1)
        {
            int middle = first + ((end - first) / 2);
            (first, end) = IsHeard(first, middle, isUp ? 1 : -1) ? (first, middle) : (middle, end);
        }

        if (IsHeard(first, end, isUp ? 1 : -1))
            progress.SilentVariable = first;
    }

    private bool IsHeard(int first, int end, int sign)
    {
        ReadOnlySpan<double> steepness = scales.Steepness, x = centre.X;
        if (!steepness[first..end].Contains(0))
            return false;

        x.CopyTo(probe.X);
        for (int i = first; i < end; i++)
            probe.X[i] += steepness[i] == 0 ? sign * FirstStep * Math.Abs(random.Signed()) * sizes.Stride(i, x[i], 0, 0) : 0;
        if (!evaluator.Evaluate(probe) || !(Math.Abs(probe.Value - centre.Value) > stop.Resolution))
            return false;

        // Rows may have moved other variables too, and a variable may have come into play.
        for (int i = 0; i < x.Length; i++)
        {
            if (steepness[i] == 0 ? probe.Gradient[i] != 0 : probe.X[i] != x[i])
                return false;
        }

        return true;
    }
}
