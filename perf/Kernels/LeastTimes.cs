namespace GradientSampling.Perf;

/// <summary>The least microseconds seen under each name. Other work on the machine can only lengthen a time.</summary>
internal sealed class LeastTimes
{
    private readonly Dictionary<string, double> _least = [];

    /// <summary>NaN if nothing was recorded under the name.</summary>
    public double this[string name] => _least.GetValueOrDefault(name, double.NaN);

    public void Record(string name, double microseconds) => _least[name] = double.MinNumber(microseconds, this[name]);
}
