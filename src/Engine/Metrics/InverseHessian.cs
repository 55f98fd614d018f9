namespace GradientSampling;

/// <summary>The BFGS approximation W of the inverse Hessian: a diagonal matrix and the updates made to it.</summary>
internal abstract class InverseHessian(Arena arena, int dimension) : Metric
{
    private readonly Block<double> _initial = arena.Block(dimension);

    /// <summary>How many updates W can reflect.</summary>
    public virtual int Memory => int.MaxValue;

    /// <summary>The diagonal matrix that the updates start from.</summary>
    protected Span<double> Initial => _initial.Span;

    /// <summary>Forgets all updates, and starts from a multiple of the identity.</summary>
    public void Reset(double scale)
    {
        Initial.Fill(scale);
        ForgetUpdates();
    }

    /// <summary>Forgets all updates, and starts from a multiple of a diagonal matrix.</summary>
    public void Reset(double scale, ReadOnlySpan<double> diagonal)
    {
        Vectors.Scale(scale, diagonal, Initial);
        ForgetUpdates();
    }

    /// <summary>Updates W so that W v = s. A pair without positive, finite curvature s'v is skipped.</summary>
    public abstract void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v);

    /// <summary>Updates W for a step s after which the gradient has changed by v.</summary>
    /// <param name="s">The step.</param>
    /// <param name="v">The change of gradient.</param>
    /// <param name="gradient">The new gradient.</param>
    /// <param name="image">On entry W times the old gradient; on return the new W times the new one.</param>
    public virtual void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v, ReadOnlySpan<double> gradient, Span<double> image)
    {
        Update(s, v);
        Apply(gradient, image);
    }

    /// <summary>W += weight z z', which must leave it definite.</summary>
    /// <returns>False if W stays as it is: it has no room for such a change, or the deadline has passed.</returns>
    public virtual bool TryStretch(ReadOnlySpan<double> z, double weight) => false;

    /// <summary>Cuts a variable's ties to the others, and sets its diagonal entry. Zero holds it still.</summary>
    public abstract void Isolate(int index, double diagonal);

    /// <summary>Holds a variable still, and keeps what W knows of the others under that condition.</summary>
    public virtual void Condition(int index) => Isolate(index, 0);

    protected static bool IsCurvature(double sv) => sv > 0 && double.IsFinite(sv) && double.IsFinite(1 / sv);

    protected abstract void ForgetUpdates();
}
