using System.Globalization;

namespace GradientSampling;

/// <summary>An entry of the gradient that differences of the values contradict.</summary>
public sealed class GradientMismatch
{
    private readonly double[] _centre;
    private readonly double _position;

    internal GradientMismatch(int index, double given, double estimated, double[] centre, double position)
    {
        Index = index;
        Given = given;
        Estimated = estimated;
        _centre = centre;
        _position = position;
    }

    /// <summary>Which entry, from 0.</summary>
    public int Index { get; }

    /// <summary>What the objective wrote there.</summary>
    public double Given { get; }

    /// <summary>The slope that its values show.</summary>
    public double Estimated { get; }

    internal double RelativeError => Math.Abs(Given - Estimated) / Math.Max(Math.Abs(Given), Math.Abs(Estimated));

    /// <summary>Where the two were compared.</summary>
    /// <returns>A new array.</returns>
    public double[] GetPoint()
    {
        double[] point = [.. _centre];
        point[Index] = _position;
        return point;
    }

    /// <inheritdoc/>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"gradient[{Index}] is {Given:G6}, but differences give {Estimated:G6}, at x[{Index}] = {_position:G6}{Hint()}");

    private string Hint() => (Given / Estimated) switch
    {
        0 => " (a missing term?)",
        > -1.01 and < -0.99 => " (a wrong sign?)",
        (> 1.98 and < 2.02) or (> 0.495 and < 0.505) => " (a factor of 2?)",
        _ => "",
    };
}
