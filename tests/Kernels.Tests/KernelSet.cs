using System.Numerics;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels.Tests;

/// <summary>The kernels of one vector width behind one object, so that a theory can run at each.</summary>
internal interface IKernelSet : IDenseAlgebra
{
    double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    double Norm(ReadOnlySpan<double> x);

    double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    double MaxMagnitude(ReadOnlySpan<double> x);

    bool AllFinite(ReadOnlySpan<double> x);

    int FindNonzeros(ReadOnlySpan<double> x, Span<int> indices);

    void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result);

    void Scale(double a, ReadOnlySpan<double> x, Span<double> result);

    void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result);

    void MaxMagnitudes(ReadOnlySpan<double> x, Span<double> largest);

    void Clamp(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x);

    void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result);

    void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result);

    void AddPairProducts(ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, ReadOnlySpan<double> x, Span<double> result);

    void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result);

    void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, int firstRow);

    void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u);

    void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result);

    void SolveLower(ReadOnlySpan2D<double> factor, Span<double> b);

    void SolveUpper(ReadOnlySpan2D<double> factor, Span<double> b);

    double Append(Span2D<double> factor);

    void Delete(Span2D<double> factor, int index);

    void Modify(Span2D<double> factor, ReadOnlySpan<double> p, double weight, double growth, Span<double> scratch);

    void MultiplyUpper(ReadOnlySpan2D<double> factor, ReadOnlySpan<double> x, Span<double> result);

    void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> x, Span<double> result);

    void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> weights, Span<double> result);
}

internal static class KernelSet
{
    /// <summary>The widths that this processor runs.</summary>
    public static string[] Supported => Simd.Use512 ? ["Portable", "Vector256", "Vector512"] : Simd.Use256 ? ["Portable", "Vector256"] : ["Portable"];

    public static IKernelSet At(string width) => width switch
    {
        "Vector512" => new KernelSet<Lanes512, Vector512<double>>(),
        "Vector256" => new KernelSet<Lanes256, Vector256<double>>(),
        _ => new KernelSet<PortableLanes, Vector<double>>(),
    };
}

internal sealed class KernelSet<TLanes, TVector> : IKernelSet
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => VectorKernels<TLanes, TVector>.Dot(x, y);

    public double Norm(ReadOnlySpan<double> x) => VectorKernels<TLanes, TVector>.Norm(x);

    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => VectorKernels<TLanes, TVector>.Distance(x, y);

    public double MaxMagnitude(ReadOnlySpan<double> x) => VectorKernels<TLanes, TVector>.MaxMagnitude(x);

    public bool AllFinite(ReadOnlySpan<double> x) => VectorKernels<TLanes, TVector>.AllFinite(x);

    public int FindNonzeros(ReadOnlySpan<double> x, Span<int> indices) => VectorKernels<TLanes, TVector>.FindNonzeros(x, indices);

    public void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result) =>
        VectorKernels<TLanes, TVector>.AddScaled(x, a, y, result);

    public void Scale(double a, ReadOnlySpan<double> x, Span<double> result) => VectorKernels<TLanes, TVector>.Scale(a, x, result);

    public void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        VectorKernels<TLanes, TVector>.Multiply(x, y, result);

    public void MaxMagnitudes(ReadOnlySpan<double> x, Span<double> largest) => VectorKernels<TLanes, TVector>.MaxMagnitudes(x, largest);

    public void Clamp(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x) =>
        VectorKernels<TLanes, TVector>.Clamp(lower, upper, x);

    public void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result) =>
        PanelKernels<TLanes, TVector>.Dots(rows, x, result);

    public void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result) =>
        PanelKernels<TLanes, TVector>.AddCombination(rows, weights, result);

    public void AddPairProducts(ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, ReadOnlySpan<double> x, Span<double> result) =>
        PanelKernels<TLanes, TVector>.AddPairProducts(s, u, x, result);

    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result) =>
        SymmetricKernels<TLanes, TVector>.Multiply(w, x, result);

    public void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, int firstRow) =>
        FoldKernels<TLanes, TVector>.Fold(w, s, u, firstRow);

    public void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u) => SymmetricKernels<TLanes, TVector>.Update(w, s, u);

    public void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result) =>
        SymmetricKernels<TLanes, TVector>.UpdateAndMultiply(w, s, u, x, result);

    public void SolveLower(ReadOnlySpan2D<double> factor, Span<double> b) => CholeskyKernels<TLanes, TVector>.SolveLower(factor, b);

    public void SolveUpper(ReadOnlySpan2D<double> factor, Span<double> b) => CholeskyKernels<TLanes, TVector>.SolveUpper(factor, b);

    public double Append(Span2D<double> factor) => CholeskyKernels<TLanes, TVector>.Append(factor);

    public void Delete(Span2D<double> factor, int index) => CholeskyKernels<TLanes, TVector>.Delete(factor, index);

    public void Modify(Span2D<double> factor, ReadOnlySpan<double> p, double weight, double growth, Span<double> scratch) =>
        CholeskyKernels<TLanes, TVector>.Modify(factor, p, weight, growth, scratch);

    public void MultiplyUpper(ReadOnlySpan2D<double> factor, ReadOnlySpan<double> x, Span<double> result) =>
        CholeskyKernels<TLanes, TVector>.MultiplyUpper(factor, x, result);

    public void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> x, Span<double> result) =>
        ListedRowKernels<TLanes, TVector>.Dots(rows, list, x, result);

    public void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> weights, Span<double> result) =>
        ListedRowKernels<TLanes, TVector>.AddCombination(rows, list, weights, result);

    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results) =>
        BlockKernels<TLanes, TVector>.Multiply(w, rows, results);

    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result) =>
        BlockKernels<TLanes, TVector>.Gram(left, right, result);

    public int Factor(Span2D<double> matrix) => BlockKernels<TLanes, TVector>.Factor(matrix);
}
