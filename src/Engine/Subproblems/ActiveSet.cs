using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>
/// The columns that carry weight, with the Cholesky factor of G'WG + c 11' over them. On the simplex the
/// shift c changes nothing, and it keeps the matrix definite when the origin is among the columns' combinations.
/// </summary>
internal sealed class ActiveSet
{
    // A dependent column gets this pivot, relative to its diagonal entry. The next step is then long and
    // nearly along the dependence, so it drives some weight to zero and that column leaves.
    private const double LeastPivot = 1e-15;
    private const double ShiftMismatch = 1e4;
    private const int ImagesAtOnce = 16;

    private readonly Columns _columns;
    private readonly IDenseAlgebra _algebra;
    private readonly Budget _budget;
    private readonly Panel _factor;
    private readonly int[] _members;
    private readonly double[] _squaredNorms;
    private readonly Block _ones;
    private readonly Panel _gathered;
    private readonly Panel _images;
    private double _shift;
    private bool _onesAreSolved;

    public ActiveSet(Arena arena, int dimension, Columns columns, IDenseAlgebra algebra, Budget budget)
    {
        _columns = columns;
        _algebra = algebra;
        _budget = budget;

        // At most n + 1 columns are independent; one more must fit while it is being exchanged.
        int capacity = (int)Math.Min(columns.Capacity, dimension + 2L);
        _factor = arena.Panel(capacity, capacity);
        _members = arena.Array<int>(capacity);
        _squaredNorms = arena.Array<double>(capacity);
        _ones = arena.Block(capacity);
        int block = Math.Min(capacity, Math.Clamp(256_000 / dimension, 1, 128));
        _gathered = arena.Panel(block, dimension);
        _images = arena.Panel(Math.Min(block, ImagesAtOnce), dimension);
    }

    public int Count { get; private set; }

    public int Capacity => _members.Length;

    /// <summary>The active columns, in the order of the factor's rows.</summary>
    public Span<int> Members => _members.AsSpan(0, Count);

    /// <summary>The squared W-norm of each member.</summary>
    public ReadOnlySpan<double> SquaredNorms => _squaredNorms.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Whether the shift still has the size of the columns. Far from it, it drowns them or they drown it.</summary>
    public bool ShiftSuits(double squaredNorm) => squaredNorm == 0 || (squaredNorm < ShiftMismatch * _shift && _shift < ShiftMismatch * squaredNorm);

    [MethodImpl(Compile.Hot)]
    public void Append(int column, Metric metric)
    {
        Span<double> image = _images[0], row = _factor[Count];
        metric.Apply(_columns[column], image);
        double squaredNorm = _squaredNorms[Count] = Math.Max(0, _columns.Dot(column, image));
        if (Count == 0)
            _shift = squaredNorm > 0 ? squaredNorm : 1;
        for (int i = 0; i < Count; i++)
            row[i] = _columns.Dot(_members[i], image) + _shift;
        row[Count] = squaredNorm + _shift;

        double least = LeastPivot * row[Count];
        if (!(Cholesky.Append(_factor.Square(Count + 1)) > least))
            row[Count] = Math.Sqrt(least);

        _onesAreSolved |= Count == 0;
        if (_onesAreSolved)
            _ones.Span[Count] = (1 - Vectors.Dot(row[..Count], _ones.Span[..Count])) / row[Count];
        _members[Count++] = column;
    }

    /// <summary>Removes a member. A factor that awaits <see cref="Refactor"/> need not be kept.</summary>
    public void RemoveAt(int position, bool keepFactor = true)
    {
        if (keepFactor)
            Cholesky.Delete(_factor.Square(Count), position);
        Members[(position + 1)..].CopyTo(Members[position..]);
        SquaredNorms[(position + 1)..].CopyTo(_squaredNorms.AsSpan(position));
        Count--;
        _onesAreSolved = false;
    }

    /// <summary>Factors afresh, for a new metric or shift. If the deadline cuts that short, the set is left empty.</summary>
    public void Refactor(Metric metric)
    {
        int count = Count;
        Count = FactorLeadingBlock(metric, Math.Min(count, _gathered.Height));
        _onesAreSolved = false;
        while (Count < count && !_budget.IsInterrupted())
            Append(_members[Count], metric);
        if (Count < count)
            Clear();
    }

    /// <summary>
    /// Turns the dual objective's gradient over the members into the change of their weights, summing to
    /// zero, that minimizes it. Since the gradient comes from the columns, repeating this refines the solution.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void SolveForStep(Span<double> gradient)
    {
        Span2D<double> factor = _factor.Square(Count);
        Span<double> ones = _ones.Span[..Count];
        if (!_onesAreSolved)
        {
            ones.Fill(1);
            Cholesky.SolveLower(factor, ones);
            _onesAreSolved = true;
        }

        Cholesky.SolveLower(factor, gradient);
        Vectors.AddScaled(gradient, -Vectors.Dot(ones, gradient) / Vectors.Dot(ones, ones), ones, gradient);
        Cholesky.SolveUpper(factor, gradient);
        Vectors.Scale(-1, gradient, gradient);
    }

    /// <returns>How many leading members it factored.</returns>
    private int FactorLeadingBlock(Metric metric, int size)
    {
        for (int i = 0; i < size; i++)
            _columns[_members[i]].CopyTo(_gathered[i]);
        for (int first = 0; first < size; first += _images.Height)
        {
            if (_budget.IsInterrupted())
                return 0;
            int count = Math.Min(_images.Height, size - first);
            metric.Apply(_gathered.Rows(first, count), _images.Rows(count));
            _algebra.Gram(_images.Rows(count), _gathered.Rows(first + count), _factor.Slice(first, count, first + count));
        }

        double total = 0;
        for (int i = 0; i < size; i++)
            total += _squaredNorms[i] = Math.Max(0, _factor[i][i]);
        _shift = total > 0 ? total / size : 1;
        for (int i = 0; i < size; i++)
        {
            foreach (ref double entry in _factor[i][..(i + 1)])
                entry += _shift;
        }

        // From the first dependent column on, Append takes over.
        int factored = _algebra.Factor(_factor.Square(size)), sound = 0;
        while (sound < factored && _factor[sound][sound] * _factor[sound][sound] > LeastPivot * (_squaredNorms[sound] + _shift))
            sound++;
        return sound;
    }
}
