namespace GradientSampling.Native;

/// <summary>Runs <see cref="GradientChecker"/> on a C objective.</summary>
internal static class GradientCheck
{
    public static void Run(
        Callback objective, ReadOnlySpan<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ref CheckReport report, Span<Mismatch> mismatches)
    {
        Callbacks callbacks = new();
        CancellationToken stop = callbacks.Begin(objective);
        long calls = 0;
        double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            calls++;
            double value = callbacks.ValueAndGradient(point, gradient);
            stop.ThrowIfCancellationRequested();
            return value;
        }

        CheckReport outcome = new() { Size = report.Size, Verdict = GradientVerdict.Inconclusive, UncheckedCount = (nuint)x.Length };
        string text = "The objective stopped the check.";
        try
        {
            GradientReport found = GradientChecker.Check(Evaluate, x, lower, upper);
            outcome.Verdict = found.Verdict;
            outcome.MismatchCount = (nuint)found.Mismatches.Count;
            outcome.UncheckedCount = (nuint)found.Unchecked.Count;
            text = found.ToString();
            for (int i = 0; i < Math.Min(found.Mismatches.Count, mismatches.Length); i++)
                mismatches[i] = new(found.Mismatches[i]);
        }
        catch (OperationCanceledException)
        {
            // The outcome stays inconclusive.
        }

        outcome.Evaluations = calls;
        Values.WriteText(text, outcome.Text);
        report = outcome;
    }
}
