using System.Numerics.Tensors;

namespace GradientSampling.Perf;

/// <summary>One function, written as a formula and by hand, and a point near which to time it.</summary>
internal sealed record FormulaCase(string Name, double[] Centre, Formula Formula, ObjectiveFunction ByHand);

/// <summary>The functions that <see cref="FormulasCommand"/> times.</summary>
internal static class FormulaCases
{
    public static IEnumerable<FormulaCase> All() => [DampedWave(), Rosenbrock(), .. AbsoluteFits(), TailLoss()];

    private static FormulaCase DampedWave()
    {
        Random random = new(1);
        double[] times = [.. Enumerable.Range(0, 400).Select(i => i / 40.0)];
        double[] readings = [.. times.Select(t => (2 * Math.Exp(-0.3 * t) * Math.Cos((4 * t) + 0.5)) + 0.5 + random.NextDouble())];

        Var Formula(ReadOnlySpan<Var> x)
        {
            Var loss = 0;
            for (int i = 0; i < times.Length; i++)
                loss += Var.Abs((x[0] * Var.Exp(-x[1] * times[i]) * Var.Cos((x[2] * times[i]) + x[3])) + x[4] - readings[i]);
            return loss;
        }

        double ByHand(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double loss = 0;
            for (int i = 0; i < times.Length; i++)
            {
                double t = times[i], decay = Math.Exp(-x[1] * t);
                (double sin, double cos) = Math.SinCos((x[2] * t) + x[3]);
                double residual = (x[0] * decay * cos) + x[4] - readings[i], sign = double.CopySign(1, residual), envelope = sign * x[0] * decay;
                loss += Math.Abs(residual);
                gradient[0] += sign * decay * cos;
                gradient[1] -= envelope * cos * t;
                gradient[2] -= envelope * sin * t;
                gradient[3] -= envelope * sin;
                gradient[4] += sign;
            }

            return loss;
        }

        return new("Damped wave, 400 readings, term by term", [2, 0.3, 4, 0.5, 1], Formula, ByHand);
    }

    /// <summary>The worst case for a tape: no costly function hides its work.</summary>
    private static FormulaCase Rosenbrock()
    {
        static Var Formula(ReadOnlySpan<Var> x)
        {
            Var sum = 0;
            for (int i = 1; i < x.Length; i++)
                sum += (8 * Var.Abs(x[i] - (x[i - 1] * x[i - 1]))) + ((1 - x[i - 1]) * (1 - x[i - 1]));
            return sum;
        }

        static double ByHand(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double sum = 0;
            for (int i = 1; i < x.Length; i++)
            {
                double gap = x[i] - (x[i - 1] * x[i - 1]), slope = double.CopySign(8, gap), shortfall = 1 - x[i - 1];
                sum += (slope * gap) + (shortfall * shortfall);
                gradient[i - 1] -= 2 * ((slope * x[i - 1]) + shortfall);
                gradient[i] += slope;
            }

            return sum;
        }

        return new("Nonsmooth Rosenbrock, 100 variables, term by term", [.. Enumerable.Repeat(1.0, 100)], Formula, ByHand);
    }

    private static FormulaCase[] AbsoluteFits()
    {
        double[][] rows = RandomRows(1000, 50);
        double[] centre = [.. Enumerable.Repeat(1.0, 50)], targets = [.. rows.Select(row => row.Sum())];
        DataMatrix matrix = new(rows);
        Var Formula(ReadOnlySpan<Var> x) => Var.Norm1((matrix * x) - targets);

        double PlainLoop(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double loss = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                double residual = Dot(rows[i], x) - targets[i];
                loss += Math.Abs(residual);
                AddScaled(double.CopySign(1, residual), rows[i], gradient);
            }

            return loss;
        }

        double Vectorized(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double loss = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                double residual = TensorPrimitives.Dot(rows[i], x) - targets[i];
                loss += Math.Abs(residual);
                TensorPrimitives.MultiplyAdd(rows[i], double.CopySign(1, residual), gradient, gradient);
            }

            return loss;
        }

        return
        [
            new("L1 fit, 1,000 by 50, against a plain loop", centre, Formula, PlainLoop),
            new("L1 fit, 1,000 by 50, against TensorPrimitives", centre, Formula, Vectorized),
        ];
    }

    private static FormulaCase TailLoss()
    {
        const int Tail = 100;
        double[][] rows = RandomRows(2000, 100), ranked = new double[rows.Length][];
        double[] losses = new double[rows.Length];
        DataMatrix matrix = new(rows);

        double ByHand(ReadOnlySpan<double> x, Span<double> gradient)
        {
            for (int i = 0; i < rows.Length; i++)
                (losses[i], ranked[i]) = (Dot(rows[i], x), rows[i]);
            Array.Sort(losses, ranked);
            foreach (double[] row in ranked.AsSpan(^Tail))
                AddScaled(1.0 / Tail, row, gradient);
            return TensorPrimitives.Sum(losses.AsSpan(^Tail)) / Tail;
        }

        return new("CVaR, 2,000 by 100, against a loop and a sort", [.. Enumerable.Repeat(0.01, 100)], x => Var.MeanOfLargest(matrix * x, Tail), ByHand);
    }

    private static double[][] RandomRows(int height, int width)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, height).Select(_ => Enumerable.Range(0, width).Select(_ => random.NextDouble() - 0.5).ToArray())];
    }

    private static double Dot(double[] row, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < row.Length; j++)
            sum += row[j] * x[j];
        return sum;
    }

    private static void AddScaled(double weight, double[] row, Span<double> sum)
    {
        for (int j = 0; j < row.Length; j++)
            sum[j] += weight * row[j];
    }
}
