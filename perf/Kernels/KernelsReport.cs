namespace GradientSampling.Perf;

/// <summary>The kernels' tables, with each ratio beside its target.</summary>
internal sealed class KernelsReport(IReadOnlyList<Heat> heats, IReadOnlyList<string> contenders)
{
    /// <summary>The number of variables at which the memory's limit is the target.</summary>
    public const int LargeSize = 1000;

    /// <summary>The number of columns at which the Cholesky updates have their target.</summary>
    public const int CholeskySize = 200;

    private const string Ratio = "F2";

    public Report Build(IReadOnlyList<WholeSolve> solves, string setting)
    {
        Table[] tables =
        [
            Kernels(
                Family.Product,
                $"Products, with {Operands.Gradients} gradients in G",
                [.. AtMost("Ours / faster library", heat => Ours(heat) / Library(heat), _ => 1.05),
                    .. AtMost("Ours / read", heat => Ours(heat) / heat[PlainRead.Title], heat => heat.N == LargeSize ? 1.25 : null)]),
            Kernels(Family.FusedUpdate, "The rank-two update with the next product; the libraries call syr2 and symv", AtLeast("Faster library / ours", heat => Library(heat) / Ours(heat), _ => 1.5)),
            Kernels(
                Family.CholeskyUpdate,
                "Updates of a Cholesky factor of n columns; the others factor afresh",
                AtLeast("Faster library / ours", heat => Library(heat) / Ours(heat), heat => heat.N == CholeskySize ? 10 : null)),
            Kernels(Family.Block, "Managed block operations", AtMost("Ours / OpenBLAS", heat => Ours(heat) / heat[BlasLibrary.OpenBlasTitle], _ => 1.5)),
            Solves(solves),
        ];
        List<Table> filled = [.. tables.Where(table => table.Rows.Count > 0)];
        filled[0] = filled[0] with { Caption = $"{setting}\n\n{filled[0].Caption}" };
        return new(filled, Table.Of("Kernels", heats, Times));
    }

    private IEnumerable<Column<Heat>> TimeColumns => contenders.Append(PlainRead.Title).Select(name => new Column<Heat>(name, heat => Time(heat, name)));

    private Column<Heat>[] Times => [new("Kernel", heat => heat.Operation.Title), new("n", heat => heat.N, "D"), .. TimeColumns, new("Bytes allocated", heat => heat.Allocated)];

    private static double Ours(Heat heat) => heat[OurKernels.Title];

    private static Column<T>[] Judged<T>(string header, Func<T, double> ratio, Func<T, double?> target, string sign, Func<double, double, bool> meets) =>
    [
        new(header, item => ratio(item), Ratio),
        new("Target", item => target(item) is not double bound ? null
            : $"{sign} {bound}{(double.IsNaN(ratio(item)) ? "" : meets(ratio(item), bound) ? " met" : " MISSED")}"),
    ];

    private static Column<T>[] AtMost<T>(string header, Func<T, double> ratio, Func<T, double?> target) => Judged(header, ratio, target, "≤", (value, bound) => value <= bound);

    private static Column<Heat>[] AtMost(string header, Func<Heat, double> ratio, Func<Heat, double?> target) => AtMost<Heat>(header, ratio, target);

    private static Column<Heat>[] AtLeast(string header, Func<Heat, double> ratio, Func<Heat, double?> target) => Judged(header, ratio, target, "≥", (value, bound) => value >= bound);

    private Heat? Find(Operation operation, int n) => heats.FirstOrDefault(heat => heat.Operation == operation && heat.N == n);

    private double Time(Heat heat, string name) => heat.Operation.Family == Family.CholeskyUpdate && name is not (OurKernels.Title or PlainRead.Title)
        ? Find(Operation.Factor, heat.N)?[name] ?? double.NaN
        : heat[name];

    private double Library(Heat heat) => double.MinNumber(Time(heat, BlasLibrary.MklTitle), Time(heat, BlasLibrary.OpenBlasTitle));

    private Table Kernels(Family family, string caption, Column<Heat>[] verdicts) =>
        Table.Of($"{caption}. Times in microseconds.", heats.Where(heat => heat.Operation.Family == family), [.. Times, .. verdicts]);

    private Table Solves(IReadOnlyList<WholeSolve> solves) => Table.Of(
        $"Whole solves of the random family on each back end, to 1e-3 or {WholeSolve.MostEvaluations:N0} evaluations. The solver's time leaves out the objective's.",
        solves,
        [
            new("n", solve => solve.Problem.Dimension, "D"),
            new("Preset", solve => solve.Preset),
            new("Back end", solve => solve.Backend),
            new("Status", solve => solve.Result.Status),
            new("Iterations", solve => solve.Result.Iterations),
            new("Evaluations", solve => solve.Result.Evaluations),
            new("Total ms", solve => solve.Result.Elapsed.TotalMilliseconds),
            new("Solver ms", solve => solve.Result.SolverTime.TotalMilliseconds),
            new("Solver µs per iteration", solve => solve.MicrosecondsPerIteration),
            .. AtMost<WholeSolve>(
                "In reads of W's triangle",
                solve => solve.MicrosecondsPerIteration / Find(Operation.Product, solve.Problem.Dimension)?[PlainRead.Title] ?? double.NaN,
                solve => solve is { Problem.Dimension: LargeSize, Preset: WholeSolve.DefaultPreset } ? 2.5 : null),
        ]);
}
