using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// Moves a list of pairs into a triangle, in pieces after each of which the two still have the same sum. A batch
/// goes in from its last row up, because what is then left of it is the same batch, shortened.
/// </summary>
internal sealed class Folding(Triangle triangle, PairList pairs, Crew crew, Func<bool> isInterrupted) : IJob
{
    private const int Band = Symmetric.FoldedRows;

    private int _batch;

    /// <summary>Empties the list, unless it is interrupted. The triangle must be as high as every pair is long.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryFinish()
    {
        for (_batch = 0; _batch < pairs.Batches; _batch++)
        {
            while (pairs.Length(_batch) is > 0 and int rows)
            {
                if (isInterrupted())
                    return false;

                crew.Run(this, Math.Min(crew.Size, (rows + Band - 1) / Band));
                pairs.Shorten(_batch, Math.Max(0, rows - crew.Size * Band));
            }
        }

        pairs.Clear();
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Run(int part)
    {
        int end = pairs.Length(_batch) - part * Band;
        Symmetric.Fold(triangle.Leading(end), pairs.S(_batch, end), pairs.U(_batch, end), Math.Max(0, end - Band));
    }
}
