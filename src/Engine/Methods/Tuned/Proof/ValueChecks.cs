namespace GradientSampling;

/// <summary>Tests a certificate's claim against values, with a few calls. Gradients may be wrong, or hide a long and gentle way down.</summary>
internal sealed class ValueChecks(
    Arena arena, Point centre, Point probe, Bundle bundle, Evaluator evaluator, Scales scales, Sizes sizes, StoppingTest stop, Progress progress, RandomSource random)
{
    public const double Expansion = 10;

    // In sizes of the point: the first step of a look. It grows only while the value keeps falling as promised.
    private const double FirstStep = 1e-3;
    private const int MaxExpansions = 30;
    private const int MaxLooks = Bundle.Spares + 1;
    private const int MaxPivots = 4;

    // The growth of the steps that seek a hidden slope. A change that outgrows them is a far piece or a wall, and no slope.
    private const double Stride = 100;
    private const int MaxStrides = 10;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Block<double> _direction = arena.Block(centre.X.Length);
    private readonly Subproblem _subproblem = bundle.Subproblem;

    /// <summary>Follows a ray from a point for as long as the merit falls, or stays within a rise.</summary>
    /// <param name="origin">The point.</param>
    /// <param name="direction">The first step.</param>
    /// <param name="rise">How far above the least merit so far it may climb.</param>
    /// <returns>The last multiple of the step that did so, or zero.</returns>
    public double FollowRay(Point origin, ReadOnlySpan<double> direction, double rise)
    {
        double least = _rows.Merit(origin), reached = 0, step = 1;
        for (int k = 0; k < MaxExpansions; k++, step *= Expansion)
        {
            Vectors.AddScaled(origin.X, step, direction, probe.X);
            evaluator.Evaluate(probe, needsGradient: false);
            if (!(_rows.Merit(probe) < least + rise))
                break;
            (least, reached) = (Math.Min(least, _rows.Merit(probe)), step);
        }

        return reached;
    }

    /// <summary>
    /// Looks along the direction that the gradients near the centre leave open, far enough for values to show a fall.
    /// A look that climbs has found a steep direction, which the next one leaves out.
    /// </summary>
    public void LookDownResidual()
    {
        Span<double> direction = _direction.Span;
        double size = scales.Size(centre.X) is > 0 and double known ? known : 1, rounding = 4 * Rounding.Unit * scales.Slope(scales.Steepness);
        for (int look = 0; look < MaxLooks; look++)
        {
            _subproblem.Begin();
            for (int pivots = 0; pivots < MaxPivots && _subproblem.Improve();)
                pivots++;

            double fall = _subproblem.SquaredNorm;
            double reach = Math.Min(2 * stop.WorthwhileGain / fall, Math.Max(FirstStep * size / scales.Length(_subproblem.Image), 4 * stop.Resolution / fall));
            if (_subproblem.Support.Length == 1)
                reach = Math.Min(reach, size / scales.Length(_subproblem.Image));
            if (!(scales.Slope(_subproblem.Combination) > rounding && double.IsNormal(reach)))
                break;

            Vectors.Scale(-reach, _subproblem.Image, direction);
            if (FollowRay(centre, direction, 0) > 0 || !probe.IsUsable || _rows.Count > 0 || !bundle.TryAddSpare(probe))
                break;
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

    /// <summary>Coarse values can hide from differences a variable whose unit is huge. Moves each one that has shown no slope ever farther.</summary>
    /// <param name="change">A change of value that is beyond doubt.</param>
    /// <returns>Whether one of them has a slope after all.</returns>
    public bool FindHiddenSlopes(double change)
    {
        bool hasFound = false;
        for (int i = 0; i < centre.X.Length; i++)
        {
            double step = sizes.Stride(i, centre.X[i], 0, 0);
            for (int k = 0; k < MaxStrides && evaluator.Differences.Steepness[i] == 0; k++, step *= Stride)
            {
                centre.X.CopyTo(probe.X);
                probe.X[i] += evaluator.Region.Box.Inward(i, centre.X[i], step, 1);
                evaluator.Evaluate(probe, needsGradient: false);
                double shown = Math.Abs(probe.Value - centre.Value), slope = shown / Math.Abs(probe.X[i] - centre.X[i]);
                if (!double.IsFinite(slope) || shown > Stride * Stride * change)
                    break;
                if (shown <= change)
                    continue;

                evaluator.Differences.Learn(i, slope);
                scales.Learn(i, slope);
                hasFound = true;
            }
        }

        return hasFound;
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
