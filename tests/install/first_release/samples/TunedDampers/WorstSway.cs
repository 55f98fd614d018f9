using System.Numerics;
using GradientSampling;

namespace TunedDampers;

/// <summary>The highest peak of the frequency response of an undamped structure of unit mass and stiffness that carries dampers.</summary>
internal readonly struct WorstSway(double damperMass) : IObjective
{
    private const int Intervals = 2000;
    private const double LowestFrequency = 0.5, HighestFrequency = 1.5;

    public double Evaluate(ReadOnlySpan<double> design, Span<double> gradient)
    {
        // The sway is 1 / |stiffness|, so the worst frequency is the softest.
        (double worst, double softest) = (0, double.PositiveInfinity);
        for (int step = 0; step <= Intervals; step++)
        {
            double omega = double.Lerp(LowestFrequency, HighestFrequency, (double)step / Intervals);
            double magnitude = Stiffness(design, omega).Magnitude;
            if (magnitude < softest)
                (worst, softest) = (omega, magnitude);
        }

        // The gradient of a maximum is that of the piece that attains it.
        Complex stiffness = Stiffness(design, worst);
        for (int i = 0; i < design.Length; i += 2)
        {
            (double frequency, double damping) = (design[i], design[i + 1]);
            Complex detuning = Link(frequency, damping, worst) - (worst * worst);
            Complex perLink = -damperMass * Math.Pow(worst, 4) / (detuning * detuning * stiffness * softest);
            gradient[i] = (perLink * new Complex(2 * frequency, 2 * damping * worst)).Real;
            gradient[i + 1] = (perLink * new Complex(0, 2 * frequency * worst)).Real;
        }

        return 1 / softest;
    }

    /// <summary>The complex stiffness of a damper's spring and dashpot, per unit of its mass.</summary>
    private static Complex Link(double frequency, double damping, double omega) => new(frequency * frequency, 2 * damping * frequency * omega);

    /// <summary>Force over displacement, for the structure with its dampers.</summary>
    private Complex Stiffness(ReadOnlySpan<double> design, double omega)
    {
        Complex mass = 1;
        for (int i = 0; i < design.Length; i += 2)
        {
            Complex link = Link(design[i], design[i + 1], omega);
            mass += damperMass * link / (link - (omega * omega));
        }

        return 1 - (omega * omega * mass);
    }
}
