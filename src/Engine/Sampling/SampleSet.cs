namespace GradientSampling;

/// <summary>The sample points with their values. Their gradients are the columns of the subproblem, in the same order.</summary>
internal sealed class SampleSet
{
    /// <summary>The value of a column that is no true gradient at its point, such as an aggregate. No certificate may hold one.</summary>
    public const double StandIn = double.NaN;

    private readonly Panel _points;
    private readonly double[] _values;
    private readonly long[] _serials;

    public SampleSet(Arena arena, int dimension, int capacity, Metric metric, IDenseAlgebra algebra, Budget budget)
    {
        Gradients = new(arena, dimension, capacity);
        Subproblem = new(arena, dimension, Gradients, metric, algebra, budget);
        _points = arena.Panel(capacity, dimension);
        _values = arena.Array<double>(capacity);
        _serials = arena.Array<long>(capacity);
    }

    public Columns Gradients { get; }

    public Subproblem Subproblem { get; }

    public int Count => Gradients.Count;

    public bool IsFull => Count == Gradients.Capacity;

    /// <summary>The serial number of the next sample. Serial numbers rise, so they tell age.</summary>
    public long NextSerial { get; private set; }

    public ReadOnlySpan<double> Point(int index) => _points[index];

    public double Value(int index) => _values[index];

    public bool IsStandIn(int index) => double.IsNaN(_values[index]);

    public long Serial(int index) => _serials[index];

    /// <summary>The index of the sample with this serial number, or -1 if it is gone.</summary>
    public int IndexOf(long serial) => _serials.AsSpan(0, Count).IndexOf(serial);

    public void Clear() => Subproblem.Clear();

    /// <returns>The sample's serial number.</returns>
    public long Add(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        x.CopyTo(_points[Count]);
        _values[Count] = value;
        _serials[Count] = NextSerial;
        Subproblem.Add(gradient);
        return NextSerial++;
    }

    /// <summary>Removes a sample; the last one takes its place.</summary>
    public void RemoveAt(int index)
    {
        int last = Count - 1;
        _points[last].CopyTo(_points[index]);
        _values[index] = _values[last];
        _serials[index] = _serials[last];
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

    /// <summary>The oldest sample but the spared one, among all or among those without weight; -1 if there is none.</summary>
    public int Oldest(long sparedSerial, bool idleOnly)
    {
        ReadOnlySpan<double> weights = Subproblem.Weights;
        int oldest = -1;
        for (int index = 0; index < Count; index++)
        {
            if (_serials[index] != sparedSerial && !(idleOnly && weights[index] > 0) && (oldest < 0 || _serials[index] < _serials[oldest]))
                oldest = index;
        }

        return oldest;
    }
}
