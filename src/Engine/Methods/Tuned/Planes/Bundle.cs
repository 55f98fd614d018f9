namespace GradientSampling;

/// <summary>
/// The samples as tangent planes around a centre. It keeps each plane's error up to date, and its own size bounded:
/// the plane that has been idle longest goes, and if none is idle they are aggregated into one.
/// </summary>
internal sealed class Bundle(Arena arena, SampleSet samples, int objectivePlanes, Point centre, NonlinearRows rows, Walls walls)
{
    /// <summary>The room that only <see cref="TryAddSpare"/> uses.</summary>
    public const int Spares = 2;

    private const double HeightRounding = 1e-12;

    private readonly Subproblem _subproblem = samples.Subproblem;
    private readonly Block<double> _heights = arena.Block(samples.Gradients.Capacity);
    private readonly Block<double> _products = arena.Block(samples.Gradients.Capacity);
    private readonly Block<double> _scratch = arena.Block(centre.X.Length);
    private readonly Block<double> _nearness = arena.Block(2 * rows.Count);
    private readonly Block<int> _sides = arena.Block<int>(2 * rows.Count);
    private int _objectivePlanes;
    private double _violation;
    private bool _hasBoundWalls;

    public SampleSet Samples => samples;

    public Subproblem Subproblem => _subproblem;

    public int Count => samples.Count;

    /// <summary>Whether the objective has no plane.</summary>
    public bool IsEmpty => _objectivePlanes == 0;

    /// <summary>Keeps the objective's planes to fewer than there is room for.</summary>
    public int Limit { get; set; } = int.MaxValue;

    /// <summary>An error below this is noise.</summary>
    public double Noise { get; set; }

    /// <summary>A plane's height is known to this share of how far it has fallen from its own point.</summary>
    public double SlopeError { get; set; }

    /// <summary>Whether some plane has passed above the objective since <see cref="Clear"/>, which proves that it is not convex.</summary>
    public bool SawConcavity { get; private set; }

    /// <summary>How many sides of the rows get a plane at each call.</summary>
    public static int SidesPerCall(int dimension, int rows) => (int)Math.Min(2L * rows, (2L * dimension) + 2);

    /// <summary>Drops all planes.</summary>
    public void Clear()
    {
        samples.Clear();
        (_objectivePlanes, _violation, SawConcavity) = (0, rows.Violation(centre), false);
        if (rows.Count == 0)
            return;

        _scratch.Span.Clear();
        Append(centre.X, _scratch.Span, 0, Source.Floor);
    }

    /// <summary>Chooses the subproblem's W, and whether bounds are walls in it.</summary>
    public void Use(Metric metric, bool hasBoundWalls)
    {
        _subproblem.Use(metric);
        _hasBoundWalls = hasBoundWalls;
        walls.MoveTo(centre.X, hasBoundWalls);
    }

    /// <summary>Adds the planes of an evaluated point. A blurred one counts only while there is no other.</summary>
    /// <param name="point">The point.</param>
    /// <param name="nearness">The sides that it is beyond, or this near to, get a plane.</param>
    /// <returns>The least of the new planes' gaps below their functions at the centre.</returns>
    [MethodImpl(Compile.Hot)]
    public double Add(Point point, double nearness = double.PositiveInfinity)
    {
        if (point.IsBlurred && _objectivePlanes > 0)
            return 0;

        double least = Add(point, point.IsBlurred ? Source.StandIn : Source.Objective);
        foreach (int side in NearestSides(point, nearness))
            least = Math.Min(least, Add(point, side));
        return least;
    }

    /// <summary>Adds a gradient with no error, and moves no other plane, so that a certificate stays whole.</summary>
    /// <returns>False if there is no room.</returns>
    public bool TryAddSpare(Point point)
    {
        if (samples.IsFull)
            return false;
        Append(centre.X, point.Gradient, centre.Value, Source.StandIn);
        return true;
    }

    /// <summary>Drops the planes that are no true gradients.</summary>
    public void DropStandIns()
    {
        for (int index = Count - 1; index >= 0; index--)
        {
            if (samples.SourceOf(index) == Source.StandIn)
                Remove(index);
        }
    }

    /// <summary>Gives a plane the point, value and gradient that its function has elsewhere.</summary>
    /// <returns>Whether the gradient is the same, so that the subproblem's solution stands. If not, the plane has moved to the end.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Replace(int index, Point point)
    {
        int source = samples.SourceOf(index);
        if (!GradientOf(point, source).SequenceEqual(samples.Gradients[index]))
        {
            Remove(index);
            Add(point, source);
            return false;
        }

        samples.Relocate(index, point.X, ValueOf(point, source));
        Remeasure(index);
        return true;
    }

    /// <summary>Removes a plane; the last one takes its place.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int index)
    {
        _objectivePlanes -= _subproblem.Groups[index] == Group.Objective ? 1 : 0;
        _heights.Span[index] = _heights.Span[Count - 1];
        samples.RemoveAt(index);
    }

    /// <summary>Follows the centre, which has moved by this step. Planes that now pass above their function are dropped.</summary>
    [MethodImpl(Compile.Hot)]
    public void Follow(ReadOnlySpan<double> step)
    {
        Span<double> heights = _heights.Span[..Count], products = _products.Span[..Count], errors = _subproblem.Errors;
        samples.Gradients.Dots(step, products);
        Vectors.AddScaled(heights, 1, products, heights);
        _violation = rows.Violation(centre);
        walls.MoveTo(centre.X, _hasBoundWalls);
        for (int index = heights.Length - 1; index >= 0; index--)
        {
            double gap = Gap(index);
            errors[index] = Error(index, gap);
            if (!(gap >= 0) && IsConcave(index, gap) && (_objectivePlanes > 1 || _subproblem.Groups[index] != Group.Objective))
                Remove(index);
        }
    }

    /// <summary>Follows the centre to wherever it now is. <see cref="Remeasure"/> must then see every plane.</summary>
    public void Recentre()
    {
        _violation = rows.Violation(centre);
        walls.MoveTo(centre.X, _hasBoundWalls);
    }

    /// <summary>Finds a plane's error afresh from its own point.</summary>
    /// <returns>The step from that point to the centre, valid until the next call.</returns>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<double> Remeasure(int index)
    {
        Vectors.AddScaled(centre.X, -1, samples.Point(index), _scratch.Span);
        _heights.Span[index] = samples.Value(index) + samples.Gradients.Dot(index, _scratch.Span);
        _subproblem.Errors[index] = Error(index);
        return _scratch.Span;
    }

    /// <summary>How far a plane lies below the objective or the violation at the centre. One that passes above its function counts as that far below.</summary>
    public double Error(int index) => Error(index, Gap(index));

    /// <summary>A plane's value after a step from the centre.</summary>
    public double Height(int index, ReadOnlySpan<double> step) => _heights.Span[index] + samples.Gradients.Dot(index, step);

    [MethodImpl(Compile.Inline)]
    private double Gap(int index) => ValueOf(centre, samples.SourceOf(index)) - _heights.Span[index];

    [MethodImpl(Compile.Inline)]
    private double Error(int index, double gap) =>
        double.MinNative(Math.Abs(gap), 1e300) + (_subproblem.Groups[index] == Group.Objective ? 0 : _violation - ValueOf(centre, samples.SourceOf(index)));

    /// <summary>How far a plane's height may be off, after it has changed by this much from its own point's value.</summary>
    private double Doubt(double value, double change) => (HeightRounding * Math.Abs(value)) + (SlopeError * Math.Abs(change));

    private bool IsConcave(int index, double gap)
    {
        bool isObjective = _subproblem.Groups[index] == Group.Objective;
        double value = samples.Value(index);
        bool isConcave = !(-gap <= (isObjective ? Noise : Noise / rows.Penalty) + Doubt(value, _heights.Span[index] - value));
        SawConcavity |= isConcave && isObjective;
        return isConcave;
    }

    [MethodImpl(Compile.Inline)]
    private double ValueOf(Point point, int source) => source >= 0 ? rows.Beyond(point, source) : source == Source.Floor ? 0 : point.Value;

    private ReadOnlySpan<double> GradientOf(Point point, int source)
    {
        if (source < 0)
            return point.Gradient;
        Vectors.Scale(rows.Factor(source), point.RowGradient(source >> 1), _scratch.Span);
        return _scratch.Span;
    }

    [MethodImpl(Compile.Hot)]
    private double Add(Point point, int source)
    {
        MakeRoom(Source.GroupOf(source));
        Append(point.X, GradientOf(point, source), ValueOf(point, source), source);
        double gap = Gap(Count - 1);
        return gap >= 0 || IsConcave(Count - 1, gap) ? gap * (source >= 0 ? rows.Penalty : 1) : 0;
    }

    [MethodImpl(Compile.Hot)]
    private void Append(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value, int source)
    {
        samples.Add(x, gradient, value, source);
        _objectivePlanes += Source.GroupOf(source) == Group.Objective ? 1 : 0;
        Remeasure(Count - 1);
    }

    [MethodImpl(Compile.Hot)]
    private void MakeRoom(Group group)
    {
        if (group == Group.Objective ? _objectivePlanes < Math.Min(Limit, objectivePlanes) : Count - _objectivePlanes < samples.Gradients.Capacity - Spares - objectivePlanes)
            return;

        int idle = samples.Oldest(sparedSerial: -1, idleOnly: true, group);
        if (idle >= 0 || group != Group.Objective)
            Remove(idle >= 0 ? idle : samples.Oldest(sparedSerial: -1, idleOnly: false, group));
        else
            Aggregate();
    }

    /// <summary>Replaces the objective's planes by their weighted sum, which promises what they did.</summary>
    private void Aggregate()
    {
        Span<double> sum = _scratch.Span, weights = _products.Span[..Count];
        double height = 0;
        sum.Clear();
        _subproblem.Weights.CopyTo(weights);
        _subproblem.Restart();
        for (int index = Count - 1; index >= 0; index--)
        {
            if (_subproblem.Groups[index] != Group.Objective)
                continue;
            samples.Gradients.AddTo(sum, weights[index], index);
            height += weights[index] * Error(index);
            Remove(index);
        }

        Append(centre.X, sum, centre.Value - height, Source.StandIn);
    }

    private ReadOnlySpan<int> NearestSides(Point point, double nearness)
    {
        int count = 0;
        for (int side = 0; side < _sides.Span.Length; side++)
        {
            double room = -rows.Beyond(point, side);
            if (room <= nearness && double.IsFinite(room))
                (_nearness.Span[count], _sides[count++]) = (room, side);
        }

        int most = SidesPerCall(centre.X.Length, rows.Count);
        if (count > most)
            _nearness.Span[..count].Sort(_sides.Span[..count]);
        return _sides.Span[..Math.Min(count, most)];
    }
}
