namespace GradientSampling;

/// <summary>Where the objective may be called: the finite points within the bounds and on the linear rows.</summary>
internal sealed class Region
{
    private readonly Projector? _projector;

    /// <param name="arena">The memory.</param>
    /// <param name="dimension">The number of variables.</param>
    /// <param name="rowCapacity">The most linear rows.</param>
    /// <param name="mostBounds">How many bounds a subproblem can lean on at once.</param>
    /// <param name="algebra">The back end.</param>
    public Region(Arena arena, int dimension, int rowCapacity, int mostBounds, IDenseAlgebra algebra)
    {
        Box = new(arena, dimension);
        Rows = new(arena, dimension, rowCapacity);
        _projector = rowCapacity > 0 ? new(arena, dimension, Box, Rows, mostBounds, algebra) : null;
    }

    public Box Box { get; }

    public LinearRows Rows { get; }

    /// <summary>Moves a point into the region, no farther than it must. If the rows cannot hold, it is left where they are broken least.</summary>
    /// <returns>Whether it is in the region.</returns>
    [MethodImpl(Compile.Hot)]
    public bool TryAdmit(Span<double> x, out bool touchesBound)
    {
        touchesBound = Box.Clamp(x);
        if (!Vectors.AllFinite(x))
            return false;
        if (Rows.Hold(x))
            return true;

        bool holds = _projector!.TryProject(x);
        touchesBound = Box.Clamp(x);
        return holds;
    }

    /// <summary>Moves a point that cannot be admitted to where the largest excess, in the rows' own units, is least.</summary>
    public void BreakLeast(Span<double> x) => _projector!.TryProject(x, scalesRows: false);
}
