namespace GradientSampling.Tests;

/// <summary>A random piecewise function, in random units, with holes of NaN, and random limits and bounds to solve it under.</summary>
internal sealed record RandomCase(ObjectiveFunction Function, double[] Start, SolverOptions Options, double[]? Lower, double[]? Upper)
{
    public static RandomCase Draw(Random random, SolverOptions options, bool isBounded)
    {
        int n = random.Next(1, 9);
        double common = random.Chance(0.3) ? random.PowerOfTen(-9, 9) : 1, spread = random.Chance(0.3) ? 3 : 0;
        double[] units = Tabulate(n, _ => common * random.PowerOfTen(-spread, spread));
        double factor = random.Chance(0.3) ? random.PowerOfTen(-12, 12) : 1, constant = random.Chance(0.2) ? factor * random.PowerOfTen(0, 12) : 0;
        ObjectiveFunction function = Rescaled(Piecewise(random, n), factor, units, constant);
        double[] start = random.Chance(0.3) ? new double[n] : Tabulate(n, i => units[i] * random.Between(-3, 3));
        double[] lower = Tabulate(n, i => random.Chance(0.3) ? double.NegativeInfinity : units[i] * random.Next(-2, 2));
        double[] upper = Tabulate(n, i => random.Chance(0.3) ? double.PositiveInfinity : Math.Max(lower[i], -units[i]) + (units[i] * random.Next(3)));

        options = options with
        {
            Seed = (ulong)random.Next(),
            Tolerance = random.Chance(0.7) ? options.Tolerance : random.Chance(0.2) ? 0 : random.PowerOfTen(-14, -1),
            Target = random.Chance(0.1) ? constant + factor : double.NegativeInfinity,
            MaxIterations = random.Chance(0.1) ? random.Next(30) : null,
            MaxEvaluations = random.Chance(0.15) ? random.Next(1, 200) : options.MaxEvaluations,
        };
        return new(random.Chance(0.3) ? WithHoles(function, random) : function, start, options, isBounded ? lower : null, isBounded ? upper : null);
    }

    /// <summary>A signed sum of a few terms. Small whole coefficients make ties, copies and dependent pieces common.</summary>
    private static ObjectiveFunction Piecewise(Random random, int n)
    {
        bool isWhole = random.Chance(0.5);
        double Entry() => isWhole ? random.Next(-2, 3) : random.Between(-2, 2);
        ObjectiveFunction Term()
        {
            int height = random.Next(1, 3 * n);
            Fit fit = new([.. Enumerable.Range(0, height).Select(_ => Tabulate(n, _ => Entry()))], Tabulate(height, _ => Entry()));
            return random.Next(6) switch
            {
                0 => fit.LargestResidual,
                1 => fit.LargestMagnitude,
                2 => Composed(t => t * t, t => 2 * t, fit.LargestMagnitude),
                3 => Composed(t => -Math.Cos(t), Math.Sin, fit.LargestResidual),
                4 => Cone,
                _ => fit.SumOfMagnitudes,
            };
        }

        return Sum([.. Enumerable.Range(0, random.Next(1, 4)).Select(k => Rescaled(Term(), factor: k > 0 && random.Chance(0.2) ? -0.3 : 1))]);
    }

    /// <summary>Spoils the value or the gradient at a share of all points. The point decides, so a certificate can be re-checked.</summary>
    private static ObjectiveFunction WithHoles(ObjectiveFunction function, Random random)
    {
        double share = random.PowerOfTen(-2, -0.3), filling = random.Chance(0.5) ? double.NaN : double.PositiveInfinity;
        ulong salt = (ulong)random.NextInt64();
        return (x, g) =>
        {
            ulong hash = salt;
            foreach (double entry in x)
                hash = (ulong.RotateLeft(hash, 29) ^ BitConverter.DoubleToUInt64Bits(entry)) * 0x9E3779B97F4A7C15;
            double value = function(x, g), draw = hash / (double)ulong.MaxValue;
            if (draw < share / 2)
                g[^1] = filling;
            return draw > 1 - (share / 2) ? filling : value;
        };
    }
}
