namespace GradientSampling.Tests;

/// <summary>Stands before an objective, fails the test on a call that breaks the contract, and remembers the best one.</summary>
internal sealed class Recorder(ObjectiveFunction function, double[]? lower = null, double[]? upper = null) : IObjective
{
    public ObjectiveFunction Function => function;

    public double[]? Lower => lower;

    public double[]? Upper => upper;

    public long Calls { get; private set; }

    /// <summary>The least finite value; NaN if there was none.</summary>
    public double Least { get; private set; } = double.NaN;

    public bool SawNegativeInfinity { get; private set; }

    /// <summary>Runs inside each call, and gets its number from 1.</summary>
    public Action<long>? DuringCall { get; init; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]) || x[i] < lower?[i] || x[i] > upper?[i] || (!gradient.IsEmpty && gradient[i] != 0))
                Assert.Fail($"Call {Calls + 1} has x[{i}] = {x[i]} or a gradient that is not zeroed.");
        }

        Calls++;
        DuringCall?.Invoke(Calls);
        double value = function(x, gradient);
        SawNegativeInfinity |= double.IsNegativeInfinity(value);
        if (double.IsFinite(value) && !(value >= Least))
            Least = value;
        return value;
    }
}
