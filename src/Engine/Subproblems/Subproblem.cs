namespace GradientSampling;

/// <summary>
/// The dual of a step's model: minimize t/2 ‖Gy‖²_W + e'y over the weights y that each <see cref="Group"/> allows. The step is -t WGy.
/// A plane's e is how far it lies below the function at the centre, and a wall's is its room. With e = 0 this is the paper's subproblem.
/// It is solved by Wolfe's active-set method, and each solve starts from the last one's weights.
/// </summary>
internal sealed class Subproblem
{
    private const double KktTolerance = 1e-10;
    private const double WornShare = 0.01;
    private const double LevelRounding = 1e-12;
    private const int IdleLimit = 3;

    private readonly Columns _columns;
    private readonly Budget _budget;
    private readonly ActiveSet _active;
    private readonly Group[] _groups;
    private readonly Block _errors;
    private readonly Block _weights;
    private readonly Block _slopes;
    private readonly Block _levels;
    private readonly Block _residuals;
    private readonly Block _step;
    private readonly Block _changes;
    private readonly Block _combination;
    private readonly Block _image;
    private readonly Block _correction;
    private readonly Block _correctionImage;
    private Metric _metric;
    private bool _solutionIsStale;
    private int _startColumn;
    private int _priced;
    private long _iterationsLeft;
    private int _idle;
    private double _leastObjective;
    private double _leastNorm;

    // What the last survey found, all divided by t.
    private double _gain;
    private double _violationGain;
    private double _shortfall;
    private double _spread;
    private double _violation;
    private int _entering;

    public Subproblem(Arena arena, int dimension, Columns columns, int mostWalls, Metric metric, IDenseAlgebra algebra, Budget budget)
    {
        (_columns, _metric, _budget) = (columns, metric, budget);

        // The columns and mostWalls walls may carry weight at once.
        // Of two groups, n + 2 columns are independent at most; one more must fit while it is being exchanged.
        int active = (int)Math.Min(Math.Min((long)columns.Capacity + mostWalls, dimension + 3L), int.MaxValue);
        _active = new(arena, dimension, active, columns, algebra, budget);
        _groups = arena.Array<Group>(columns.Capacity);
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

    public ReadOnlySpan<Group> Groups => _groups.AsSpan(0, _columns.Count);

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
    /// <returns>False if the weights were good enough already, rounding or the budget allows no more, and nothing changed.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Improve(double share = 1)
    {
        // At the optimum the active planes of a group promise the same, and no other promises less.
        double meanSquaredNorm = MeanSquaredNorm, objective = _gain - (SquaredNorm / 2);
        double tolerance = (KktTolerance * Math.Min(Math.Abs(_gain), 1)) + (Rounding.Unit * Math.Sqrt(meanSquaredNorm) * Math.Sqrt(SquaredNorm));
        bool planesAgree = !(Math.Max(_violation, _spread) > tolerance) || (share < 1 && _shortfall <= (1 - share) * _gain)
            || _gain <= Rounding.Unit * Rounding.Unit * meanSquaredNorm / 16;
        int wall = planesAgree ? _columns.Walls?.FindMostViolated(Image, Reach) ?? -1 : -1;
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
            Enter(_entering, _groups[_entering]);
        double unevenness = Math.Max(_spread, wall < 0 ? _violation : _gain);
        MinimizeOverActiveSet();
        Price();
        Survey();

        // The active planes should now agree. If they do not, rounding has worn the factor.
        if (!_active.ShiftsSuit || (_active.IsWorn && _spread > Math.Max(WornShare * unevenness, tolerance)))
        {
            _active.IsStale = true;
            Restore();
        }

        // At a degenerate vertex e'y stays, and would hide the fall of the norm. With the same columns, only refinement can gain.
        objective = _gain - (SquaredNorm / 2);
        bool gains = objective < _leastObjective - Rounding.Noise(_leastObjective) || SquaredNorm < _leastNorm - Rounding.Noise(_leastNorm);
        gains = _active.Changes == before ? _spread < spread / 2 : gains;
        (_idle, _leastObjective, _leastNorm) = (gains ? 0 : _idle + 1, Math.Min(_leastObjective, objective), Math.Min(_leastNorm, SquaredNorm));
        _budget.CountQpIteration();
        return true;
    }

    private void Evict(int position)
    {
        if (Support[position] >= 0)
            _weights.Span[Support[position]] = 0;
        _active.RemoveAt(position);
        _solutionIsStale = true;
        Restore();
        (_idle, _leastObjective, _leastNorm) = (0, _gain - (SquaredNorm / 2), SquaredNorm);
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

    private void Enter(int column, Group group)
    {
        if (_active.IsFull)
            return;

        // A lone plane with no slope gave its group's shift no size.
        bool hasSize = group == Group.Wall || _active.MeanSquaredNorm(group) > 0;
        _active.Append(column, group, 0, _metric);
        if (!hasSize)
            _active.Refactor(_metric);
        _residuals.Span[_active.Count - 1] = column < 0 ? WallLevel(~column) : -_violation / (group == Group.Objective ? 1 : Penalty);
    }

    /// <summary>Refuses a wall that the active columns imply and only rounding passes. Nothing would exchange it, so the factor would stay singular.</summary>
    private bool TryEnterWall(int wall)
    {
        int position = _active.Count;
        Enter(~wall, Group.Wall);
        if (_active.Count == position || !_active.IsDependent(position) || -_residuals.Span[position] > LevelRounding * Math.Sqrt(_active.SquaredNorms[position]) * Math.Sqrt(TotalSquaredNorm))
            return true;

        _active.RemoveAt(position);
        return false;
    }

    private double WallLevel(int wall) => _columns.Walls!.Dot(wall, Image) + (_columns.Walls.Room(wall) / Reach);

    /// <summary>Finds what each column promises, its level, and how far that is from the weighted mean of its group.</summary>
    [MethodImpl(Compile.Hot)]
    private void Survey()
    {
        ReadOnlySpan<int> support = Support;
        ReadOnlySpan<double> errors = Errors, weights = SupportWeights;
        Span<double> levels = _levels.Span[..errors.Length], residuals = _residuals.Span[..support.Length];
        Vectors.AddScaled(Slopes, 1 / Reach, errors, levels);
        double error = 0;
        for (int i = 0; i < support.Length; i++)
        {
            int column = support[i];
            if (column < 0)
                (residuals[i], error) = (WallLevel(~column), error + (weights[i] * _columns.Walls!.Room(~column)));
            else
                (residuals[i], error, levels[column]) = (levels[column], error + (weights[i] * errors[column]), double.PositiveInfinity);
        }

        (_gain, _shortfall, _spread, _violation, _violationGain) = (SquaredNorm + (error / Reach), 0, 0, 0, 0);
        Survey(Group.Objective, 1, levels, residuals);
        if (Penalty > 0)
            _violationGain = Survey(Group.Violation, Penalty, levels, residuals);
        if (_active.Size(Group.Wall) > 0)
            SurveyWalls(residuals);
        _spread = support.Length > 1 ? _spread : 0;
    }

    /// <param name="group">A group of planes.</param>
    /// <param name="mass">The sum of its weights.</param>
    /// <param name="levels">Those of the idle planes. The others' are infinite.</param>
    /// <param name="residuals">The levels of the support, from which the mean is taken off.</param>
    /// <returns>The mean.</returns>
    [MethodImpl(Compile.Hot)]
    private double Survey(Group group, double mass, ReadOnlySpan<double> levels, Span<double> residuals)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        ReadOnlySpan<Group> groups = _active.Groups;
        double mean = 0, lowest = 0, highest = 0;
        for (int i = 0; i < residuals.Length; i++)
            mean += groups[i] == group ? weights[i] * residuals[i] : 0;
        mean /= mass;
        for (int i = 0; i < residuals.Length; i++)
        {
            if (groups[i] == group)
                (lowest, highest) = (double.MinNative(lowest, residuals[i] -= mean), double.MaxNative(highest, residuals[i]));
        }

        (int entering, double least) = (-1, mean);
        groups = Groups;
        for (int column = 0; column < levels.Length; column++)
        {
            if (levels[column] < least && groups[column] == group)
                (entering, least) = (column, levels[column]);
        }

        if (mass * (mean - least) > _violation)
            (_entering, _violation) = (entering, mass * (mean - least));
        _shortfall += mass * Math.Max(mean - least, -lowest);
        _spread = Math.Max(_spread, mass * Math.Max(highest, -lowest));
        return mean;
    }

    private void SurveyWalls(ReadOnlySpan<double> residuals)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        ReadOnlySpan<int> support = Support;
        double sum = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            if (support[i] < 0)
                (sum, _spread) = (sum + (weights[i] * residuals[i]), double.MaxNative(_spread, Math.Abs(weights[i] * residuals[i])));
        }

        _shortfall += Math.Abs(sum);
    }

    /// <summary>Wolfe's minor cycles: move towards the minimizer over the active columns, dropping each whose weight reaches zero.</summary>
    [MethodImpl(Compile.Hot)]
    private void MinimizeOverActiveSet()
    {
        Span<double> residuals = _residuals.Span, changes = _changes.Span, correction = _correction.Span;
        changes[.._active.Count].Clear();
        correction.Clear();
        for (double fraction = 0; fraction < 1 && _active.Count > 1;)
        {
            Span<double> step = _step.Span[.._active.Count], weights = _active.Weights;
            residuals[..step.Length].CopyTo(step);
            _active.SolveForStep(step);
            if (!Vectors.AllFinite(step))
                break;

            fraction = LongestFeasibleFraction(step, out int blocking);
            Vectors.AddScaled(weights, fraction, step, weights);
            Vectors.AddScaled(changes[..step.Length], fraction, step, changes[..step.Length]);
            Vectors.Scale(1 - fraction, residuals[..step.Length], residuals[..step.Length]);
            if (blocking >= 0)
                Leave(blocking);
        }

        for (int i = _active.Count - 1; i >= 0; i--)
        {
            if (_active.Weights[i] <= 0 && !IsSignFree(i))
                Leave(i);
            else if (Support[i] >= 0)
                _weights.Span[Support[i]] = _active.Weights[i];
        }

        // Correcting Gy and WGy, rather than forming them anew, keeps their errors small beside themselves and not merely beside the columns.
        _columns.AddCombination(Support, changes[.._active.Count], correction);
        Vectors.AddScaled(Combination, 1, correction, _combination.Span);

        // A product with W errs in proportion to its argument, so it takes the smaller of the two.
        if (Vectors.MaxMagnitude(Combination) < Vectors.MaxMagnitude(correction))
        {
            _metric.Apply(Combination, _image.Span);
            return;
        }

        _metric.Apply(correction, _correctionImage.Span);
        Vectors.AddScaled(Image, 1, _correctionImage.Span, _image.Span);
    }

    private void Leave(int position)
    {
        int column = Support[position], count = _active.Count;
        _columns.AddTo(_correction.Span, _changes.Span[position] - _active.Weights[position], column);
        if (column >= 0)
            _weights.Span[column] = 0;
        _residuals.Span[(position + 1)..count].CopyTo(_residuals.Span[position..]);
        _changes.Span[(position + 1)..count].CopyTo(_changes.Span[position..]);
        _active.RemoveAt(position);
    }

    private bool IsSignFree(int position) => Support[position] < 0 && _columns.Walls!.IsEquation(~Support[position]);

    [MethodImpl(Compile.Hot)]
    private double LongestFeasibleFraction(ReadOnlySpan<double> step, out int blocking)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        double fraction = 1;
        blocking = -1;
        for (int i = 0; i < step.Length; i++)
        {
            if (weights[i] < -fraction * step[i] && step[i] < 0 && !IsSignFree(i) && (Support[i] < 0 || _active.Size(_active.Groups[i]) > 1))
                (fraction, blocking) = (Math.Max(0, weights[i] / -step[i]), i);
        }

        return fraction;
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
