namespace GradientSampling;

/// <summary>The objective at one place on an axis.</summary>
/// <param name="Position">The coordinate that varies.</param>
/// <param name="Value">The value; NaN if the place is not finite.</param>
/// <param name="Slope">The gradient's entry for this axis.</param>
/// <param name="Magnitude">|f| + Σ |x g|: the value's rounding error is in proportion to it.</param>
internal readonly record struct Reading(double Position, double Value, double Slope, double Magnitude);

/// <summary>Calls the objective along the axes through a centre, and never outside the box.</summary>
internal sealed class Prober(IObjective objective, Box box, int dimension)
{
    private readonly double[] _x = new double[dimension];
    private readonly double[] _gradient = new double[dimension];

    public Box Box => box;

    public double[] Centre { get; private set; } = [];

    public double CentreValue { get; private set; }

    /// <summary>The centre's largest magnitude, or 1 if that is more.</summary>
    public double CentreSize { get; private set; }

    public long Evaluations { get; private set; }

    /// <returns>Whether the value there is finite.</returns>
    public bool TryCentreOn(double[] centre)
    {
        if (!Vectors.AllFinite(centre))
            return false;

        centre.CopyTo(_x, 0);
        (Centre, CentreSize, CentreValue) = (centre, Math.Max(1, Vectors.MaxMagnitude(centre)), Evaluate());
        return double.IsFinite(CentreValue);
    }

    public Reading Read(int index, double position)
    {
        position = box.Clamp(index, position);
        if (!double.IsFinite(position))
            return new(position, double.NaN, double.NaN, double.NaN);

        _x[index] = position;
        double value = Evaluate(), magnitude = Math.Abs(value);
        for (int i = 0; i < dimension; i++)
        {
            if (double.IsFinite(_gradient[i]))
                magnitude += Math.Abs(_x[i] * _gradient[i]);
        }

        _x[index] = Centre[index];
        return new(position, value, _gradient[index], magnitude);
    }

    private double Evaluate()
    {
        Evaluations++;
        Array.Clear(_gradient);
        return objective.Evaluate(_x, _gradient);
    }
}
