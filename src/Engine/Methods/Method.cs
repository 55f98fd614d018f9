namespace GradientSampling;

/// <summary>What a solve takes over from the last one.</summary>
internal enum Start
{
    /// <summary>Nothing.</summary>
    Cold,

    /// <summary>The curvature, for an objective that has changed.</summary>
    Warm,

    /// <summary>The curvature, for what seems the same objective: the start has the value that the last solve returned.</summary>
    Continued,
}

/// <summary>The strategies that make one algorithm out of the shared <see cref="GradientSampling.Parts"/>. It decides; the <see cref="Engine"/> evaluates.</summary>
internal abstract class Method(Arena arena, Parts parts)
{
    private readonly Block _direction = arena.Block(parts.Dimension);
    private readonly Block _s = arena.Block(parts.Dimension);
    private readonly Block _v = arena.Block(parts.Dimension);

    public Parts Parts { get; } = parts;

    public Point Current { get; } = parts.Current;

    public Span<double> Direction => _direction.Span;

    public abstract StepRule StepRule { get; }

    /// <summary>The sampling radius.</summary>
    public double Radius { get; protected set; }

    /// <summary>The unit of each variable in which random samples come from a ball. Empty means 1 for all.</summary>
    public virtual ReadOnlySpan<double> BallUnits => [];

    /// <summary>The largest magnitude in the combination of gradients behind <see cref="Direction"/>.</summary>
    public double Stationarity { get; protected set; }

    /// <summary>Whether further iterations are unlikely to lower the value or to find a certificate.</summary>
    public abstract bool HasStalled { get; }

    /// <summary>s, the last move of the iterate.</summary>
    protected Span<double> Displacement => _s.Span;

    /// <summary>v, the change of gradient over that move.</summary>
    protected Span<double> GradientChange => _v.Span;

    /// <summary>Starts a solve from <see cref="Current"/>, which is usable.</summary>
    public abstract void Begin(double tolerance, Start start);

    /// <summary>Solves the subproblem for <see cref="Direction"/>.</summary>
    public abstract void FindDirection();

    /// <summary>Whether the stopping test is met. If so, the certifier holds the proof.</summary>
    public abstract bool TryCertify();

    /// <summary>Sees each usable trial point of the line search.</summary>
    public virtual void Notice(Point trial, double step)
    {
    }

    /// <summary>Takes the step, which may be null, and updates the radius, the metric and the sample set.</summary>
    /// <returns>How many random samples to draw.</returns>
    public abstract int Advance(double step);

    public abstract void AddSample(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value);

    /// <summary>Moves the iterate to the point that the line search accepted, and notes the secant pair.</summary>
    [MethodImpl(Compile.Hot)]
    protected void MoveToAccepted()
    {
        Point accepted = Parts.LineSearch.Accepted;
        Vectors.AddScaled(accepted.X, -1, Current.X, Displacement);
        Vectors.AddScaled(accepted.Gradient, -1, Current.Gradient, GradientChange);
        Current.Swap(accepted);
        Parts.Evaluator.Differences.Follow(Current.Gradient, Displacement, GradientChange);
    }

    /// <summary>Moves the iterate to a usable point that is no step of the line search.</summary>
    protected void MoveTo(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        Current.Set(x, gradient, value, isUsable: true);
        Current.TouchesBound = Parts.Box.Clamp(Current.X);
    }

    /// <summary>A certificate speaks of the best point, so the iterate must be near it. If it is not, this moves it there.</summary>
    /// <returns>Whether the iterate moved.</returns>
    protected bool MoveToBestIfBeyond(double distance)
    {
        Point best = Parts.Evaluator.Best;
        if (!best.IsUsable || Vectors.Distance(best.X, Current.X) <= distance)
            return false;

        MoveTo(best.X, best.Gradient, best.Value);
        return true;
    }
}
