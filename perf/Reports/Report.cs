namespace GradientSampling.Perf;

/// <summary>The results of an experiment.</summary>
/// <param name="Tables">For reading.</param>
/// <param name="Records">For other programs: one row for each measurement.</param>
internal sealed record Report(IReadOnlyList<Table> Tables, Table Records);
