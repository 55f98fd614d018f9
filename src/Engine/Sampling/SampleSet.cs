namespace GradientSampling;

/// <summary>The sample points with their values. Their gradients are the columns of the subproblem, in the same order.</summary>
internal sealed class SampleSet
{
    private readonly Panel _points;
    private readonly Block<double> _values;
    private readonly Block<int> _sources;
    private readonly Block<long> _serials;

    public SampleSet(Arena arena, int dimension, int capacity, Metric metric, IDenseAlgebra algebra, Budget budget, Walls? walls = null, int mostWalls = 0)
    {
        Gradients = new(arena, dimension, capacity, walls);
        Subproblem = new(arena, dimension, Gradients, mostWalls, metric, algebra, budget);
        _points = arena.Panel(capacity, dimension);
        _values = arena.Block(capacity);
        _sources = arena.Block<int>(capacity);
        _serials = arena.Block<long>(capacity);
    }

    public Columns Gradients { get; }

    public Subproblem Subproblem { get; }

    public int Count => Gradients.Count;

    public bool IsFull => Count == Gradients.Capacity;

    /// <summary>The serial number of the next sample. Serial numbers rise, so they tell age.</summary>
    public long NextSerial { get; private set; }

    public ReadOnlySpan<double> Point(int index) => _points[index];

    public double Value(int index) => _values[index];

    /// <summary>A <see cref="Source"/>.</summary>
    public int SourceOf(int index) => _sources[index];

    public long Serial(int index) => _serials[index];

    /// <summary>The index of the sample with this serial number, or -1 if it is gone.</summary>
    public int IndexOf(long serial) => _serials.Span[..Count].IndexOf(serial);

    public void Clear() => Subproblem.Clear();

    /// <returns>The sample's serial number.</returns>
    [MethodImpl(Compile.Hot)]
    public long Add(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value, int source = Source.Objective)
    {
        Relocate(Count, x, value);
        (_sources[Count], _serials[Count]) = (source, NextSerial);
        Subproblem.Add(gradient, 0, Source.GroupOf(source));
        return NextSerial++;
    }

    /// <summary>Puts a sample at another point that has the same gradient.</summary>
    [MethodImpl(Compile.Hot)]
    public void Relocate(int index, ReadOnlySpan<double> x, double value)
    {
        x.CopyTo(_points[index]);
        _values[index] = value;
    }

    public void MakeStandIns() => _sources.Span[..Count].Replace(Source.Objective, Source.StandIn);

    /// <summary>Makes the samples that carry weight count as new.</summary>
    [MethodImpl(Compile.Hot)]
    public void RenewSupport()
    {
        foreach (int column in Subproblem.Support)
        {
            if (column >= 0)
                _serials[column] = NextSerial;
        }

        NextSerial++;
    }

    /// <summary>Removes a sample; the last one takes its place.</summary>
    public void RemoveAt(int index)
    {
        int last = Count - 1;
        Relocate(index, _points[last], _values[last]);
        (_sources[index], _serials[index]) = (_sources[last], _serials[last]);
        Subproblem.Remove(index);
    }

    /// <summary>Removes the samples outside a ball.</summary>
    /// <returns>Whether there were any.</returns>
    public bool KeepWithin(ReadOnlySpan<double> centre, double radius)
    {
        int before = Count;
        for (int index = Count - 1; index >= 0; index--)
        {
            if (!(Vectors.Distance(_points[index], centre) <= radius))
                RemoveAt(index);
        }

        return Count < before;
    }

    /// <summary>A group's oldest sample but the spared one, among all or among those without weight; -1 if there is none.</summary>
    [MethodImpl(Compile.Hot)]
    public int Oldest(long sparedSerial, bool idleOnly, Group group = Group.Objective)
    {
        ReadOnlySpan<double> weights = Subproblem.Weights;
        ReadOnlySpan<Group> groups = Subproblem.Groups;
        (int oldest, long least) = (-1, long.MaxValue);
        for (int index = 0; index < weights.Length; index++)
        {
            long serial = _serials[index];
            if (serial < least && serial != sparedSerial && groups[index] == group && !(idleOnly && weights[index] > 0) && _sources[index] != Source.Floor)
                (oldest, least) = (index, serial);
        }

        return oldest;
    }
}
