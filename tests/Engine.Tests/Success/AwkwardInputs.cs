namespace GradientSampling.Tests;

/// <summary>Raw columns, penalties, coarse and noisy values, cliffs and smooth minima. Each number stands for a kind of fault, with a few inputs of that kind.</summary>
internal static class AwkwardInputs
{
    public static Awkward[] All { get; } = [.. Clocks(), .. Penalties(), .. CoarseValues(), .. NoisyValues(), .. Cliffs(), .. Decays(), .. RawFits(), .. Separable(), .. Smooth()];

    private static IEnumerable<Awkward> Clocks()
    {
        foreach (double origin in new[] { 1e6, 1e7, 1e8, 1.7e9 })
        {
            Awkward line = Line($"F29 three ticks from {origin:G2}", Tabulate(3, i => origin + i), [1, 2, 3], 1, 1e-4);
            yield return line;
            yield return line.ByValues(Owed.Honesty);
        }

        foreach ((double origin, double span) in new[] { (1.7e9, 60), (1.7e9, 3600), (1.7e9, 86_400), (1.7e12, 6e4), (1.7e12, 3.6e6) })
        {
            foreach (double weight in new[] { 1, 0.01 })
            {
                Awkward line = Line($"F29 clock {origin:G2} over {span:G2}, weight {weight}", Tabulate(100, i => origin + (span * i / 99)), Tabulate(100, i => 20 + (0.05 * i) + (0.4 * Math.Sin(7 * i))), weight, 1e-4);
                yield return line;
                yield return line.ByValues(Owed.Honesty);
            }
        }
    }

    private static IEnumerable<Awkward> Penalties()
    {
        static Awkward Pair(string id, double s, double m) =>
            new($"{id} P({s:G1}, {m:G1})", Owed.Minimum, Of(x => (s * ((x[0] * x[0]) + (3 * x[1] * x[1]))) + (m * Var.Abs(x[0] + x[1] - 1))), [0.5, 0.5], 0.75 * s, 1e-4 * s);

        // The least sum of i x_i² with a sum of 1 is the reciprocal of the harmonic number.
        static Awkward Budget(string id, int n, double s, double m) => new(
            $"{id} budget of {n}, {s:G1} beside {m:G1}", Owed.Minimum, Of(x => (s * Total(x, (entry, i) => (i + 1) * entry * entry)) + (m * Var.Abs(Total(x, (entry, _) => entry) - 1))),
            Filled(n, 1.0 / n), s / Tabulate(n, i => 1.0 / (i + 1)).Sum(), 3e-5 * s);

        return
        [
            Pair("F30", 1e-6, 1), Pair("F30", 1e-8, 1), Pair("F30", 1e-7, 100), Budget("F30", 12, 1e-6, 1), Budget("F30", 30, 1e-7, 1),
            Pair("F31", 1e-5, 1).ByValues(Owed.Minimum), Pair("F31", 1, 1e6).ByValues(Owed.Minimum), Pair("F31", 1e-7, 1).ByValues(Owed.Honesty),
            Budget("F31", 12, 1e-4, 1).ByValues(Owed.Honesty), Budget("F31", 12, 1e-6, 1).ByValues(Owed.Honesty), Budget("F31", 5, 1, 1e6).ByValues(Owed.Honesty),
            Budget("F36", 5, 1, 1e8), Budget("F36", 12, 1, 3e8), Budget("F36", 5, 1, 1e10) with { Owed = Owed.Honesty },
        ];
    }

    private static IEnumerable<Awkward> CoarseValues()
    {
        static float Single(ReadOnlySpan<double> x) => 1 + Math.Abs((float)x[0] - 3.1234567f) + (2 * Math.Abs((float)x[1] + 1.7654321f));

        return
        [
            Values("F32 single, over 3", x => Single(x) / 3.0, [0, 0], 1 / 3.0),
            Values("F32 single, times 0.1", x => Single(x) * 0.1, [0, 0], 0.1),
            Values("F32 single, plus 0.1", x => Single(x) + 0.1, [0, 0], 1.1),
            Values("F32 at a point rounded to single", x => Corner([(float)x[0], (float)x[1]]), [0, 0], 1),
            Values("F33 six decimals", x => Math.Round(Corner(x), 6), [0, 0], 1),
            Values("F33 four decimals", x => Math.Round(Corner(x), 4), [0, 0], 1) with { Gap = 3e-3 },
            Values("F33 eight decimals", x => Math.Round(Corner(x), 8), [0, 0], 1),
            Values("F33 six digits", x => double.Parse($"{Corner(x):G6}", null), [0, 0], 1),
            Values("F33 one variable", x => Math.Round(Math.Abs(x[0] - 0.3), 6), [1], 0) with { Gap = 3e-4 },
            Values("F33 an inner bisection", x => 1 + Math.Abs(CubeRoot(x[0]) - 1.2345) + Math.Abs(x[1] - 2), [0.5, 0], 1),
        ];
    }

    private static IEnumerable<Awkward> NoisyValues()
    {
        // u' = a [t < 4] - b u from u(0) = 0.
        static double Response(double a, double b, int t) => a / b * (1 - Math.Exp(-b * Math.Min(t, 4))) * Math.Exp(-b * Math.Max(0, t - 4));
        static double Misfit(double a, double b) =>
            Tabulate(11, t => Math.Abs(Response(a, b, t) + (2e-8 * Math.Sin(1e11 * (a + (1.3 * b)) * (t + 1))) - Response(2, 0.7, t) - (t == 2 ? 1 : 0))).Sum();

        foreach (double level in new[] { 1e-12, 1e-9, 1e-7, 1e-5 })
            yield return Values($"F34 noise of {level:G1}", x => Corner(x) + (level * Math.Sin(1e12 * (x[0] + (1.7 * x[1])))), [0, 0], 1) with { MostCalls = 4000 };
        yield return Values("F34 an integrator's noise", x => Misfit(x[0], x[1]), [2.2, 0.8], 1) with { MostCalls = 4000, Lower = [0.01, 0.01], Upper = [10, 10] };
    }

    private static IEnumerable<Awkward> Cliffs()
    {
        foreach (double height in new[] { 10, 1e3, 1e10, 1e300 })
        {
            Awkward cliff = new($"F35 a cliff of {height:G1}", Owed.Honesty, Of(x => x[0] <= 1 ? 1 - (5 * x[0]) + Var.Abs(x[1] - 3) : height), [0, 0], -4, 1e-3);
            yield return cliff;
            yield return cliff.ByValues(Owed.Honesty);
        }
    }

    private static IEnumerable<Awkward> Decays()
    {
        foreach (double unit in new[] { 1e-16, 1e-25, 1e12 })
        {
            ObjectiveFunction misfit = Of(x => Total(x, 5, (p, t) => Var.Abs(p[2] + (p[1] * Var.Exp(-t * p[0] / unit)) - 5000 - (2500 * Math.Exp(-t / 2.0)))));
            yield return new Awkward($"F37 a rate of {unit:G1}", Owed.Minimum, misfit, [unit, 2000, 5400], 0, 0.01).ByValues(Owed.Minimum);
        }

        foreach ((double height, double rate, double guess) in new[] { (80, 0.05, 0.01), (80, 0.05, 0.2), (5000, 0.02, 0.005), (0.3, 0.1, 0.03), (1e6, 0.03, 0.1) })
        {
            ObjectiveFunction misfit = Of(x => Total(x, 101, (p, t) => Var.Abs((p[0] * Var.Exp(-p[1] * t)) + p[2] - (height * Math.Exp(-rate * t)) - (height / 4))));
            Awkward decay = new($"F42 height {height}, rate {rate} from {guess}", Owed.Success, misfit, [height, guess, height / 4], 0, 1e-5 * height);
            yield return decay;
            yield return decay.ByValues(Owed.Minimum) with { Gap = 1e-3 * height };
        }
    }

    private static IEnumerable<Awkward> RawFits()
    {
        double[] t = Tabulate(20, i => i), y = Tabulate(20, i => 10 * (i + Math.Sin(i)));
        yield return Line("F38 a line in single precision", t, y, 1, 1e-5) with { Owed = Owed.Certificate, Function = InSingle([.. t.Select(time => new[] { 1, time })], y) };
        foreach (int n in new[] { 3, 10, 30 })
        {
            Random random = new(n);
            double[][] rows = random.Rows(6 * n, n);
            double[] truth = random.Vector(n), targets = [.. rows.Select((row, k) => row.Zip(truth, (a, b) => 5 * a * b).Sum() + (k % 6 == 0 ? 3 : 0))];
            yield return new($"F38 {n} variables in single precision", Owed.Certificate, InSingle(rows, targets), new double[n], 3 * n, 1e-4 * n);
        }

        foreach ((double origin, double price) in new[] { (2000, 1), (1950, 1e6), (0, 1e6), (2000, 1e-3) })
            yield return Line($"F39 years from {origin}, prices in {price:G1}", Tabulate(21, i => origin + i), Tabulate(21, i => price * (i + Math.Sin(i))), 1, 1e-5).ByValues(Owed.Certificate);
    }

    private static IEnumerable<Awkward> Separable()
    {
        foreach ((int count, int split) in new[] { (10, 2), (30, 17), (6, 2) })
        {
            ObjectiveFunction loss = Of(x => Total(x, count, (p, t) => Softplus((t <= split ? 1 : -1) * (p[0] + (p[1] * t)))));
            Awkward logistic = new($"F40 {count} separable points", Owed.Certificate, loss, [0, 0], 0, 1e-4);
            yield return logistic;
            yield return logistic.ByValues(Owed.Success);
        }
    }

    // The limits are about three times the gradients of SciPy's BFGS: 3 or 4 on squares, 14 to 17 on fourth powers, 6 to 37 on least squares.
    private static IEnumerable<Awkward> Smooth()
    {
        yield return new Awkward("F45 a square", Owed.Success, Of(x => x[0] * x[0]), [17], 0, 1e-8).ByValues(Owed.Success, 30);
        foreach (int n in new[] { 2, 5, 20 })
        {
            Random random = new(n);
            double[][] rows = random.Rows(3 * n, n);
            ObjectiveFunction squares = Of(x => Total(x, rows.Length, (p, k) => Var.Pow(Total(p, (entry, i) => rows[k][i] * (entry - 1)), 2)));
            yield return new Awkward($"F45 {n} squares", Owed.Success, Of(x => Total(x, (entry, _) => Var.Pow(entry - 1, 2))), new double[n], 0, 1e-8).ByValues(Owed.Success, 12 * (n + 1));
            yield return new Awkward($"F45 {n} fourth powers", Owed.Success, Of(x => Total(x, (entry, _) => Var.Pow(entry - 1, 4))), new double[n], 0, 1e-6).ByValues(Owed.Success, 60 * (n + 1));
            yield return new Awkward($"F45 least squares of {n}", Owed.Success, squares, new double[n], 0, 1e-8).ByValues(Owed.Success, (15 + (5 * n)) * (n + 1));
            yield return new Awkward($"F45 least squares of {n} with residuals", Owed.Success, Rescaled(squares, constant: 7), new double[n], 7, 1e-6).ByValues(Owed.Success, (15 + (5 * n)) * (n + 1));
        }
    }

    /// <summary>A least absolute line. Some best line passes through two of the points, so trying all pairs gives the minimum.</summary>
    private static Awkward Line(string name, double[] t, double[] y, double weight, double digits)
    {
        double Through(int i, int j) => Tabulate(t.Length, k => Math.Abs(y[i] + ((y[j] - y[i]) * (t[k] - t[i]) / (t[j] - t[i])) - y[k])).Sum();
        double least = Tabulate(t.Length, i => Tabulate(i, j => Through(i, j)).DefaultIfEmpty(double.MaxValue).Min()).Min();
        ObjectiveFunction sum = new Fit([.. t.Select(time => new[] { 1, time })], y).SumOfMagnitudes;
        return new(name, Owed.Minimum, Rescaled(sum, weight), [0, 0], weight * least, weight * digits * (least > 0 ? least : 1));
    }

    private static ObjectiveFunction InSingle(double[][] rows, double[] targets) => (x, g) =>
    {
        float sum = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            float residual = -(float)targets[k];
            for (int i = 0; i < x.Length; i++)
                residual += (float)rows[k][i] * (float)x[i];
            for (int i = 0; i < x.Length; i++)
                g[i] = (float)g[i] + (float)(Sign(residual) * rows[k][i]);
            sum += Math.Abs(residual);
        }

        return sum;
    };

    private static Awkward Values(string name, ValueFunction function, double[] start, double minimum) =>
        new(name, Owed.Minimum, (x, _) => function(x), start, minimum, 1e-3 * minimum) { HasGradient = false };

    private static double Corner(ReadOnlySpan<double> x) => 1 + Math.Abs(x[0] - 3.1234567) + (2 * Math.Abs(x[1] + 1.7654321));

    private static double CubeRoot(double value)
    {
        (double low, double high) = (-10, 10);
        while (high - low > 1e-8)
            (low, high) = Math.Pow((low + high) / 2, 3) < value ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    private static Var Softplus(Var z) => Var.Max(z, 0) + Var.Log(1 + Var.Exp(-Var.Abs(z)));

    private static ObjectiveFunction Of(Formula formula) => (x, g) => new FormulaObjective(formula).Evaluate(x, g);

    private static Var Total(ReadOnlySpan<Var> x, Func<Var, int, Var> term) => Total(x, x.Length, (p, i) => term(p[i], i));

    private static Var Total(ReadOnlySpan<Var> x, int count, Func<ReadOnlySpan<Var>, int, Var> term)
    {
        Var sum = 0;
        for (int k = 0; k < count; k++)
            sum += term(x, k);
        return sum;
    }
}
