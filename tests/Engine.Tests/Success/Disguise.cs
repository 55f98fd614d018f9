namespace GradientSampling.Tests;

/// <summary>A convex problem with a known minimum, in other units and origins, and perhaps with coarse values or no gradient.</summary>
/// <param name="Kind">What was done to it.</param>
/// <param name="Function">What the solver sees.</param>
/// <param name="Start">The start, disguised too.</param>
/// <param name="HasGradient">Whether the solver gets one.</param>
/// <param name="Excess">How far the undisguised value at a point lies above the minimum, as a multiple of what still counts as solved.</param>
internal sealed record Disguise(string Kind, ObjectiveFunction Function, double[] Start, bool HasGradient, Func<double[], double> Excess)
{
    public static Disguise Draw(Random random)
    {
        int n = random.Next(1, 9);
        PlantedCase plain = Plain(random, n);
        double common = random.PowerOfTen(-8, 8), spread = random.Next(5), factor = random.PowerOfTen(-9, 9);
        double[] units = Tabulate(n, _ => common * random.PowerOfTen(-spread, spread));
        double[] origin = random.Chance(0.5) ? new double[n] : Tabulate(n, i => units[i] * random.Between(-1, 1) * random.PowerOfTen(0, 5));
        double fall = plain.Function.ValueAt(plain.Start) - plain.Minimum, size = Math.Abs(plain.Minimum) + fall;
        double constant = random.Chance(0.3) ? size * random.Between(-1, 1) * random.PowerOfTen(0, 6) : 0;
        string coarseness = random.GetItems(["exact", "exact", "rounded", "noisy"], 1)[0];
        double level = coarseness == "exact" ? 0 : size * random.PowerOfTen(-12, -6);
        bool hasGradient = random.Chance(0.5);

        ObjectiveFunction scaled = Rescaled(plain.Function, factor, units);
        double[] Shifted(ReadOnlySpan<double> x) => [.. x.ToArray().Zip(origin, (entry, offset) => entry - offset)];
        double Coarse(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = (scaled(Shifted(x), g) / factor) + constant;
            return factor * (coarseness == "rounded" ? level * Math.Round(value / level) : value + (level * Scatter(x)));
        }

        // Four digits of the value and the fall, unless the noise or the constant's rounding hides them.
        double allowed = (1e-4 * size) + (1000 * level) + (1e-12 * Math.Abs(constant));
        return new(
            $"{coarseness}, {(hasGradient ? "with" : "no")} gradient", Coarse, Tabulate(n, i => origin[i] + (units[i] * plain.Start[i])), hasGradient,
            x => ((scaled.ValueAt(Shifted(x)) / factor) - plain.Minimum) / allowed);
    }

    private static PlantedCase Plain(Random random, int n)
    {
        double[][] rows = random.Rows((3 * n) + 3, n);
        double[] centre = Tabulate(n, _ => random.Between(-3, 3)), targets = [.. rows.Select(row => row.Zip(centre, (a, b) => a * b).Sum())];
        ObjectiveFunction squares = Sum([.. rows.Select((row, k) => Composed(t => t * t, t => 2 * t, new Fit([row], [targets[k]]).LargestResidual))]);
        PlantedCase plain = random.Next(4) switch
        {
            0 => PlantedCase.Regression(random, rows, isBounded: false),
            1 => PlantedCase.Minimax(random, rows, isBounded: false),
            2 => new(squares, new double[n], 0, null, null),
            _ => new(Sum(squares, new Fit(rows[..((n + 1) / 2)], targets).SumOfMagnitudes), new double[n], 0, null, null),
        };
        return random.Chance(0.5) ? plain : plain with { Start = Tabulate(n, _ => random.Between(-5, 5)) };
    }

    /// <summary>A number in (-1, 1) that the point decides.</summary>
    private static double Scatter(ReadOnlySpan<double> x)
    {
        ulong hash = 1;
        foreach (double entry in x)
            hash = (ulong.RotateLeft(hash, 29) ^ BitConverter.DoubleToUInt64Bits(entry)) * 0x9E3779B97F4A7C15;
        return (long)((hash ^ (hash >> 31)) * 0xBF58476D1CE4E5B9) / (double)long.MaxValue;
    }
}
