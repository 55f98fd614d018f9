namespace GradientSampling;

/// <summary>Builds the engine that a dimension and options call for, or tells its size.</summary>
internal static class Workspace
{
    /// <summary>Above this many variables a null <see cref="SolverOptions.History"/> means limited memory.</summary>
    public const int LargestDenseDimension = 2000;

    private const int DefaultHistory = 16;

    // Asking the runtime for the machine's memory is slow, and small workspaces need not.
    private const double SurelyFits = 64 << 20;

    public static long Bytes(int dimension, SolverOptions options) => (long)Count(dimension, options).Bytes;

    public static Engine Build(int dimension, SolverOptions options, out BackendInfo backend)
    {
        Arena count = Count(dimension, options);
        if (count.HasOversizedRequest || (count.Bytes > SurelyFits && count.Bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
            throw TooLarge(dimension, count.Bytes);

        IDenseAlgebra algebra = BackendInfo.Choose(options.Backend, out backend);
        try
        {
            return Assemble(new(count), dimension, options, algebra);
        }
        catch (OutOfMemoryException)
        {
            throw TooLarge(dimension, count.Bytes);
        }
    }

    private static Arena Count(int dimension, SolverOptions options)
    {
        Require.That(dimension >= 1, dimension, "at least 1");
        options.Validate(dimension);
        Arena arena = new(countOnly: true);
        Assemble(arena, dimension, options, new ManagedAlgebra());
        return arena;
    }

    private static Engine Assemble(Arena arena, int dimension, SolverOptions options, IDenseAlgebra algebra)
    {
        int? history = options.History ?? (dimension > LargestDenseDimension ? DefaultHistory : null);
        return new(options.Paper is { } paper
            ? PaperMethod.Create(arena, dimension, history, paper, algebra, options.Threads)
            : TunedMethod.Create(arena, dimension, history, algebra, options.Threads));
    }

    private static ArgumentOutOfRangeException TooLarge(int dimension, double bytes) =>
        new(nameof(dimension), FormattableString.Invariant(
            $"dimension is {dimension}; with these options its workspace needs {bytes:F0} bytes, which this process cannot allocate. Lower the dimension or History."));
}
