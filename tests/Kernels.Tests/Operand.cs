using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels.Tests;

/// <summary>
/// A vector or matrix at a chosen distance from a cache line, with NaN around it and between its rows.
/// A stray read then spoils the result, and a stray write shows in <see cref="AssertUntouchedAround"/>.
/// </summary>
internal sealed class Operand
{
    private const int Margin = 16;
    private const long Guard = 0x7FF8_0000_0BAD_F00D;

    private readonly Block<double> _memory;
    private readonly int _start;
    private readonly int _stride;

    /// <summary>A matrix of NaN.</summary>
    public Operand(int height, int width, int offset)
    {
        (Height, Width, _start, _stride) = (height, width, Margin + offset, width + offset);
        _memory = new Arena().Block(_start + height * _stride + Margin);
        _memory.Span.Fill(BitConverter.Int64BitsToDouble(Guard));
    }

    public int Height { get; }

    public int Width { get; }

    public Span<double> Vector => Row(0);

    public Span2D<double> Matrix => Span2D<double>.DangerousCreate(ref _memory.Span[_start], Height, Width, _stride - Width);

    public static Operand Of(int height, int width, int offset, Func<int, int, double> entry)
    {
        Operand operand = new(height, width, offset);
        for (int i = 0; i < height; i++)
        {
            Span<double> row = operand.Row(i);
            for (int j = 0; j < width; j++)
                row[j] = entry(i, j);
        }

        return operand;
    }

    public static Operand Of(double[] vector, int offset) => Of(1, vector.Length, offset, (_, j) => vector[j]);

    public static Operand Of(double[][] rows, int width, int offset) => Of(rows.Length, width, offset, (i, j) => rows[i][j]);

    /// <summary>The lower triangle, with NaN above it.</summary>
    public static Operand Triangle(double[][] rows, int offset) => Of(rows.Length, rows.Length, offset, (i, j) => j <= i ? rows[i][j] : double.NaN);

    public Span<double> Row(int i) => _memory.Span.Slice(_start + i * _stride, Width);

    public void AssertIs(double[] expected, double tolerance = 0) => AssertIs([expected], tolerance);

    /// <summary>Compares the leading entries of the leading rows, as many as are given, so that it serves triangles too.</summary>
    public void AssertIs(double[][] expected, double tolerance = 0)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            Span<double> row = Row(i);
            for (int j = 0; j < expected[i].Length; j++)
            {
                if (!row[j].Equals(expected[i][j]) && !(Math.Abs(row[j] - expected[i][j]) <= tolerance))
                    Assert.Fail($"Entry ({i}, {j}) of {Height} by {Width} at offset {_start - Margin} is {row[j]}, not {expected[i][j]}.");
            }
        }

        AssertUntouchedAround();
    }

    public void AssertUntouchedAround()
    {
        Span<long> bits = _memory.Span.Cast<double, long>();
        bool isTouched = bits[.._start].ContainsAnyExcept(Guard) || bits[^Margin..].ContainsAnyExcept(Guard);
        for (int i = 0; i < Height; i++)
            isTouched |= bits.Slice(_start + i * _stride + Width, _stride - Width).ContainsAnyExcept(Guard);
        Assert.False(isTouched, $"Memory around {Height} by {Width} at offset {_start - Margin} was written.");
    }
}
