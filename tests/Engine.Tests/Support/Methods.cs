namespace GradientSampling.Tests;

/// <summary>The methods by name, so that a failing case says which one it ran.</summary>
public static class Methods
{
    public static TheoryData<string> Paper => ["Exact", "Inexact", "Aggregated"];

    /// <summary>The tuned method, dense and with limited memory.</summary>
    public static TheoryData<string> Tuned => ["Default", "Limited"];

    public static TheoryData<string> All => ["Default", "Limited", "Exact", "Inexact", "Aggregated"];

    public static SolverOptions Named(string name) => name switch
    {
        "Default" => SolverOptions.Default,
        "Limited" => SolverOptions.Default with { History = 8 },
        "Exact" => SolverOptions.PaperExact,
        "Inexact" => SolverOptions.PaperInexact,
        "Aggregated" => SolverOptions.PaperAggregated,
        _ => throw new ArgumentException($"There is no method '{name}'.", nameof(name)),
    };
}
