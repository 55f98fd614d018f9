namespace GradientSampling.Perf;

/// <summary>The kernels' tables.</summary>
internal sealed class KernelsReport(IReadOnlyList<Heat> heats, IReadOnlyList<string> contenders)
{
    private const string Ratio = "F2";

    public Report Build(IReadOnlyDictionary<int, LeastTimes> steps, IReadOnlyList<WholeSolve> solves, string setting)
    {
        Table[] tables =
        [
            Kernels(Family.Product, $"Products, with {Operands.Gradients} gradients in G", new Column<Heat>("Ours / read", heat => Ours(heat) / heat[PlainRead.Title], Ratio)),
            Kernels(Family.FusedUpdate, "The rank-two update with the next product; the libraries call syr2 and symv"),
            Kernels(Family.CholeskyUpdate, "Updates of a Cholesky factor of n columns; the others factor afresh"),
            Kernels(Family.Block, "Managed block operations"),
            Steps(steps),
            Solves(solves),
        ];
        List<Table> filled = [.. tables.Where(table => table.Rows.Count > 0)];
        filled[0] = filled[0] with { Caption = $"{setting}\n\n{filled[0].Caption}" };
        return new(filled, Table.Of("Kernels", heats, Times));
    }

    private IEnumerable<Column<Heat>> TimeColumns => contenders.Append(PlainRead.Title).Select(name => new Column<Heat>(name, heat => Time(heat, name)));

    private Column<Heat>[] Times => [new("Kernel", heat => heat.Operation.Title), new("n", heat => heat.N, "D"), .. TimeColumns, new("Bytes allocated", heat => heat.Allocated)];

    private static double Ours(Heat heat) => heat[OurKernels.Title];

    private static Table Steps(IReadOnlyDictionary<int, LeastTimes> steps) => Table.Of(
        "One product with a full W and one update of it, as in an iteration of BFGS. Times in microseconds.",
        steps.Keys,
        [
            new("n", n => n, "D"),
            .. MatrixSteps.Names.Select(name => new Column<int>(name, n => steps[n][name])),
            new("Dense / read", n => steps[n][MatrixSteps.Dense] / steps[n][PlainRead.Title], Ratio),
            new("One thread / two", n => steps[n][MatrixSteps.Dense] / steps[n][MatrixSteps.Threaded], Ratio),
        ]);

    private Heat? Find(Operation operation, int n) => heats.FirstOrDefault(heat => heat.Operation == operation && heat.N == n);

    private double Time(Heat heat, string name) => heat.Operation.Family == Family.CholeskyUpdate && name is not (OurKernels.Title or PlainRead.Title)
        ? Find(Operation.Factor, heat.N)?[name] ?? double.NaN
        : heat[name];

    private double Library(Heat heat) => double.MinNumber(Time(heat, BlasLibrary.MklTitle), Time(heat, BlasLibrary.OpenBlasTitle));

    private Table Kernels(Family family, string caption, params Column<Heat>[] more) => Table.Of(
        $"{caption}. Times in microseconds, on one thread.",
        heats.Where(heat => heat.Operation.Family == family),
        [.. Times, new("Ours / faster library", heat => Ours(heat) / Library(heat), Ratio), .. more]);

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
            new("In reads of W's triangle", solve => solve.MicrosecondsPerIteration / Find(Operation.Product, solve.Problem.Dimension)?[PlainRead.Title], Ratio),
        ]);
}
