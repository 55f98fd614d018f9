using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>A symmetric, positive semidefinite matrix W, in whose norm the subproblem measures gradients.</summary>
internal abstract class Metric
{
    /// <summary>Computes W times a vector. The two spans must not overlap.</summary>
    public abstract void Apply(ReadOnlySpan<double> vector, Span<double> image);

    /// <summary>Computes W times each row.</summary>
    public virtual void Apply(Span2D<double> vectors, Span2D<double> images)
    {
        for (int row = 0; row < vectors.Height; row++)
            Apply(vectors.GetRowSpan(row), images.GetRowSpan(row));
    }
}
