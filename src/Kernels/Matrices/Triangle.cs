using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>The lower triangle of a symmetric matrix that grows by rows, so that memory is touched only when it is needed.</summary>
internal sealed class Triangle(Arena arena, int capacity)
{
    private readonly Panel _rows = arena.Panel(capacity, capacity);

    public int Height { get; private set; }

    public Span2D<double> Entries
    {
        [MethodImpl(Compile.Inline)]
        get => _rows.Square(Height);
    }

    [MethodImpl(Compile.Inline)]
    public Span2D<double> Leading(int height) => _rows.Square(height);

    public void Clear() => Height = 0;

    /// <summary>Appends a row that is zero but for its diagonal entry.</summary>
    [MethodImpl(Compile.Hot)]
    public void Append(double diagonal)
    {
        Span<double> row = _rows[Height];
        row[..Height].Clear();
        row[Height++] = diagonal;
    }

    /// <summary>The leading entries of sum gain a multiple of a column.</summary>
    [MethodImpl(Compile.Kernel)]
    public unsafe void AddColumn(int index, double weight, Span<double> sum)
    {
        Shape.Require((uint)index < (uint)Height && Height <= sum.Length);
        Vectors.AddScaled(sum[..index], weight, _rows[index][..index], sum[..index]);
        nint stride = Entries.Stride(), height = Height;
        fixed (double* diagonal = &_rows[index][index], y = sum)
        {
            double* entry = diagonal;
            for (nint i = index; i < height; i++, entry += stride)
                y[i] += weight * *entry;
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Isolate(int index, double diagonal)
    {
        _rows[index][..index].Clear();
        _rows[index][index] = diagonal;
        for (int row = index + 1; row < Height; row++)
            _rows[row][index] = 0;
    }

    /// <summary>Scales the stored part of a row, and then adds to its diagonal entry.</summary>
    [MethodImpl(Compile.Hot)]
    public void ScaleAndShift(int row, double factor, double shift)
    {
        Span<double> entries = _rows[row][..(row + 1)];
        Vectors.Scale(factor, entries, entries);
        entries[row] += shift;
    }
}
