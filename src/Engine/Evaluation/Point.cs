namespace GradientSampling;

/// <summary>A point with its value and gradient, and those of the nonlinear constraints.</summary>
internal sealed class Point(Arena arena, int dimension, int rows = 0)
{
    private Block<double> _x = arena.Block(dimension);
    private Block<double> _gradient = arena.Block(dimension);
    private Block<double> _rows = arena.Block(rows);
    private Block<double> _jacobian = arena.Block((int)Math.Min(int.MaxValue, (long)rows * dimension));

    public Span<double> X => _x.Span;

    public Span<double> Gradient => _gradient.Span;

    public double Value { get; set; }

    /// <summary>c(x).</summary>
    public Span<double> Rows => _rows.Span;

    /// <summary>The gradients of the <see cref="Rows"/>, one after another.</summary>
    public Span<double> Jacobian => _jacobian.Span;

    /// <summary>Values and gradients are finite: what the paper calls differentiable here.</summary>
    public bool IsUsable { get; set; }

    /// <summary>The gradients are differences that mix pieces. They can guide a search, but make no plane and no certificate.</summary>
    public bool IsBlurred { get; set; }

    /// <summary>Some coordinate lies on one of its bounds.</summary>
    public bool TouchesBound { get; set; }

    public Span<double> RowGradient(int row) => Jacobian.Slice(row * dimension, dimension);

    [MethodImpl(Compile.Hot)]
    public void CopyFrom(Point other)
    {
        other.X.CopyTo(X);
        other.Rows.CopyTo(Rows);
        (Value, TouchesBound) = (other.Value, other.TouchesBound);
        CopyGradientsFrom(other);
    }

    [MethodImpl(Compile.Hot)]
    public void CopyGradientsFrom(Point other)
    {
        other.Gradient.CopyTo(Gradient);
        other.Jacobian.CopyTo(Jacobian);
        (IsUsable, IsBlurred) = (other.IsUsable, other.IsBlurred);
    }

    /// <summary>Trades contents without copying vectors.</summary>
    [MethodImpl(Compile.Hot)]
    public void Swap(Point other)
    {
        (_x, other._x) = (other._x, _x);
        (_gradient, other._gradient) = (other._gradient, _gradient);
        if (rows > 0)
            (_rows, other._rows, _jacobian, other._jacobian) = (other._rows, _rows, other._jacobian, _jacobian);
        (Value, other.Value) = (other.Value, Value);
        (IsUsable, other.IsUsable) = (other.IsUsable, IsUsable);
        (IsBlurred, other.IsBlurred) = (other.IsBlurred, IsBlurred);
        (TouchesBound, other.TouchesBound) = (other.TouchesBound, TouchesBound);
    }
}
