namespace GradientSampling;

/// <summary>By how much the returned point breaks each row.</summary>
internal sealed class Violations(Arena arena, LinearRows linear, NonlinearRows nonlinear)
{
    private readonly Block<double> _linear = arena.Block(linear.Capacity);
    private readonly Block<double> _nonlinear = arena.Block(nonlinear.Count);

    public ReadOnlySpan<double> Linear => _linear.Span[..linear.Count];

    public ReadOnlySpan<double> Nonlinear => _nonlinear.Span;

    public void Clear()
    {
        _linear.Span.Clear();
        _nonlinear.Span.Clear();
    }

    public void Measure(Point point)
    {
        for (int row = 0; row < linear.Count; row++)
            _linear.Span[row] = linear.Excess(row, point.X);
        for (int row = 0; row < nonlinear.Count; row++)
            _nonlinear.Span[row] = nonlinear.IsMet(point, row) ? 0 : nonlinear.Excess(point, row);
    }
}
