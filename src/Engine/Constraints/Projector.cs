namespace GradientSampling;

/// <summary>
/// Moves a point onto the linear rows. It takes proximal steps on their largest excess, with each broken row as a plane
/// and the bounds as walls. A long enough step lands on the nearest point at which they hold or, if there is none, are broken least.
/// </summary>
internal sealed class Projector
{
    private const int MaxSteps = 24;
    private const double Lengthening = 100;

    // A step this many times the excess that gains nothing shows that the rows contradict each other.
    private const double LongestReach = 1e12;

    private readonly Box _box;
    private readonly LinearRows _rows;
    private readonly Columns _planes;
    private readonly Walls _walls;
    private readonly Subproblem _subproblem;
    private readonly DiagonalMetric _identity;
    private readonly Block<double> _landing;
    private readonly Block<double> _normal;
    private readonly Block<double> _products;
    private bool _scalesRows;

    public Projector(Arena arena, int dimension, Box box, LinearRows rows, int mostBounds, IDenseAlgebra algebra)
    {
        (_box, _rows) = (box, rows);
        _identity = new(arena, dimension);
        _walls = new(arena, dimension, box, null, _identity.Entries);
        _planes = new(arena, dimension, (int)Math.Min(2L * rows.Capacity, dimension + 2L) + 2, _walls);

        // The start is always evaluated, so no deadline cuts a projection short.
        _subproblem = new(arena, dimension, _planes, mostBounds, _identity, algebra, new());
        _landing = arena.Block(dimension);
        _normal = arena.Block(dimension);
        _products = arena.Block(rows.Capacity);
    }

    /// <param name="x">A finite point in the box.</param>
    /// <param name="scalesRows">Measures each row's excess as a distance.</param>
    /// <returns>Whether the rows now hold.</returns>
    public bool TryProject(Span<double> x, bool scalesRows = true)
    {
        _scalesRows = scalesRows;
        _identity.Diagonal.Fill(1);
        double reach = Lengthening, excess = LargestExcess(x, out int worst);
        for (int step = 0; step < MaxSteps && excess > 0 && reach <= LongestReach; step++)
        {
            double slope = Weight(worst) * _rows.Norm(worst);
            Step(x, excess, reach * excess / (slope > 0 ? slope * slope : 1));
            double left = Vectors.AllFinite(_landing.Span) ? LargestExcess(_landing.Span, out worst) : excess;
            if (!(left < excess / Lengthening))
                reach *= Lengthening;
            if (left < excess)
                _landing.Span.CopyTo(x);
            excess = LargestExcess(x, out worst);
        }

        return excess == 0;
    }

    private double Weight(int row) => _scalesRows && _rows.Norm(row) > 0 ? 1 / _rows.Norm(row) : 1;

    /// <summary>Adds the row that the landing breaks most, until none is broken by more than the planes foresee.</summary>
    private void Step(ReadOnlySpan<double> x, double excess, double reach)
    {
        Span<double> landing = _landing.Span;
        _walls.MoveTo(x, withBounds: true);
        _subproblem.Clear();
        _subproblem.Reach = reach;
        _normal.Span.Clear();
        _subproblem.Add(_normal.Span, excess);
        x.CopyTo(landing);
        double foreseen = 0;
        for (long left = 10L * (x.Length + _rows.Count); left > 0 && LargestExcess(landing, out int row) > foreseen + (1e-9 * excess); left--)
        {
            if (!TryAddPlane(x, row, Math.Sign(_rows.Excess(row, landing)), excess))
                return;

            _subproblem.Solve();
            Vectors.AddScaled(x, -reach, _subproblem.Image, landing);
            _walls.Snap(_subproblem.Support, landing);
            _box.Clamp(landing);
            foreseen = Math.Max(0, excess - _subproblem.Gain);
            if (_subproblem.Weights[^1] == 0 || !Vectors.AllFinite(landing))
                return;
        }
    }

    private bool TryAddPlane(ReadOnlySpan<double> x, int row, int sign, double excess)
    {
        if (_planes.Count == _planes.Capacity)
        {
            // The first plane, the floor at zero, stays.
            int idle = 1 + _subproblem.Weights[1..].IndexOf(0.0);
            if (idle == 0)
                return false;
            _subproblem.Remove(idle);
        }

        double height = sign * Weight(row) * (Vectors.Dot(_rows[row], x) - (sign > 0 ? _rows.Upper[row] : _rows.Lower[row]));
        Vectors.Scale(sign * Weight(row), _rows[row], _normal.Span);
        _subproblem.Add(_normal.Span, Math.Max(0, excess - height));
        return true;
    }

    private double LargestExcess(ReadOnlySpan<double> x, out int worst)
    {
        Span<double> products = _products.Span[.._rows.Count];
        _rows.Multiply(x, products);
        double largest = 0;
        worst = 0;
        for (int row = 0; row < products.Length; row++)
        {
            double excess = Weight(row) * Math.Max(products[row] - _rows.Upper[row], _rows.Lower[row] - products[row]);
            if (excess > largest && _rows.Excess(row, x) != 0)
                (largest, worst) = (excess, row);
        }

        return largest;
    }
}
