namespace GradientSampling;

/// <summary>
/// The dual subproblem: over the simplex, minimize ½ ‖Gy‖²_W.
/// It is solved by Wolfe's active-set method for the point of least norm, and each solve starts from the last one's weights.
/// </summary>
internal sealed class Subproblem
{
    private const double KktTolerance = 1e-10;
    private const int IdleLimit = 3;

    private readonly Columns _columns;
    private readonly Budget _budget;
    private readonly ActiveSet _active;
    private readonly Block _weights;
    private readonly Block _slopes;
    private readonly Block _residuals;
    private readonly Block _step;
    private readonly Block _combination;
    private readonly Block _image;
    private Metric _metric;
    private bool _factorIsStale;
    private bool _solutionIsStale;
    private int _priced;
    private long _iterationsLeft;
    private int _idle;
    private double _least;

    public Subproblem(Arena arena, int dimension, Columns columns, Metric metric, IDenseAlgebra algebra, Budget budget)
    {
        _columns = columns;
        _metric = metric;
        _budget = budget;
        _active = new(arena, dimension, columns, algebra, budget);
        _weights = arena.Block(columns.Capacity);
        _slopes = arena.Block(columns.Capacity);
        _residuals = arena.Block(_active.Capacity);
        _step = arena.Block(_active.Capacity);
        _combination = arena.Block(dimension);
        _image = arena.Block(dimension);
    }

    /// <summary>y, one weight for each column.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span[.._columns.Count];

    /// <summary>The columns of positive weight.</summary>
    public ReadOnlySpan<int> Support => _active.Members;

    /// <summary>Gy.</summary>
    public ReadOnlySpan<double> Combination => _combination.Span;

    /// <summary>WGy, the negative of the search direction.</summary>
    public ReadOnlySpan<double> Image => _image.Span;

    /// <summary>G'WGy: how fast each column's linear piece falls along the search direction.</summary>
    public ReadOnlySpan<double> Slopes => _slopes.Span[.._columns.Count];

    /// <summary>The least of the <see cref="Slopes"/>.</summary>
    public double LeastSlope
    {
        get
        {
            double least = double.PositiveInfinity;
            foreach (double slope in Slopes)
                least = Math.Min(least, slope);
            return least;
        }
    }

    /// <summary>‖Gy‖²_W.</summary>
    public double SquaredNorm { get; private set; }

    public void Clear()
    {
        _columns.Clear();
        _active.Clear();
    }

    public void Add(ReadOnlySpan<double> gradient)
    {
        _weights.Span[_columns.Count] = 0;
        _columns.Add(gradient);
    }

    /// <summary>Removes a column; the last one takes its place. The other weights are scaled up to make good its own.</summary>
    public void Remove(int column)
    {
        Span<double> weights = _weights.Span;
        if (weights[column] > 0)
        {
            _active.RemoveAt(Support.IndexOf(column), keepFactor: !_factorIsStale);
            _solutionIsStale = true;
        }

        int last = _columns.Count - 1;
        if (last != column && weights[last] > 0)
            _active.Members[Support.IndexOf(last)] = column;
        weights[column] = weights[last];
        _slopes.Span[column] = _slopes.Span[last];
        _priced = Math.Min(_priced, last < _priced ? last : column);
        _columns.Remove(column);
    }

    /// <summary>Says that W has changed, or is now another matrix.</summary>
    public void Use(Metric metric)
    {
        _metric = metric;
        _factorIsStale = true;
    }

    public void Solve(int startColumn)
    {
        Begin(startColumn);
        while (Improve())
        {
        }
    }

    /// <summary>Starts from the last weights or, if none are left, with all weight on one column.</summary>
    public void Begin(int startColumn)
    {
        if (_active.Count > 0 && (_factorIsStale || !_active.ShiftSuits(MeanSquaredNorm())))
        {
            _active.Refactor(_metric);
            _solutionIsStale = true;
        }

        if (_active.Count == 0)
        {
            _weights.Span[.._columns.Count].Clear();
            _weights.Span[startColumn] = 1;
            _active.Append(startColumn, _metric);
            _solutionIsStale = true;
        }

        if (_solutionIsStale)
            Recombine();
        for (; _priced < _columns.Count; _priced++)
            _slopes.Span[_priced] = _columns.Dot(_priced, Image);

        _factorIsStale = _solutionIsStale = false;
        _iterationsLeft = 100 + (10L * _columns.Count);
        _idle = 0;
        _least = SquaredNorm;
        _budget.CountQpIteration();
    }

    /// <summary>Lets the most violated column enter, and minimizes over the active ones.</summary>
    /// <returns>False if the weights were optimal already, rounding or the budget allows no more, and nothing changed.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Improve()
    {
        // At the optimum every active column's slope is the squared norm, and no other lies below.
        int entering = FindMostViolated(out double violation, out double spread);
        double meanSquaredNorm = MeanSquaredNorm();
        double tolerance = (KktTolerance * Math.Min(1, SquaredNorm)) + (Rounding.Unit * Math.Sqrt(meanSquaredNorm * SquaredNorm));
        bool isZero = SquaredNorm <= Rounding.Unit * Rounding.Unit * meanSquaredNorm / 16;
        if (!(Math.Max(violation, _active.Count > 1 ? spread : 0) > tolerance) || isZero || _idle == IdleLimit || _iterationsLeft-- == 0 || _budget.IsInterrupted())
            return false;

        if (violation > spread && _active.Count < _active.Capacity)
            _active.Append(entering, _metric);
        MinimizeOverActiveSet();
        Price();

        _idle = SquaredNorm < _least - Rounding.Noise(_least) ? 0 : _idle + 1;
        _least = Math.Min(_least, SquaredNorm);
        _budget.CountQpIteration();
        return true;
    }

    private double MeanSquaredNorm()
    {
        ReadOnlySpan<double> weights = Weights, squaredNorms = _active.SquaredNorms;
        ReadOnlySpan<int> support = Support;
        double sum = 0;
        for (int i = 0; i < support.Length; i++)
            sum += weights[support[i]] * squaredNorms[i];
        return sum;
    }

    [MethodImpl(Compile.Hot)]
    private int FindMostViolated(out double violation, out double spread)
    {
        ReadOnlySpan<double> weights = Weights, slopes = Slopes;
        int entering = -1;
        violation = spread = 0;
        for (int column = 0; column < weights.Length; column++)
        {
            double below = SquaredNorm - slopes[column];
            if (weights[column] > 0)
                spread = double.MaxNative(spread, Math.Abs(below));
            else if (below > violation)
                (entering, violation) = (column, below);
        }

        return entering;
    }

    /// <summary>Wolfe's minor cycles: move towards the minimizer over the active columns, dropping each whose weight reaches zero.</summary>
    [MethodImpl(Compile.Hot)]
    private void MinimizeOverActiveSet()
    {
        Span<double> weights = _weights.Span, residuals = _residuals.Span;
        for (int i = 0; i < _active.Count; i++)
            residuals[i] = Slopes[Support[i]] - SquaredNorm;

        // The slopes are spent, so their place holds each column's total change of weight.
        Span<double> changes = _slopes.Span[.._columns.Count];
        changes.Clear();
        double fraction = 0;
        while (fraction < 1 && _active.Count > 1)
        {
            Span<double> step = _step.Span[.._active.Count];
            residuals[..step.Length].CopyTo(step);
            _active.SolveForStep(step);
            if (!Vectors.AllFinite(step))
                break;

            fraction = LongestFeasibleFraction(step, out int blocking);
            for (int i = step.Length - 1; i >= 0; i--)
            {
                int column = Support[i];
                double change = i == blocking ? -weights[column] : Math.Max(fraction * step[i], -weights[column]);
                changes[column] += change;
                weights[column] += change;
                residuals[i] *= 1 - fraction;
                if (weights[column] == 0 && (step[i] <= 0 || fraction > 0))
                {
                    residuals[(i + 1).._active.Count].CopyTo(residuals[i..]);
                    _active.RemoveAt(i);
                }
            }
        }

        if (_active.Count > 0 && weights[Support[^1]] == 0)
            _active.RemoveAt(_active.Count - 1);

        // Correcting Gy, rather than forming it anew, keeps its error small beside itself and not merely beside the columns.
        _columns.AddCombination(changes, _active.Count, _combination.Span);
    }

    private double LongestFeasibleFraction(ReadOnlySpan<double> step, out int blocking)
    {
        ReadOnlySpan<double> weights = Weights;
        ReadOnlySpan<int> support = Support;
        double fraction = 1;
        blocking = -1;
        for (int i = 0; i < step.Length; i++)
        {
            if (weights[support[i]] < -fraction * step[i])
                (fraction, blocking) = (weights[support[i]] / -step[i], i);
        }

        return fraction;
    }

    private void Recombine()
    {
        Span<double> weights = _weights.Span, combination = _combination.Span;
        double total = 0;
        foreach (int column in Support)
            total += weights[column];

        foreach (int column in Support)
            weights[column] /= total;
        combination.Clear();
        _columns.AddCombination(Weights, _active.Count, combination);
        Price();
    }

    private void Price()
    {
        _metric.Apply(Combination, _image.Span);
        SquaredNorm = Math.Max(0, Vectors.Dot(Combination, Image));
        _columns.Dots(Image, _slopes.Span[.._columns.Count]);
        _priced = _columns.Count;
    }
}
