using System.Numerics.Tensors;
using GradientSampling.Kernels;

namespace GradientSampling.Problems;

/// <summary>
/// The random family of Curtis and Li (2022): c'x + x'Hx / 2 + max(Ax + b). Its minimum is 0, at
/// x = 0, where the first few affine pieces tie.
/// </summary>
public sealed class RandomProblem : Problem
{
    private const int MaxSize = 10_000;

    private readonly Panel _hessian;
    private readonly Panel _slopes;
    private readonly double[] _offsets;
    private readonly double[] _linear;
    private readonly double[] _start;

    /// <summary>Draws a problem. The paper's main one has 1000 variables, 500 pieces and 250 of them active.</summary>
    /// <param name="n">The number of variables.</param>
    /// <param name="pieces">The number of affine pieces.</param>
    /// <param name="active">How many pieces tie at the minimum.</param>
    /// <param name="seed">Picks the member of the family.</param>
    /// <exception cref="ArgumentException">A size is out of range.</exception>
    public RandomProblem(int n, int pieces, int active, ulong seed)
        : base($"Random{active}", n, bestKnown: 0)
    {
        RequireSize(n, MaxSize, nameof(n));
        RequireSize(pieces, MaxSize, nameof(pieces));
        RequireSize(active, pieces, nameof(active));

        var random = new SplitMix(seed);
        _slopes = NormalRows(pieces, n, random);
        _offsets = Scalars.Tabulate(pieces, k => k < active ? 0 : -Scalars.Square(random.Normal()));

        // With -c a convex combination of the active slopes, the origin is stationary.
        double[] weights = Scalars.Tabulate(active, _ => random.Uniform());
        double total = weights.Sum();
        _linear = new double[n];
        for (int k = 0; k < active; k++)
            TensorPrimitives.MultiplyAdd(_slopes[k], -weights[k] / total, _linear, _linear);

        Panel root = NormalRows(n, n, random);
        _hessian = new Arena().Panel(n, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
                _hessian[i][j] = 10 * TensorPrimitives.Dot<double>(root[i], root[j]);
        }

        _start = random.Normals(n);
    }

    /// <inheritdoc/>
    public override double SolvedValue => 1e-3;

    /// <inheritdoc/>
    public override double[] Start() => [.. _start];

    /// <inheritdoc/>
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> pieces = stackalloc double[_offsets.Length];
        Panels.Dots(_slopes.Rows(pieces.Length), x, pieces);
        TensorPrimitives.Add(pieces, _offsets, pieces);
        int top = TensorPrimitives.IndexOfMax<double>(pieces);

        Symmetric.Multiply(_hessian.Square(Dimension), x, gradient);
        double value = TensorPrimitives.Dot(_linear, x) + TensorPrimitives.Dot(gradient, x) / 2 + pieces[top];
        TensorPrimitives.Add(gradient, _linear, gradient);
        TensorPrimitives.Add(gradient, _slopes[top], gradient);
        return value;
    }

    private static Panel NormalRows(int height, int width, SplitMix random)
    {
        Panel rows = new Arena().Panel(height, width);
        for (int i = 0; i < height; i++)
            random.Normals(width).CopyTo(rows[i]);
        return rows;
    }

    private static void RequireSize(int size, int most, string name)
    {
        if (size < 1 || size > most)
            throw new ArgumentException($"{name} is {size}; the random family takes 1 to {most}.", name);
    }
}
