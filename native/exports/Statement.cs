namespace GradientSampling.Native;

/// <summary>
/// Passes bounds, sizes and constraints to a solver, and keeps copies for one that replaces it.
/// An empty side of a pair of limits means no limits on that side.
/// </summary>
internal sealed class Statement(ConstraintFunction constraints)
{
    private readonly Limits _bounds = new();
    private readonly Limits _linear = new();
    private readonly Limits _nonlinear = new();
    private readonly Copy _matrix = new();
    private readonly Copy _sizes = new();
    private bool _hasJacobian;

    public void SetBounds(Solver solver, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        _bounds.Propose(solver.Dimension, ref lower, ref upper);
        solver.SetBounds(lower, upper);
        _bounds.Keep(lower, upper);
    }

    public void SetTypicalSizes(Solver solver, ReadOnlySpan<double> sizes)
    {
        _sizes.Reserve(sizes.Length);
        if (sizes.IsEmpty)
            solver.ClearTypicalSizes();
        else
            solver.SetTypicalSizes(sizes);
        _sizes.Keep(sizes);
    }

    public void SetLinear(Solver solver, ReadOnlySpan<double> matrix, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        _matrix.Reserve(matrix.Length);
        _linear.Propose(matrix.Length / solver.Dimension, ref lower, ref upper);
        solver.SetLinearConstraints(matrix, lower, upper);
        _matrix.Keep(matrix);
        _linear.Keep(lower, upper);
    }

    public void SetNonlinear(Solver solver, int rows, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool hasJacobian)
    {
        _nonlinear.Propose(rows, ref lower, ref upper);
        solver.SetNonlinearConstraints(constraints, lower, upper, hasJacobian);
        _nonlinear.Keep(lower, upper);
        _hasJacobian = hasJacobian;
    }

    public void RepeatTo(Solver solver)
    {
        if (!_bounds.Lower.Span.IsEmpty)
            solver.SetBounds(_bounds.Lower.Span, _bounds.Upper.Span);
        if (!_sizes.Span.IsEmpty)
            solver.SetTypicalSizes(_sizes.Span);
        if (!_matrix.Span.IsEmpty)
            solver.SetLinearConstraints(_matrix.Span, _linear.Lower.Span, _linear.Upper.Span);
        if (!_nonlinear.Lower.Span.IsEmpty)
            solver.SetNonlinearConstraints(constraints, _nonlinear.Lower.Span, _nonlinear.Upper.Span, _hasJacobian);
    }

    /// <summary>Room is made before the solver is told, so that nothing can fail after it has accepted.</summary>
    private sealed class Copy
    {
        private double[] _entries = [];
        private int _length;

        public ReadOnlySpan<double> Span => _entries.AsSpan(0, _length);

        public void Reserve(int length) => Array.Resize(ref _entries, Math.Max(length, _entries.Length));

        public void Keep(ReadOnlySpan<double> entries)
        {
            entries.CopyTo(_entries);
            _length = entries.Length;
        }
    }

    private sealed class Limits
    {
        private double[] _noLower = [];
        private double[] _noUpper = [];

        public Copy Lower { get; } = new();

        public Copy Upper { get; } = new();

        /// <summary>Makes room, and fills in a side that was left out.</summary>
        public void Propose(int count, ref ReadOnlySpan<double> lower, ref ReadOnlySpan<double> upper)
        {
            Lower.Reserve(count);
            Upper.Reserve(count);
            lower = lower.IsEmpty ? Repeat(ref _noLower, double.NegativeInfinity, count) : lower;
            upper = upper.IsEmpty ? Repeat(ref _noUpper, double.PositiveInfinity, count) : upper;
        }

        public void Keep(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
        {
            Lower.Keep(lower);
            Upper.Keep(upper);
        }

        private static ReadOnlySpan<double> Repeat(scoped ref double[] store, double value, int count)
        {
            if (store.Length < count)
                store = [.. Enumerable.Repeat(value, count)];
            return store.AsSpan(0, count);
        }
    }
}
