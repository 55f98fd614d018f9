namespace GradientSampling;

/// <summary>
/// What a trial teaches W. Where the gradient has changed along the step, that is curvature, and W gets the BFGS update.
/// Where it has changed across the step, that is a kink, and space shrinks along the change as in Shor's r-algorithm.
/// </summary>
internal sealed class Lesson(Arena arena, int dimension, SampleSet samples, Curvature curvature, NonlinearRows rows)
{
    // The least squared cosine, in W's metric, between a step and a change of gradient that counts as along it.
    // Nonlinear rows are mostly curved, and no BFGS stands by to mend a W that has shrunk too far. So they get the gentler figures.
    private const double Alignment = 0.3;
    private const double AlignmentWithRows = 0.1;

    // A trial that failed has crossed a kink that matters more.
    private const double Dilation = 1.6;
    private const double DilationAfterNullStep = 3;

    // One update shrinks or stretches W by no more than this, so that it keeps digits.
    private const double LargestChange = 1e4;

    private readonly Subproblem _subproblem = samples.Subproblem;
    private readonly Block<double> _change = arena.Block(dimension);
    private readonly Block<double> _changeImage = arena.Block(dimension);
    private readonly Block<double> _image = arena.Block(dimension);
    private double _squaredNorm;

    /// <summary>Notes how the gradient of the Lagrangian at the trial differs from the combination that led there.</summary>
    [MethodImpl(Compile.Hot)]
    public void Note(Point trial)
    {
        Span<double> change = _change.Span;
        Vectors.AddScaled(trial.Gradient, -1, _subproblem.Combination, change);
        ReadOnlySpan<int> support = _subproblem.Support;
        for (int k = 0; k < support.Length && _subproblem.HasConstraints; k++)
        {
            if (support[k] < 0)
                samples.Gradients.AddTo(change, _subproblem.SupportWeights[k], support[k]);
            else if (samples.SourceOf(support[k]) is >= 0 and int side)
                Vectors.AddScaled(change, _subproblem.SupportWeights[k] * rows.Factor(side), trial.RowGradient(side >> 1), change);
        }

        _subproblem.Image.CopyTo(_image.Span);
        _squaredNorm = _subproblem.SquaredNorm;
    }

    /// <summary>Changes W, and the subproblem with it.</summary>
    /// <param name="moves">The centre will move to the trial.</param>
    [MethodImpl(Compile.Hot)]
    public void Teach(bool moves)
    {
        Span<double> changeImage = _changeImage.Span, image = _image.Span;
        curvature.W.Apply(_change.Span, changeImage);
        double along = -Vectors.Dot(image, _change.Span), size = Vectors.Dot(_change.Span, changeImage);
        if (!(size > _squaredNorm / (LargestChange * LargestChange)) || !double.IsNormal(size))
            return;

        if (!(along > 0 && along / size * along > (rows.Count > 0 ? AlignmentWithRows : Alignment) * _squaredNorm && size < LargestChange * along))
        {
            double dilation = moves || rows.Count > 0 ? Dilation : DilationAfterNullStep;
            TryStretch(changeImage, -(1 - (1 / (dilation * dilation))) / size);
        }
        else if (TryStretch(changeImage, -1 / (along + size)))
        {
            // BFGS as two changes of rank one: a shrinking along the change of gradient, and a stretch near the step.
            Vectors.AddScaled(image, along / (along + size), changeImage, image);
            TryStretch(image, (along + size) / along / along);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool TryStretch(ReadOnlySpan<double> z, double weight)
    {
        if (!double.IsNormal(weight) || !curvature.W.TryStretch(z, weight))
            return false;
        _subproblem.Stretch(z, weight);
        return true;
    }
}
