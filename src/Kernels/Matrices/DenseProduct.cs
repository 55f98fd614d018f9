using System.Numerics;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// A triangle and a list of pairs, times a vector. A large product is cut into parts that depend on the matrix
/// alone and are summed in order, so its bits do not depend on who computes them.
/// </summary>
internal sealed class DenseProduct(Arena arena, int size, Triangle triangle, PairList pairs, Crew crew) : IJob
{
    private const int MostParts = 16;

    // A part must outweigh handing it to a thread, and adding its share to the others.
    private const int LeastEntriesPerPart = 100_000;

    private readonly Block<double> _x = arena.Block(size);
    private readonly Panel _shares = arena.Panel(MostPartsAt(size), size);
    private int _parts;
    private int _length;

    /// <summary>Where the caller puts the vector.</summary>
    public Span<double> X => _x.Span;

    /// <summary>How many threads a matrix of this size can keep busy.</summary>
    public static int MostPartsAt(int size) => PartsFor((long)size * size / 2);

    /// <summary>Multiplies the first entries of <see cref="X"/>, which cover the triangle and every pair.</summary>
    /// <returns>The product, valid until the next one.</returns>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<double> Compute(int length)
    {
        _length = length;
        _parts = Math.Min(_shares.Height, PartsFor(((long)triangle.Height * triangle.Height / 2) + pairs.Entries));
        crew.Run(this, _parts);

        Span<double> sum = _shares[0][..length];
        for (int part = 1; part < _parts; part++)
            Vectors.AddScaled(sum, 1, _shares[part][..length], sum);
        return sum;
    }

    [MethodImpl(Compile.Hot)]
    public void Run(int part)
    {
        Span<double> share = _shares[part][.._length];
        int first = FirstRow(part), end = FirstRow(part + 1);
        share.Clear();
        Symmetric.AddRowProducts(triangle.Leading(end), first, X[..end], share[..end]);
        for (int batch = part; batch < pairs.Batches; batch += _parts)
            pairs.AddProduct(batch, X, share);
    }

    // A power of two divides evenly among the usual counts of threads.
    [MethodImpl(Compile.Inline)]
    private static int PartsFor(long entries) => 1 << BitOperations.Log2((uint)Math.Clamp(entries / LeastEntriesPerPart, 1, MostParts));

    /// <summary>Cuts the triangle into equal areas.</summary>
    [MethodImpl(Compile.Inline)]
    private int FirstRow(int part) =>
        part == _parts ? triangle.Height : (int)(triangle.Height * Math.Sqrt((double)part / _parts)) & -Symmetric.RowAlignment;
}
