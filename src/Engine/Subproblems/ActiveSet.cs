using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>
/// The columns that carry weight, with the Cholesky factor of G'WG over them, plus a shift between any two planes of one group.
/// While a group's weights keep their sum the shift changes nothing, and it keeps the matrix definite where their gradients cancel.
/// </summary>
internal sealed class ActiveSet
{
    // A dependent column gets this pivot, relative to its diagonal entry. The next step is then long and
    // nearly along the dependence, so it drives some weight to zero and that column leaves.
    private const double LeastPivot = 1e-15;
    private const double DependentPivot = 1e-8;
    private const double ShiftMismatch = 1e4;
    private const int ImagesAtOnce = 16;
    private const int Sums = 2;

    private readonly Columns _columns;
    private readonly IDenseAlgebra _algebra;
    private readonly Budget _budget;
    private readonly Panel _factor;
    private readonly Block<int> _members;
    private readonly Block<Group> _groups;
    private readonly Block<double> _weights;
    private readonly Block<double> _squaredNorms;
    private readonly Panel _indicators;
    private readonly Block<double> _products;
    private readonly Block<double> _scratch;
    private readonly Panel _gathered;
    private readonly Panel _images;
    private readonly double[] _shifts = new double[Sums + 1];
    private readonly int[] _sizes = new int[Sums + 1];
    private bool _indicatorsAreSolved;

    public ActiveSet(Arena arena, int dimension, int capacity, Columns columns, IDenseAlgebra algebra, Budget budget)
    {
        (_columns, _algebra, _budget) = (columns, algebra, budget);
        _factor = arena.Panel(capacity, capacity);
        _members = arena.Block<int>(capacity);
        _groups = arena.Block<Group>(capacity);
        _weights = arena.Block(capacity);
        _squaredNorms = arena.Block(capacity);
        _indicators = arena.Panel(Sums, capacity);
        _products = arena.Block(capacity);
        _scratch = arena.Block((int)Math.Min(int.MaxValue, 2L * capacity));
        int block = Math.Min(capacity, Math.Clamp(256_000 / dimension, 1, 128));
        _gathered = arena.Panel(block, dimension);
        _images = arena.Panel(Math.Min(block, ImagesAtOnce), dimension);
    }

    public int Count { get; private set; }

    /// <summary>A number that changes whenever a column comes or goes.</summary>
    public int Changes { get; private set; }

    public bool IsFull => Count == _members.Span.Length;

    /// <summary>The active columns, in the order of the factor's rows.</summary>
    public Span<int> Members => _members.Span[..Count];

    public ReadOnlySpan<Group> Groups => _groups.Span[..Count];

    public Span<double> Weights => _weights.Span[..Count];

    /// <summary>The squared W-norm of each member.</summary>
    public ReadOnlySpan<double> SquaredNorms => _squaredNorms.Span[..Count];

    /// <summary>Whether the factor belongs to another metric, and awaits <see cref="Refactor"/>.</summary>
    public bool IsStale { get; set; }

    /// <summary>Whether the factor has followed changes of the metric since it was formed.</summary>
    public bool IsWorn { get; private set; }

    /// <summary>Whether each shift still has the size of its group's columns. Far from it, it drowns them or they drown it.</summary>
    public bool ShiftsSuit => ShiftSuits(Group.Objective) && ShiftSuits(Group.Violation);

    public int Size(Group group) => _sizes[(int)group];

    public void Clear()
    {
        (Count, IsStale, IsWorn) = (0, false, false);
        _sizes.AsSpan().Clear();
    }

    /// <summary>The weighted mean of the squared W-norms in a group.</summary>
    [MethodImpl(Compile.Hot)]
    public double MeanSquaredNorm(Group group)
    {
        ReadOnlySpan<double> weights = Weights, squaredNorms = SquaredNorms;
        if (Size(group) == 0 || (group == Group.Objective && Size(group) == Count))
            return Size(group) == 0 ? 0 : Vectors.Dot(weights, squaredNorms);

        double sum = 0, total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (_groups[i] == group)
                (sum, total) = (sum + (weights[i] * squaredNorms[i]), total + weights[i]);
        }

        return total > 0 ? sum / total : 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Append(int column, Group group, double weight, Metric metric)
    {
        Span<double> image = _images[0], row = _factor[Count];
        metric.Apply(_columns.Spell(column, _gathered[0]), image);
        _members[Count] = column;
        _columns.Dots(_members.Span[..(Count + 1)], image, row[..(Count + 1)]);
        double squaredNorm = row[Count] = _squaredNorms.Span[Count] = Math.Max(0, row[Count]);
        if (_sizes[(int)group]++ == 0 && group != Group.Wall)
            _shifts[(int)group] = squaredNorm > 0 ? squaredNorm : 1;
        (_groups[Count], _weights.Span[Count]) = (group, weight);
        Shift(Count);

        double least = LeastPivot * (row[Count] > 0 ? row[Count] : 1);
        if (!(Cholesky.Append(_factor.Square(Count + 1)) > least))
            row[Count] = Math.Sqrt(least);

        _indicatorsAreSolved = Count == 0 || (_indicatorsAreSolved && !(group == Group.Violation && Size(group) == 1));
        for (int sum = 0; sum < SumsInUse && _indicatorsAreSolved; sum++)
            _indicators[sum][Count] = (((int)group == sum ? 1 : 0) - Vectors.Dot(row[..Count], _indicators[sum][..Count])) / row[Count];
        (Count, Changes) = (Count + 1, Changes + 1);
    }

    [MethodImpl(Compile.Hot)]
    public void RemoveAt(int position)
    {
        if (!IsStale)
            Cholesky.Delete(_factor.Square(Count), position);
        _sizes[(int)_groups[position]]--;
        Members[(position + 1)..].CopyTo(Members[position..]);
        Groups[(position + 1)..].CopyTo(_groups.Span[position..]);
        Weights[(position + 1)..].CopyTo(Weights[position..]);
        SquaredNorms[(position + 1)..].CopyTo(_squaredNorms.Span[position..]);
        (Count, Changes) = (Count - 1, Changes + 1);
        _indicatorsAreSolved = false;
    }

    /// <summary>Whether a member lies all but in the span of those before it.</summary>
    public bool IsDependent(int position) => RelativePivot(position) < DependentPivot;

    /// <summary>The most dependent member, or -1 if none is.</summary>
    public int FindDependent()
    {
        int nearest = 0;
        for (int i = 1; i < Count; i++)
            nearest = RelativePivot(i) < RelativePivot(nearest) ? i : nearest;
        return IsDependent(nearest) ? nearest : -1;
    }

    /// <summary>Follows the change W += weight z z'.</summary>
    [MethodImpl(Compile.Hot)]
    public void Stretch(ReadOnlySpan<double> z, double weight)
    {
        if (IsStale || Count == 0)
            return;

        Span<double> products = _products.Span[..Count], squaredNorms = _squaredNorms.Span;
        _columns.Dots(Members, z, products);
        for (int i = 0; i < products.Length; i++)
            squaredNorms[i] = double.MaxNative(0, squaredNorms[i] + (weight * products[i] * products[i]));

        Cholesky.SolveLower(_factor.Square(Count), products);
        double growth = 1 + (weight * Vectors.Dot(products, products));
        IsStale = !(growth is > 1e-8 and < 1e16);
        if (!IsStale)
            Cholesky.Modify(_factor.Square(Count), products, weight, growth, _scratch.Span);
        (_indicatorsAreSolved, IsWorn) = (false, true);
    }

    /// <summary>Factors afresh, for a new metric or shift. If the deadline cuts that short, the set is left empty.</summary>
    public void Refactor(Metric metric)
    {
        // The leading columns alone may misjudge the shifts, and would do so again at every later call.
        FactorAll(metric, knowsNorms: false);
        if (!ShiftsSuit)
            FactorAll(metric, knowsNorms: true);
    }

    /// <summary>
    /// Turns the dual objective's gradient over the members into the change of their weights that minimizes it and keeps
    /// each group's sum. Since the gradient comes from the columns, repeating this refines the solution.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void SolveForStep(Span<double> gradient)
    {
        Span2D<double> factor = _factor.Square(Count);
        for (int sum = 0; sum < SumsInUse && !_indicatorsAreSolved; sum++)
        {
            Span<double> indicator = _indicators[sum][..Count];
            for (int i = 0; i < indicator.Length; i++)
                indicator[i] = (int)_groups[i] == sum ? 1 : 0;
            Cholesky.SolveLower(factor, indicator);
        }

        _indicatorsAreSolved = true;
        Cholesky.SolveLower(factor, gradient);
        Span<double> first = _indicators[0][..Count], second = _products.Span[..Count];
        Orthogonalize(gradient, first);
        if (SumsInUse > 1)
        {
            _indicators[1][..Count].CopyTo(second);
            Orthogonalize(second, first);
            Orthogonalize(gradient, second);
        }

        Cholesky.SolveUpper(factor, gradient);
        Vectors.Scale(-1, gradient, gradient);
        for (int sum = 0; sum < SumsInUse; sum++)
            Balance((Group)sum, gradient);
    }

    /// <summary>A tiny pivot spoils a step's sum over a group. The group's largest entry makes it good.</summary>
    [MethodImpl(Compile.Hot)]
    private void Balance(Group group, Span<double> step)
    {
        (int largest, double sum) = (-1, 0);
        for (int i = 0; i < step.Length; i++)
        {
            if (_groups[i] == group)
                (largest, sum) = (largest < 0 || Math.Abs(step[i]) > Math.Abs(step[largest]) ? i : largest, sum + step[i]);
        }

        if (largest >= 0)
            step[largest] -= sum;
    }

    private int SumsInUse => Size(Group.Violation) > 0 ? Sums : 1;

    private static void Orthogonalize(Span<double> vector, ReadOnlySpan<double> against) =>
        Vectors.AddScaled(vector, -Vectors.Dot(against, vector) / Vectors.Dot(against, against), against, vector);

    private double RelativePivot(int i) => _factor[i][i] * _factor[i][i] / (SquaredNorms[i] + _shifts[(int)_groups[i]]);

    private bool ShiftSuits(Group group)
    {
        double squaredNorm = MeanSquaredNorm(group), shift = _shifts[(int)group];
        return squaredNorm == 0 || (squaredNorm < ShiftMismatch * shift && shift < ShiftMismatch * squaredNorm);
    }

    [MethodImpl(Compile.Hot)]
    private void Shift(int position)
    {
        Span<double> row = _factor[position][..(position + 1)];
        ReadOnlySpan<Group> groups = _groups.Span[..row.Length];
        Group group = groups[position];
        double shift = _shifts[(int)group];
        for (int i = 0; i < row.Length; i++)
            row[i] += groups[i] == group ? shift : 0;
    }

    private void FactorAll(Metric metric, bool knowsNorms)
    {
        int count = Count, factored = FactorLeadingBlock(metric, Math.Min(count, _gathered.Height), knowsNorms);
        Clear();
        for (; Count < factored; Count++)
            _sizes[(int)_groups[Count]]++;
        _indicatorsAreSolved = false;
        while (Count < count && !_budget.IsInterrupted())
            Append(_members[Count], _groups[Count], _weights.Span[Count], metric);
        if (Count < count)
            Clear();
    }

    /// <returns>How many leading members it factored.</returns>
    private int FactorLeadingBlock(Metric metric, int size, bool knowsNorms)
    {
        for (int i = 0; i < size; i++)
            _columns.Spell(_members[i], _gathered[i]).CopyTo(_gathered[i]);
        for (int first = 0; first < size; first += _images.Height)
        {
            if (_budget.IsInterrupted())
                return 0;
            int count = Math.Min(_images.Height, size - first);
            metric.Apply(_gathered.Rows(first, count), _images.Rows(count));
            _algebra.Gram(_images.Rows(count), _gathered.Rows(first + count), _factor.Slice(first, count, first + count));
        }

        for (int i = 0; i < size; i++)
            _squaredNorms.Span[i] = Math.Max(0, _factor[i][i]);
        Count = knowsNorms ? Count : size;
        for (int sum = 0; sum < Sums; sum++)
            _shifts[sum] = MeanSquaredNorm((Group)sum) is > 0 and double mean ? mean : 1;
        for (int i = 0; i < size; i++)
            Shift(i);

        // From the first dependent column on, Append takes over.
        int factored = _algebra.Factor(_factor.Square(size)), sound = 0;
        while (sound < factored && _factor[sound][sound] * _factor[sound][sound] > LeastPivot * (_squaredNorms.Span[sound] + _shifts[(int)_groups[sound]]))
            sound++;
        return sound;
    }
}
