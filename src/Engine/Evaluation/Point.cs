namespace GradientSampling;

/// <summary>A point with its value and gradient.</summary>
internal sealed class Point(Arena arena, int dimension)
{
    private Block _x = arena.Block(dimension);
    private Block _gradient = arena.Block(dimension);

    public Span<double> X => _x.Span;

    public Span<double> Gradient => _gradient.Span;

    public double Value { get; set; }

    /// <summary>Value and gradient are finite: what the paper calls differentiable here.</summary>
    public bool IsUsable { get; set; }

    /// <summary>Some coordinate lies on one of its bounds.</summary>
    public bool TouchesBound { get; set; }

    public void Set(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value, bool isUsable)
    {
        x.CopyTo(X);
        gradient.CopyTo(Gradient);
        Value = value;
        IsUsable = isUsable;
    }

    /// <summary>Trades contents without copying vectors.</summary>
    public void Swap(Point other)
    {
        (_x, other._x) = (other._x, _x);
        (_gradient, other._gradient) = (other._gradient, _gradient);
        (Value, other.Value) = (other.Value, Value);
        (IsUsable, other.IsUsable) = (other.IsUsable, IsUsable);
        (TouchesBound, other.TouchesBound) = (other.TouchesBound, TouchesBound);
    }
}
