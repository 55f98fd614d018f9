namespace GradientSampling;

/// <summary>The sizes of a problem that its workspace depends on.</summary>
internal readonly record struct WorkspaceShape(int Dimension, int LinearRows = 0, int NonlinearRows = 0)
{
    public bool HasRows => LinearRows > 0 || NonlinearRows > 0;
}

/// <summary>Builds the engine that a problem's shape and the options call for, or tells its size.</summary>
internal static class Workspace
{
    private const long DefaultBudget = 512L << 20;
    private const int DefaultHistory = 16;

    // Asking the runtime for the machine's memory is slow, and small workspaces need not.
    private const double SurelyFits = 64 << 20;

    public static long Bytes(WorkspaceShape shape, SolverOptions options) => (long)Choose(shape, options).Count.Bytes;

    public static Engine Build(WorkspaceShape shape, SolverOptions options, out BackendInfo backend)
    {
        (Layout layout, Arena count) = Choose(shape, options);
        if (count.HasOversizedRequest || (count.Bytes > SurelyFits && count.Bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
            throw TooLarge(shape, count.Bytes, "this process cannot allocate");
        if (count.Bytes > options.MemoryBudget)
            throw TooLarge(shape, count.Bytes, FormattableString.Invariant($"MemoryBudget, {options.MemoryBudget}, does not allow"));

        IDenseAlgebra algebra = BackendInfo.Choose(options.Backend, out backend);
        try
        {
            return Assemble(new(count), shape, layout, options, algebra);
        }
        catch (OutOfMemoryException)
        {
            throw TooLarge(shape, count.Bytes, "this process cannot allocate");
        }
    }

    /// <summary>The richest layout that fits the budget: dense BFGS before limited memory, and many samples before few. If none fits, the leanest.</summary>
    private static (Layout Layout, Arena Count) Choose(WorkspaceShape shape, SolverOptions options)
    {
        int dimension = shape.Dimension;
        Require.That(dimension >= 1, dimension, "at least 1");
        options.Validate(dimension);
        for (Layout layout = new(options.History, SamplesFor(dimension, options.History, options)); ;)
        {
            Arena count = new(countOnly: true);
            Assemble(count, shape, layout, options, new ManagedAlgebra());
            Layout leaner = count.Bytes <= (options.MemoryBudget ?? DefaultBudget) ? layout : Leaner(layout, dimension, options);
            if (leaner == layout)
                return (layout, count);
            layout = leaner;
        }
    }

    /// <summary>Each call gives up something, until there is nothing left to give up.</summary>
    private static Layout Leaner(Layout layout, int dimension, SolverOptions options)
    {
        int leastSamples = options.Paper?.SampleLimit is not null ? layout.Samples : Math.Max(TunedMethod.LeastSamples, layout.History is null ? dimension / 4 : 0);
        if (layout.Samples > leastSamples && (options.Paper is null || options.MemoryBudget is not null))
            return layout with { Samples = Math.Max(leastSamples, layout.Samples - (layout.Samples / 4)) };
        if (layout.History is null && (options.Paper is null || options.MemoryBudget is not null || 16.0 * dimension * dimension > DefaultBudget))
            return new(DefaultHistory, SamplesFor(dimension, DefaultHistory, options));
        return options is { History: null, MemoryBudget: not null } ? layout with { History = (layout.History + 1) / 2 } : layout;
    }

    private static int SamplesFor(int dimension, int? history, SolverOptions options) =>
        options.Paper is { } paper ? PaperMethod.SampleCapacity(dimension, paper) : options.Ablation.Planes ?? TunedMethod.SampleCapacity(dimension, isDense: history is null);

    private static Engine Assemble(Arena arena, WorkspaceShape shape, Layout layout, SolverOptions options, IDenseAlgebra algebra)
    {
        int dimension = shape.Dimension;
        Budget budget = new();
        RandomSource random = new();

        // Under limited memory nothing may grow as n², so a subproblem leans on no more bounds than it has samples.
        int mostBounds = layout.History is null ? dimension : Math.Min(dimension, layout.Samples);
        Region region = new(arena, dimension, shape.LinearRows, mostBounds, algebra);
        NonlinearRows rows = new(arena, shape.NonlinearRows, budget);
        Sizes sizes = new(arena, dimension, region.Box);
        Evaluator evaluator = new(arena, dimension, layout.Samples, region, rows, sizes, budget, random);
        Point current = new(arena, dimension, rows.Count);
        Progress progress = new(budget, current, evaluator.Best, rows);
        InverseHessian inverseHessian = layout.History is int pairs
            ? new LimitedInverseHessian(arena, dimension, pairs, rescales: options.Paper is null)
            : new DenseInverseHessian(arena, dimension, algebra, budget, options.Threads);
        Method method = options.Paper is { } paper
            ? new PaperMethod(arena, paper, current, new(arena, dimension, layout.Samples, inverseHessian, algebra, budget), inverseHessian, evaluator, progress, algebra, budget, random)
            : TunedAssembly.Build(arena, layout.Samples, mostBounds, options.Ablation, current, inverseHessian, evaluator, sizes, progress, algebra, budget, random);
        return new(arena, method, current, evaluator, sizes, progress, budget, random);
    }

    private static ArgumentOutOfRangeException TooLarge(WorkspaceShape shape, double bytes, string why)
    {
        string culprit = shape.HasRows ? "lower" : "dimension";
        return new(culprit, shape.HasRows
            ? FormattableString.Invariant($"{shape.LinearRows} linear and {shape.NonlinearRows} nonlinear rows of {shape.Dimension} variables need a workspace of {bytes:F0} bytes, which {why}.")
            : FormattableString.Invariant($"dimension is {shape.Dimension}; with these options its workspace needs {bytes:F0} bytes, which {why}. Lower the dimension or History."));
    }

    /// <param name="History">The pairs of limited memory, or null for dense BFGS.</param>
    /// <param name="Samples">How many of the objective's gradients the subproblem keeps.</param>
    private readonly record struct Layout(int? History, int Samples);
}
