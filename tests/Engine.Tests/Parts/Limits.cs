namespace GradientSampling.Tests;

/// <summary>
/// Random bounds and linear rows around a centre, with equations, sides that the centre touches, and redundant rows.
/// Bounds come first, as rows of the identity. All numbers are short binary fractions, so the rooms are exact.
/// </summary>
internal sealed class Limits
{
    public Limits(Random random, int n, bool hasBounds, int rows)
    {
        Centre = Tabulate(n, _ => Fraction(random));
        List<double[]> normals = [.. Plain.Matrix(n, (i, j) => i == j ? 1 : 0)];
        while (normals.Count < n + rows)
        {
            double[] earlier = normals[random.Next(normals.Count)];
            normals.Add(random.Next(6) switch
            {
                0 => Plain.Combine([normals[^1]], [random.Chance(0.5) ? 1 : -0.5]),
                1 => Plain.Combine([earlier, normals[^1]], [0.5, 0.5]),
                _ => Tabulate(n, _ => Fraction(random)),
            });
        }

        (Normals, Lower, Upper) = ([.. normals], Filled(Count = n + rows, double.NegativeInfinity), Filled(Count, double.PositiveInfinity));
        for (int k = hasBounds ? 0 : n; k < Count; k++)
        {
            double Room() => random.Next(4) switch { 0 => 0, 1 => double.PositiveInfinity, _ => Math.Abs(Fraction(random)) };
            double product = Plain.Dot(Normals[k], Centre);
            (Lower[k], Upper[k]) = random.Chance(k < n ? 0.05 : 0.3) ? (product, product) : (product - Room(), product + Room());
        }
    }

    public int Count { get; }

    public double[] Centre { get; private set; }

    public double[][] Normals { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Wall 2k is limit k's upper side, and wall 2k + 1 its lower one.</summary>
    public double[] Normal(int wall) => Plain.Combine([Normals[wall / 2]], [wall % 2 == 0 ? 1 : -1]);

    public double Room(int wall) => (wall % 2 == 0 ? Upper[wall / 2] : -Lower[wall / 2]) - Plain.Dot(Normal(wall), Centre);

    public bool IsEquation(int wall) => Lower[wall / 2] == Upper[wall / 2];

    /// <summary>Tries a move along each axis, and keeps those that pass no wall.</summary>
    public void MoveCentre(Random random)
    {
        for (int axis = 0; axis < Centre.Length; axis++)
        {
            double[] before = Centre;
            Centre = Plain.Combine([before, Normals[axis]], [1, Fraction(random)]);
            if (Enumerable.Range(0, 2 * Count).Any(wall => Room(wall) < 0))
                Centre = before;
        }
    }

    private static double Fraction(Random random) => random.Next(-8, 9) / 8.0;
}
