using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// A symmetric matrix W that changes by updates of rank two. <see cref="Reset"/> comes before any other use.
/// Nothing allocates after construction, and a result must not overlap an input.
/// </summary>
internal abstract class SymmetricMatrix : IDisposable
{
    // Up to this size, bookkeeping costs more than deferred updates save.
    private const int LargestSmall = 100;

    /// <param name="arena">Supplies the memory. One that only counts starts no thread.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="algebra">Does the block products.</param>
    /// <param name="isInterrupted">Asked between the pieces of a long <see cref="Add"/>, on the caller's thread.</param>
    /// <param name="threads">The most threads to work with, the caller's among them. Every count gives the same bits.</param>
    public static SymmetricMatrix Create(Arena arena, int size, IDenseAlgebra algebra, Func<bool> isInterrupted, int threads = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        return size <= LargestSmall ? new SmallMatrix(arena, size, algebra) : new DeferredMatrix(arena, size, algebra, isInterrupted, threads);
    }

    /// <summary>W = a diagonal matrix.</summary>
    public abstract void Reset(ReadOnlySpan<double> diagonal);

    /// <summary>W += s u' + u s'.</summary>
    /// <returns>
    /// False if it was interrupted while making room. W then keeps its value, and the next call takes up the work
    /// and ends with the bits that this one would have.
    /// </returns>
    public abstract bool Add(ReadOnlySpan<double> s, ReadOnlySpan<double> u);

    /// <summary>result = W x.</summary>
    public abstract void Multiply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>results[k] = W rows[k].</summary>
    public abstract void Multiply(ReadOnlySpan2D<double> rows, Span2D<double> results);

    public abstract void ReadColumn(int index, Span<double> column);

    /// <summary>Clears a row and its column, and sets their diagonal entry.</summary>
    public abstract void Isolate(int index, double diagonal);

    /// <summary>W = factor W + a diagonal matrix.</summary>
    public abstract void ScaleAndShift(double factor, ReadOnlySpan<double> diagonal);

    /// <summary>Ends the threads, if there are any. Calls under way and later ones finish on their own thread.</summary>
    public virtual void Dispose()
    {
    }
}
