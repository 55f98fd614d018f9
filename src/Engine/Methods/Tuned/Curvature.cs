namespace GradientSampling;

/// <summary>The default method's W, in the form that suits the solve, and its reach t. A step is -t W g.</summary>
internal sealed class Curvature(Arena arena, int dimension, InverseHessian usual, Scales scales, Sizes sizes)
{
    public const int LargestFactoredDimension = 200;

    // A first step may promise this many times the value, which lands on the minimum of a square.
    private const double Overshoot = 2;

    // Slower but more exact. Restarts use it, as rounding in W may be what stopped the last run, and so do differences.
    private readonly FactoredInverseHessian? _factored = dimension <= LargestFactoredDimension && usual is DenseInverseHessian ? new(arena, dimension) : null;
    private readonly Block<double> _scratch = arena.Block(dimension);

    public InverseHessian W
    {
        get => field ?? usual;
        private set;
    }

    /// <summary>t. It lets W be resized for free.</summary>
    public double Reach
    {
        get;
        set => field = double.IsNormal(value) ? Math.Clamp(value, 1e-290, 1e290) : field;
    } = 1;

    /// <summary>W, if it is factored.</summary>
    public FactoredInverseHessian? Basis => W as FactoredInverseHessian;

    public bool IsDense => usual is DenseInverseHessian;

    /// <summary>Makes W the squared units.</summary>
    public void Reset(bool wantsFactor)
    {
        W = (wantsFactor ? _factored : null) ?? usual;
        Vectors.Multiply(scales.Units, scales.Units, _scratch.Span);
        W.Reset(1, _scratch.Span);
    }

    /// <summary>Sets the reach of a fresh W for a step of this length, in units.</summary>
    public void AimFor(double length, ReadOnlySpan<double> gradient)
    {
        Reach = 1;
        Reach = length / scales.Slope(gradient);
    }

    /// <summary>Sets the reach of any W for a step of this length, in units.</summary>
    public void AimAt(double length, ReadOnlySpan<double> gradient)
    {
        W.Apply(gradient, _scratch.Span);
        Reach = length / scales.Length(_scratch.Span);
    }

    /// <summary>Sets the reach for a step that promises this gain.</summary>
    public void AimToGain(double gain, ReadOnlySpan<double> gradient)
    {
        W.Apply(gradient, _scratch.Span);
        Reach = Math.Abs(gain) / Vectors.Dot(gradient, _scratch.Span);
    }

    /// <summary>
    /// Sets the reach of a fresh W for a first step. Weighted by their steepness the variables move as far as they are large,
    /// so that none is thrown away, but no farther than would bring the value to zero twice over.
    /// </summary>
    public void AimFirstStep(Point start)
    {
        Span<double> scratch = _scratch.Span;
        Vectors.Multiply(sizes.Typical, scales.Steepness, scratch);
        double sized = Vectors.Norm(scratch), slope = scales.Slope(start.Gradient);
        Vectors.Multiply(scales.Units, start.Gradient, scratch);
        Vectors.Scale(1 / slope, scratch, scratch);
        Vectors.Multiply(scales.Units, scratch, scratch);
        Vectors.Multiply(scales.Steepness, scratch, scratch);
        double bySize = sized / Vectors.Norm(scratch), byValue = Overshoot * Math.Abs(start.Value) / slope;
        AimFor(!(bySize > 0) ? (byValue > 0 ? byValue : 1) : byValue > 0 ? Math.Min(bySize, byValue) : bySize, start.Gradient);
    }

    /// <summary>Adds to t W the multiple of the squared units that allows a step of this length, in units.</summary>
    public void Loosen(double length, ReadOnlySpan<double> gradient)
    {
        // Limited memory soon forgets its old scale by itself.
        double shift = length / scales.Slope(gradient);
        if (usual is not DenseInverseHessian dense || !double.IsNormal(shift))
            return;

        if (W != dense)
            dense.CopyFrom(W);
        Vectors.Multiply(scales.Units, scales.Units, _scratch.Span);
        Vectors.Scale(shift, _scratch.Span, _scratch.Span);
        dense.Loosen(Reach, _scratch.Span);
        (W, Reach) = (dense, 1);
    }
}
