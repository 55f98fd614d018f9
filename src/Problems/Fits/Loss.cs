namespace GradientSampling.Problems;

/// <summary>A convex function of one residual: a slope on each side of 0, plus a parabola.</summary>
internal readonly record struct Loss(double Below, double Above, double Curvature)
{
    public static Loss Absolute(double weight = 1) => new(-weight, weight, 0);

    public static Loss Quantile(double level) => new(-level, 1 - level, 0);

    public static Loss Hinge => new(0, 1, 0);

    public static Loss HalfSquare(double weight = 1) => new(0, 0, weight);

    public double Value(double r) => (Slope(r) - Curvature * r / 2) * r;

    public double Slope(double r) => Below + (Above - Below) * Scalars.Indicator(r >= 0) + Curvature * r;
}
