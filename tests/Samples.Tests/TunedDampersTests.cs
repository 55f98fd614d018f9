using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GradientSampling.Samples.Tests;

public sealed class TunedDampersTests
{
    private const double MassRatio = 0.02;

    [Fact]
    public async Task DesignsMatchTheoryAndTheEquationsOfMotion()
    {
        (int exitCode, string output) = await Sample.Run("TunedDampers");

        Assert.True(exitCode == 0, output);
        double[] sways = [.. Sample.Numbers(output, @"worst sway (\S+)").Select(numbers => numbers[0])];
        double[][] dampers = Sample.Numbers(output, @"frequency (\S+), damping (\S+)");
        Assert.Equal((4, 10), (sways.Length, dampers.Length));

        // Den Hartog's fixed points bound the sway with one damper from below, and his tuning is all but optimal.
        Assert.InRange(sways[0] / Math.Sqrt(1 + (2 / MassRatio)), 1, 1.001);
        Assert.Equal(1 / (1 + MassRatio), dampers[0][0], 1e-4);
        Assert.Equal(Math.Sqrt(3 * MassRatio / (8 * (1 + MassRatio))), dampers[0][1], 1e-3);

        for (int count = 1, first = 0; count <= 4; first += count++)
        {
            double[] response = [.. Enumerable.Range(0, 6000).Select(step => Sway(dampers[first..(first + count)], 0.7 + (step * 1e-4)))];
            double[] peaks = [.. response[1..^1].Where((sway, i) => sway > response[i] && sway >= response[i + 2])];

            // A minimax design has a peak for each mass, all of one height.
            Assert.Equal(count + 1, peaks.Length);
            Assert.All(peaks, peak => Assert.InRange(peak / sways[count - 1], 0.999, 1.001));
        }

        Assert.Equal(sways.Distinct().OrderDescending(), sways);
    }

    // Solves (K + iωC - ω²M) u = f for all the masses, where the sample eliminates the dampers by hand.
    private static double Sway(double[][] dampers, double omega)
    {
        double mass = MassRatio / dampers.Length;
        Matrix<Complex> system = Matrix<Complex>.Build.Dense(dampers.Length + 1, dampers.Length + 1);
        system[0, 0] = 1 - (omega * omega);
        for (int j = 1; j <= dampers.Length; j++)
        {
            double spring = mass * dampers[j - 1][0] * dampers[j - 1][0], dashpot = 2 * dampers[j - 1][1] * Math.Sqrt(spring * mass);
            Complex coupling = new(spring, omega * dashpot);
            system[0, 0] += coupling;
            system[0, j] = system[j, 0] = -coupling;
            system[j, j] = coupling - (omega * omega * mass);
        }

        return system.Inverse()[0, 0].Magnitude;
    }
}
