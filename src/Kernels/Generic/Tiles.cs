using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Moves small blocks between a matrix and aligned scratch on the stack.</summary>
internal static unsafe class Tiles<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    /// <summary>The first whole vector in stack memory that was taken with one vector to spare.</summary>
    [MethodImpl(Compile.Inline)]
    public static double* Align(TVector* memory) => (double*)(((nint)memory + sizeof(TVector) - 1) & -sizeof(TVector));

    /// <summary>Writes <paramref name="width"/> whole vectors, but at most one square: the columns of the source, padded with zeros.</summary>
    [MethodImpl(Compile.Inline)]
    public static void LoadColumns(double* source, nint stride, nint height, nint width, double* columns, nint columnStride)
    {
        if (height >= TLanes.Count && width >= TLanes.Count)
            Transpose(source, stride, columns, columnStride);
        else
            TransposePart(source, stride, height, width, columns, columnStride, TLanes.Count);
    }

    /// <summary>The inverse of <see cref="LoadColumns"/>, for consecutive vectors.</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(double* columns, double* destination, nint stride, nint height, nint width)
    {
        if (height >= TLanes.Count && width >= TLanes.Count)
            Transpose(columns, TLanes.Count, destination, stride);
        else
            TransposePart(columns, TLanes.Count, width, height, destination, stride, width);
    }

    [MethodImpl(Compile.Inline)]
    private static void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride)
    {
        if (TLanes.Count == 2)
        {
            (destination[0], destination[1]) = (source[0], source[sourceStride]);
            (destination[destinationStride], destination[destinationStride + 1]) = (source[1], source[sourceStride + 1]);
            return;
        }

        for (int j = 0; j < TLanes.Count; j += 4, destination += 4 * destinationStride)
        {
            TLanes.LoadColumns(source + j, sourceStride, out TVector a, out TVector b, out TVector c, out TVector d);
            TLanes.Store(destination, a);
            TLanes.Store(destination + destinationStride, b);
            TLanes.Store(destination + 2 * destinationStride, c);
            TLanes.Store(destination + 3 * destinationStride, d);
        }
    }

    /// <summary>At most one square. Writes <paramref name="written"/> entries for each column of the source.</summary>
    [MethodImpl(Compile.Kernel)]
    private static void TransposePart(double* source, nint sourceStride, nint height, nint width, double* destination, nint destinationStride, nint written)
    {
        TVector* memory = stackalloc TVector[2 * TLanes.Count + 1];
        double* square = Align(memory), transposed = square + TLanes.Count * TLanes.Count;
        for (nint i = 0; i < TLanes.Count; i++)
            TLanes.Store(square + i * TLanes.Count, i < height ? TLanes.LoadFirst(source + i * sourceStride, width) : default);
        Transpose(square, TLanes.Count, transposed, TLanes.Count);
        for (nint j = 0; j < Math.Min(width, TLanes.Count); j++)
            TLanes.StoreFirst(destination + j * destinationStride, written, TLanes.Load(transposed + j * TLanes.Count));
    }
}
