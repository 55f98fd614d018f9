namespace GradientSampling;

/// <summary>
/// The constraints lower ≤ c(x) ≤ upper, and the merit f + penalty × violation by which points are compared. The violation is
/// the largest scaled excess. Row r has the upper side 2r and the lower side 2r + 1. With no rows, the merit is f.
/// </summary>
internal sealed class NonlinearRows(Arena arena, int count, Budget budget)
{
    private readonly Block<double> _lower = arena.Block(count);
    private readonly Block<double> _upper = arena.Block(count);
    private readonly Block<double> _scales = arena.Block(count);
    private readonly Block<double> _allowances = arena.Block(count);

    public int Count => count;

    public ConstraintFunction? Function { get; private set; }

    public bool HasJacobian { get; private set; } = true;

    public ReadOnlySpan<double> Lower => _lower.Span;

    public ReadOnlySpan<double> Upper => _upper.Span;

    /// <summary>The factor of each row in the violation.</summary>
    public Span<double> Scales => _scales.Span;

    /// <summary>The excess up to which each row counts as met.</summary>
    public Span<double> Allowances => _allowances.Span;

    public double Penalty { get; set; }

    public void Set(ConstraintFunction function, bool hasJacobian, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        (Function, HasJacobian) = (function, hasJacobian);
        lower.CopyTo(_lower.Span);
        upper.CopyTo(_upper.Span);
    }

    public void Begin()
    {
        Scales.Fill(1);
        Allowances.Clear();
        Penalty = count > 0 ? 1 : 0;
    }

    /// <summary>Calls the function. Its time counts as the objective's.</summary>
    /// <returns>Whether the values are finite.</returns>
    public bool Evaluate(Point point)
    {
        point.Rows.Clear();
        point.Jacobian.Clear();
        long begun = budget.Now;
        Function!(point.X, point.Rows, HasJacobian ? point.Jacobian : []);
        budget.EndCall(begun);
        return Vectors.AllFinite(point.Rows);
    }

    /// <summary>Calls the function apart from the objective, unless the solve has ended.</summary>
    public bool TryEvaluate(Point point) => !budget.IsInterrupted() && Evaluate(point);

    /// <summary>A row's factor in the merit.</summary>
    public double Weight(int row) => Penalty * Scales[row];

    /// <summary>By how much a row lies above its upper limit or, if negative, below its lower one.</summary>
    public double Excess(Point point, int row) => point.Rows[row] - Math.Clamp(point.Rows[row], Lower[row], Upper[row]);

    /// <summary>How far beyond one side a point lies, scaled. Negative within it, and infinitely so if the side has no limit.</summary>
    public double Beyond(Point point, int side) =>
        Scales[side >> 1] * ((side & 1) == 0 ? point.Rows[side >> 1] - Upper[side >> 1] : Lower[side >> 1] - point.Rows[side >> 1]);

    /// <summary>The factor that makes the gradient of <see cref="Beyond"/> from the row's.</summary>
    public double Factor(int side) => Walls.SignOf(side) * Scales[side >> 1];

    public double Violation(Point point)
    {
        double largest = 0;
        for (int row = 0; row < count; row++)
            largest = Math.Max(largest, Scales[row] * Math.Abs(Excess(point, row)));
        return largest;
    }

    [MethodImpl(Compile.Inline)]
    public double Merit(Point point) => count == 0 ? point.Value : point.Value + (Penalty * Violation(point));

    /// <summary>In the rows' own units. Infinite if one is NaN.</summary>
    public double LargestExcess(Point point)
    {
        double largest = 0;
        for (int row = 0; row < count; row++)
            largest = Math.Max(largest, Math.Abs(Excess(point, row)));
        return double.IsNaN(largest) ? double.PositiveInfinity : largest;
    }

    public bool IsMet(Point point, int row) => Math.Abs(Excess(point, row)) <= Allowances[row];

    [MethodImpl(Compile.Inline)]
    public bool IsFeasible(Point point)
    {
        int row = 0;
        while (row < count && IsMet(point, row))
            row++;
        return row == count;
    }

    /// <summary>A change of a row's value that rounding alone may cause.</summary>
    public static double RoundingAt(Point point, int row)
    {
        ReadOnlySpan<double> gradient = point.RowGradient(row), x = point.X;
        double size = Math.Abs(point.Rows[row]);
        for (int i = 0; i < x.Length; i++)
            size += Math.Abs(gradient[i] * x[i]);
        return Rounding.Unit * size;
    }

    /// <summary>How steep the merit can be along each variable, near a point.</summary>
    public void Steepness(Point point, Span<double> steepness)
    {
        steepness.Clear();
        Vectors.MaxMagnitudes(point.Gradient, steepness);
        for (int row = 0; row < count; row++)
        {
            ReadOnlySpan<double> gradient = point.RowGradient(row);
            for (int i = 0; i < gradient.Length; i++)
                steepness[i] = Math.Max(steepness[i], Weight(row) * Math.Abs(gradient[i]));
        }
    }
}
