using GradientSampling;

namespace QuantileRegression;

/// <summary>The loss whose minimizer leaves the given share of the points below the curve. It has a kink at every zero residual.</summary>
internal readonly struct PinballLoss(Table data, double quantile) : IObjective
{
    public static double Predict(ReadOnlySpan<double> fit, double x) => fit[0] + (fit[1] * x) + (fit[2] * x * x);

    public double Evaluate(ReadOnlySpan<double> fit, Span<double> gradient)
    {
        double loss = 0;
        foreach ((double x, double y) in data.X.Zip(data.Y))
        {
            double residual = Predict(fit, x) - y;
            double slope = residual > 0 ? 1 - quantile : -quantile;
            loss += slope * residual;
            gradient[0] += slope;
            gradient[1] += slope * x;
            gradient[2] += slope * x * x;
        }

        return loss;
    }
}
