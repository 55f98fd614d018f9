namespace GradientSampling;

/// <summary>
/// The dual of a step's model: minimize t/2 ‖Gy‖²_W + e'y over the weights y that each <see cref="Group"/> allows. The step is -t WGy.
/// A plane's e is how far it lies below the function at the centre, and a wall's is its room. With e = 0 this is the paper's subproblem.
/// It is solved by Wolfe's active-set method, and each solve starts from the last one's weights.
/// </summary>
internal sealed partial class Subproblem
{
    private const double KktTolerance = 1e-10;
    private const double WornShare = 0.01;
    private const double LevelRounding = 1e-12;
    private const double VanishedShare = 1e-58;
    private const int IdleLimit = 3;

    private readonly Columns _columns;
    private readonly Budget _budget;
    private readonly ActiveSet _active;
    private readonly Block<Group> _groups;
    private readonly Block<double> _errors;
    private readonly Block<double> _weights;
    private readonly Block<double> _slopes;
    private readonly Block<double> _levels;
    private readonly Block<double> _residuals;
    private readonly Block<double> _step;
    private readonly Block<double> _changes;
    private readonly Block<double> _combination;
    private readonly Block<double> _image;
    private readonly Block<double> _correction;
    private readonly Block<double> _correctionImage;
    private Metric _metric;
    private bool _solutionIsStale;
    private int _startColumn;
    private int _priced;
    private long _iterationsLeft;
    private int _idle;
    private double _leastObjective;
    private double _leastNorm;

    public Subproblem(Arena arena, int dimension, Columns columns, int mostWalls, Metric metric, IDenseAlgebra algebra, Budget budget)
    {
        (_columns, _metric, _budget) = (columns, metric, budget);

        // The columns and mostWalls walls may carry weight at once.
        // Of two groups, n + 2 columns are independent at most; one more must fit while it is being exchanged.
        int active = (int)Math.Min(Math.Min((long)columns.Capacity + mostWalls, dimension + 3L), int.MaxValue);
        _active = new(arena, dimension, active, columns, algebra, budget);
        _groups = arena.Block<Group>(columns.Capacity);
        _errors = arena.Block(columns.Capacity);
        _weights = arena.Block(columns.Capacity);
        _slopes = arena.Block(columns.Capacity);
        _levels = arena.Block(columns.Capacity);
        _residuals = arena.Block(active);
        _step = arena.Block(active);
        _changes = arena.Block(active);
        _combination = arena.Block(dimension);
        _image = arena.Block(dimension);
        _correction = arena.Block(dimension);
        _correctionImage = arena.Block(dimension);
    }

    /// <summary>t.</summary>
    public double Reach { get; set; } = 1;

    /// <summary><see cref="Solve"/> gives up once more columns than this carry weight.</summary>
    public int MostColumns { get; set; } = int.MaxValue;

    /// <summary>The sum of the weights of <see cref="Group.Violation"/>.</summary>
    public double Penalty
    {
        get;
        set => (field, _solutionIsStale) = (value, true);
    }

    /// <summary>e, one for each plane. They may be changed between solves.</summary>
    public Span<double> Errors => _errors.Span[.._columns.Count];

    public ReadOnlySpan<Group> Groups => _groups.Span[.._columns.Count];

    /// <summary>y, one weight for each plane.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span[.._columns.Count];

    /// <summary>The columns that carry weight. Negative ones are walls.</summary>
    public ReadOnlySpan<int> Support => _active.Members;

    /// <summary>The weights of the <see cref="Support"/>, in its order.</summary>
    public ReadOnlySpan<double> SupportWeights => _active.Weights;

    /// <summary>Gy, walls included.</summary>
    public ReadOnlySpan<double> Combination => _combination.Span;

    /// <summary>WGy.</summary>
    public ReadOnlySpan<double> Image => _image.Span;

    /// <summary>G'WGy: how fast each plane falls along the step.</summary>
    public ReadOnlySpan<double> Slopes => _slopes.Span[.._columns.Count];

    /// <summary>‖Gy‖²_W.</summary>
    public double SquaredNorm { get; private set; }

    /// <summary>The weighted mean of the objective's squared W-norms: the size of what cancels in Gy.</summary>
    public double MeanSquaredNorm => _active.MeanSquaredNorm(Group.Objective);

    /// <summary>The same with the planes of the violation, at their weights.</summary>
    public double TotalSquaredNorm => MeanSquaredNorm + (Penalty * Penalty * _active.MeanSquaredNorm(Group.Violation));

    /// <summary>Whether anything but the objective's planes carries weight.</summary>
    public bool HasConstraints => _active.Size(Group.Objective) < _active.Count;

    /// <summary>t ‖Gy‖²_W + e'y: what the weighted planes promise that the step gains.</summary>
    public double Gain => Reach * _gain;

    /// <summary>What all planes promise. At the optimum it is the <see cref="Gain"/>.</summary>
    public double LeastGain => Reach * (_gain - _shortfall);

    /// <summary>By how much the weighted planes promise that the step lowers the violation.</summary>
    public double ViolationGain => Reach * _violationGain;

    public void Clear()
    {
        _columns.Clear();
        _active.Clear();
    }

    /// <summary>Takes the weight from all columns.</summary>
    public void Restart()
    {
        _active.Clear();
        _weights.Span[.._columns.Count].Clear();
    }

    public void Add(ReadOnlySpan<double> gradient, double error = 0, Group group = Group.Objective)
    {
        int column = _columns.Count;
        (_weights.Span[column], _errors.Span[column], _groups[column]) = (0, error, group);
        _priced = Math.Min(_priced, column);
        _columns.Add(gradient);
    }

    /// <summary>Removes a plane; the last one takes its place. The other weights of its group are scaled up to make good its own.</summary>
    public void Remove(int column)
    {
        Span<double> weights = _weights.Span;
        if (weights[column] > 0)
        {
            _active.RemoveAt(Support.IndexOf(column));
            _solutionIsStale = true;
        }

        int last = _columns.Count - 1;
        if (last != column && weights[last] > 0)
            _active.Members[Support.IndexOf(last)] = column;
        (weights[column], _slopes.Span[column], _errors.Span[column], _groups[column]) = (weights[last], _slopes.Span[last], _errors.Span[last], _groups[last]);
        _priced = Math.Min(_priced, last < _priced ? last : column);
        _columns.Remove(column);
    }

    /// <summary>Says that W has changed, or is now another matrix.</summary>
    public void Use(Metric metric) => (_metric, _active.IsStale) = (metric, true);

    /// <summary>Says that W has grown by weight z z'. That costs far less than <see cref="Use"/>.</summary>
    public void Stretch(ReadOnlySpan<double> z, double weight)
    {
        _active.Stretch(z, weight);
        _solutionIsStale = true;
    }

    /// <summary>Solves until the step passes no wall, and every plane promises a share of the gain. A share of 1 solves exactly.</summary>
    [MethodImpl(Compile.Hot)]
    public void Solve(double share = 1, int startColumn = -1)
    {
        Begin(startColumn);
        while (_active.Count <= MostColumns && Improve(share))
        {
        }
    }

    /// <summary>Starts from the last weights. A group that has none left starts on one column: the given one, or its plane of least error.</summary>
    [MethodImpl(Compile.Hot)]
    public void Begin(int startColumn = -1)
    {
        _startColumn = startColumn;
        ReleaseWalls();
        Restore();
        (_idle, _iterationsLeft) = (0, 100 + (10L * (_columns.Count + (_columns.Walls is { IsEmpty: false } ? Image.Length : 0))));
        (_leastObjective, _leastNorm) = (_gain - (SquaredNorm / 2), SquaredNorm);
        _budget.CountQpIteration();
    }

    /// <summary>Brings the factor, the weights and all that follows from them up to date.</summary>
    [MethodImpl(Compile.Hot)]
    private void Restore()
    {
        if (_active.IsStale || !_active.ShiftsSuit)
        {
            _active.Refactor(_metric);
            _solutionIsStale = true;
            if (_active.Count == 0)
                _weights.Span[.._columns.Count].Clear();
        }

        if (_active.Size(Group.Objective) == 0)
            Seed(_startColumn >= 0 ? _startColumn : LeastError(Group.Objective));
        if (Penalty > 0 && _active.Size(Group.Violation) == 0)
            Seed(LeastError(Group.Violation));

        if (_solutionIsStale)
            Recombine();
        for (; _priced < _columns.Count; _priced++)
            _slopes.Span[_priced] = _columns.Dot(_priced, Image);
        Survey();
        _solutionIsStale = false;
    }

    /// <summary>Lets the most violated column enter, and minimizes over the active ones.</summary>
    /// <returns>False if the weights were good enough already, or rounding or the budget allows no more.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Improve(double share = 1)
    {
        // At the optimum the active planes of a group promise the same, and no other promises less.
        double meanSquaredNorm = MeanSquaredNorm;
        double tolerance = (KktTolerance * Math.Min(Math.Abs(_gain), 1)) + (Rounding.Unit * Math.Sqrt(meanSquaredNorm) * Math.Sqrt(SquaredNorm));
        bool planesAgree = !(Math.Max(_violation, _spread) > tolerance) || (share < 1 && _shortfall <= (1 - share) * _gain)
            || _gain <= Rounding.Unit * Rounding.Unit * meanSquaredNorm / 16;

        // Where the step is zero, each refinement leaves a far smaller remnant, which would pass some wall until it underflows.
        bool hasStep = SquaredNorm >= VanishedShare * meanSquaredNorm;
        int wall = planesAgree && hasStep ? _columns.Walls?.FindMostViolated(Image, Reach) ?? -1 : -1;
        if ((planesAgree && wall < 0) || _idle == IdleLimit || _iterationsLeft-- == 0 || _budget.IsInterrupted())
            return false;

        // No independent set fills the factor. A column that ties with those it depends on is never exchanged, and takes the spare place.
        if (_active.IsFull && (wall < 0 ? _violation : SquaredNorm / LevelRounding) > LevelRounding * TotalSquaredNorm && _active.FindDependent() is >= 0 and int dependent)
        {
            Evict(dependent);
            return true;
        }

        (int before, double spread) = (_active.Changes, _spread);
        if (wall >= 0 && !Support.Contains(~wall) && !Support.Contains(~(wall ^ 1)))
        {
            if (!TryEnterWall(wall))
                return false;
        }
        else if (wall < 0 && _violation > _spread)
        {
            Enter(_entering, _groups[_entering]);
        }

        double unevenness = Math.Max(_spread, wall < 0 ? _violation : _gain);
        MinimizeOverActiveSet();

        // A pivot over many columns is too long to finish after a deadline. Its weights are feasible at every stage.
        _solutionIsStale = _budget.IsInterrupted();
        if (_solutionIsStale)
            return false;

        Price();
        Survey();

        // The active planes should now agree. If they do not, rounding has worn the factor.
        if (!_active.ShiftsSuit || (_active.IsWorn && _spread > Math.Max(WornShare * unevenness, tolerance)))
        {
            _active.IsStale = true;
            Restore();
        }

        // At a degenerate vertex e'y stays, and would hide the fall of the norm. With the same columns, only refinement can gain.
        double objective = _gain - (SquaredNorm / 2);
        bool gains = objective < _leastObjective - Rounding.Noise(_leastObjective) || SquaredNorm < _leastNorm - Rounding.Noise(_leastNorm);
        gains = _active.Changes == before ? _spread < spread / 2 : gains;
        (_idle, _leastObjective, _leastNorm) = (gains ? 0 : _idle + 1, Math.Min(_leastObjective, objective), Math.Min(_leastNorm, SquaredNorm));
        _budget.CountQpIteration();
        return true;
    }

    private void Seed(int column)
    {
        _active.Append(column, _groups[column], 1, _metric);
        _solutionIsStale = true;
    }

    private int LeastError(Group group)
    {
        int least = -1;
        for (int column = 0; column < _columns.Count; column++)
        {
            if (_groups[column] == group && (least < 0 || Errors[column] < Errors[least]))
                least = column;
        }

        return least;
    }

    /// <summary>Takes the weight from walls that are gone, or that needed to be equations to hold it.</summary>
    private void ReleaseWalls()
    {
        for (int i = _active.Count - 1; i >= 0 && _active.Size(Group.Wall) > 0; i--)
        {
            Walls walls = _columns.Walls!;
            if (Support[i] < 0 && (double.IsInfinity(walls.Room(~Support[i])) || (SupportWeights[i] < 0 && !walls.IsEquation(~Support[i]))))
            {
                _active.RemoveAt(i);
                _solutionIsStale = true;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Recombine()
    {
        Span<double> weights = _active.Weights, factors = [0, 0, 0];
        ReadOnlySpan<Group> groups = _active.Groups;
        for (int i = 0; i < weights.Length; i++)
            factors[(int)groups[i]] += weights[i];
        (factors[0], factors[1], factors[2]) = (1 / factors[0], Penalty / factors[1], 1);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] *= factors[(int)groups[i]];
            if (Support[i] >= 0)
                _weights.Span[Support[i]] = weights[i];
        }

        _combination.Span.Clear();
        _columns.AddCombination(Support, weights, _combination.Span);
        _metric.Apply(Combination, _image.Span);
        Price();
    }

    [MethodImpl(Compile.Hot)]
    private void Price()
    {
        SquaredNorm = Math.Max(0, Vectors.Dot(Combination, Image));
        _columns.Dots(Image, _slopes.Span[.._columns.Count]);
        _priced = _columns.Count;
    }
}
