namespace GradientSampling;

/// <summary>Tests an objective's gradient against differences of its values, and tells a kink from a mistake.</summary>
public static class GradientChecker
{
    // Some mistakes vanish at special points, such as a missing product of two variables at the origin.
    private static readonly double[] NeighbourDistances = [1e-3, 1e-1];

    /// <summary>Compares each entry of the gradient with differences, on both sides of a point and at two random points near it.</summary>
    /// <remarks>
    /// It takes about 12 calls a variable, and several times as many where the value is flat, noisy or wrong.
    /// Steps start at 0.0001 of a variable's size, and grow as far as it takes for the value to respond.
    /// It sees only the pieces that it meets, so check at several points. Where pieces tie exactly, any gradient passes.
    /// </remarks>
    /// <param name="objective">The function and its gradient. An exception from it passes through.</param>
    /// <param name="x">Where to check. A point outside the bounds is moved onto them.</param>
    /// <param name="lower">Lower bounds that no call goes below; empty means none.</param>
    /// <param name="upper">Upper bounds that no call goes above; empty means none.</param>
    /// <returns>The verdict and the entries at fault. Its <see cref="GradientReport.ToString"/> is meant to be read.</returns>
    /// <exception cref="ArgumentException"><paramref name="x"/> is empty or not finite, or the bounds are invalid.</exception>
    public static GradientReport Check(IObjective objective, ReadOnlySpan<double> x, ReadOnlySpan<double> lower = default, ReadOnlySpan<double> upper = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        if (x.IsEmpty)
            throw new ArgumentException("x is empty; it must have at least one entry.", nameof(x));
        Require.Finite(x);
        Box box = MakeBox(lower, upper, x.Length);
        double[] point = x.ToArray();
        box.Clamp(point);

        Prober prober = new(objective, box, point.Length);
        bool isInDomain = prober.TryCentreOn(point);
        Finding[] findings = new Finding[point.Length];
        if (isInDomain)
        {
            ExamineAxes(prober, findings);
            Random random = new(1);
            foreach (double distance in NeighbourDistances)
            {
                if (prober.TryCentreOn(Neighbour(point, distance, box, random)))
                    ExamineAxes(prober, findings);
            }
        }

        return new(findings, isInDomain, prober.Evaluations);
    }

    /// <inheritdoc cref="Check(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static GradientReport Check(ObjectiveFunction objective, ReadOnlySpan<double> x, ReadOnlySpan<double> lower = default, ReadOnlySpan<double> upper = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Check(new DelegateObjective(objective), x, lower, upper);
    }

    private static void ExamineAxes(Prober prober, Finding[] findings)
    {
        for (int index = 0; index < findings.Length; index++)
        {
            for (int side = 1; side >= -1 && findings[index].Evidence != Evidence.Mismatch; side -= 2)
            {
                Finding finding = new Ray(prober, index, side).Examine();
                if (finding.Evidence > findings[index].Evidence)
                    findings[index] = finding;
            }
        }
    }

    private static double[] Neighbour(double[] point, double distance, Box box, Random random)
    {
        double[] neighbour = new double[point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            double shift = distance * Ray.SizeOf(point[i]) * ((2 * random.NextDouble()) - 1);
            double shifted = box.Clamp(i, point[i] + shift);
            neighbour[i] = shifted == point[i] ? box.Clamp(i, point[i] - shift) : shifted;
        }

        return neighbour;
    }

    private static Box MakeBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int dimension)
    {
        lower = lower.IsEmpty ? Enumerable.Repeat(double.NegativeInfinity, dimension).ToArray() : lower;
        upper = upper.IsEmpty ? Enumerable.Repeat(double.PositiveInfinity, dimension).ToArray() : upper;
        Box box = new(new(), dimension);
        if (Require.Bounds(lower, upper, dimension))
            box.Set(lower, upper);
        return box;
    }
}
