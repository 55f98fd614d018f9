namespace GradientSampling;

/// <summary>Turns the subproblem's solution into an evaluated trial point.</summary>
internal sealed class Stepper(Arena arena, Point centre, Bundle bundle, Walls walls, Curvature curvature, Scales scales, Evaluator evaluator, RandomSource random)
{
    // A step ends on kinks, where differences mix the pieces. So it is missed at random, by this share of its promise.
    private const double Jitter = 0.1;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Block<double> _step = arena.Block(centre.X.Length);
    private readonly Block<double> _miss = arena.Block(centre.X.Length);
    private bool _hasMetKink;

    public Point Trial { get; } = new(arena, centre.X.Length, evaluator.Rows.Count);

    /// <summary>-t WGy, as of the last <see cref="Aim"/>.</summary>
    public Span<double> Step => _step.Span;

    /// <summary>The share by which a gradient may be off: that of a difference, or of single precision.</summary>
    public double SlopeError => evaluator.Differences.AreInUse ? 1e-2 : 1e-6;

    public void Begin() => _hasMetKink = false;

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> Aim()
    {
        Vectors.Scale(-_subproblem.Reach, _subproblem.Image, Step);
        return Step;
    }

    /// <summary>Evaluates the end of the whole step, which W and the planes have chosen.</summary>
    /// <returns>Whether it is usable.</returns>
    [MethodImpl(Compile.Hot)]
    public bool TakeWhole(Point trial)
    {
        Vectors.AddScaled(centre.X, 1, Step, trial.X);
        if (evaluator.Differences.AreInUse)
        {
            double slope = Math.Sqrt(_subproblem.TotalSquaredNorm), miss = Math.Max(Jitter * _subproblem.Gain, Differences.LeastLevel * evaluator.Noise.Floor);

            // Until a kink is met only curvature limits the steps of differences, however little the step promises.
            double level = _hasMetKink ? miss : Math.Max(miss, Jitter * _subproblem.Reach * slope * slope);
            evaluator.Differences.Focus(centre, level / centre.X.Length, curvature.Basis, slope);
            if (_hasMetKink)
                Miss(trial, curvature.Basis, miss / (curvature.Basis is null ? scales.Slope(evaluator.Differences.Steepness) : slope));
        }

        walls.Snap(_subproblem.Support, trial.X);
        return Evaluate(trial);
    }

    /// <summary>Evaluates the end of a share of the step, which lies within the sampling ball.</summary>
    /// <param name="share">The share.</param>
    /// <param name="room">How far it may be missed, in units.</param>
    /// <returns>Whether it is usable.</returns>
    public bool TakePart(double share, double room)
    {
        Vectors.AddScaled(centre.X, share, Step, Trial.X);
        if (evaluator.Differences.AreInUse)
            Miss(Trial, null, room);
        return Evaluate(Trial);
    }

    /// <summary>Makes an evaluated point the centre, and leaves the old one in its place.</summary>
    [MethodImpl(Compile.Hot)]
    public void MoveTo(Point point)
    {
        Vectors.AddScaled(point.X, -1, centre.X, Step);
        centre.Swap(point);
    }

    [MethodImpl(Compile.Hot)]
    private bool Evaluate(Point trial)
    {
        bool isUsable = evaluator.Evaluate(trial);
        _hasMetKink |= trial.IsBlurred;
        return isUsable;
    }

    private void Miss(Point trial, FactoredInverseHessian? basis, double distance)
    {
        Span<double> miss = _miss.Span;
        for (int i = 0; i < miss.Length; i++)
            miss[i] = random.Signed();
        if (basis is null)
            Vectors.Multiply(miss, scales.Units, miss);
        else
            basis.FromBasis(miss);
        if (double.IsFinite(distance))
            Vectors.AddScaled(trial.X, distance / Math.Sqrt(miss.Length), miss, trial.X);
    }
}
