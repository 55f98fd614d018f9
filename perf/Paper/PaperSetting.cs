using System.Numerics.Tensors;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One reading of the paper's set-up.</summary>
/// <param name="LargestSlope">The objective is scaled down until no entry of its first gradient exceeds this.</param>
internal sealed record PaperSetting(PaperOptions Options, double LargestSlope = double.PositiveInfinity)
{
    /// <summary>
    /// The authors' program, NonOpt, scales the objective to this slope, and then shrinks the radius when the
    /// direction is within this multiple of it. The paper mentions neither.
    /// </summary>
    private const double AuthorsSlope = 100;

    private static readonly PaperSetting MinStep = new(new PaperOptions { MinStep = 1e-4 });

    // It samples early and often, so that even small problems have subproblems with work to save.
    private static readonly PaperSetting Eager = new(new PaperOptions { MinStep = 1e-3 });
    private static readonly PaperSetting Authors = new(new() { SamplingRule = PaperSamplingRule.Authors, StationarityRatio = AuthorsSlope }, AuthorsSlope);

    public static Menu<PaperSetting> All { get; } = new(
        "setting",
        [
            ("table1", new(new PaperOptions())),
            .. MinStep.WithLeads("min-step"),
            .. Eager.WithLeads("eager"),
            .. Authors.WithLeads("authors"),
            ("authors-rule-only", new(new PaperOptions { SamplingRule = PaperSamplingRule.Authors })),
        ]);

    /// <summary>The rule alone is left out: without the scaling its trial steps are too long, and it does little but sample.</summary>
    public static string[] Usual { get; } = ["table1", "min-step", "authors"];

    /// <returns>The result, its value in the problem's own units, and the method's counts.</returns>
    public (SolveResult Result, double Value, PaperCounts Counts) Solve(Problem problem, PaperVariant variant, SolverOptions limits, CancellationToken cancellation)
    {
        double[] x = problem.Start(), gradient = new double[x.Length];
        problem.Evaluate(x, gradient);
        double scale = Math.Min(1, LargestSlope / Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient)));

        using Solver solver = problem.CreateSolver(limits with { Paper = Options with { Variant = variant }, Target = scale * problem.SolvedValue });
        SolveResult result = solver.Minimize(new Scaled(problem, scale), x, cancellation);
        return (result, result.Value / scale, solver.PaperCounts);
    }

    /// <summary>This setting, and then with two habits of the authors' program that might explain the published savings.</summary>
    private (string, PaperSetting)[] WithLeads(string name) =>
    [
        (name, this),
        ($"{name}-lax", this with { Options = Options with { StopsAtDescent = true } }),
        ($"{name}-cold", this with { Options = Options with { StartsCold = true } }),
        ($"{name}-lax-cold", this with { Options = Options with { StopsAtDescent = true, StartsCold = true } }),
    ];

    private readonly struct Scaled(Problem problem, double scale) : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = problem.Evaluate(x, gradient);
            TensorPrimitives.Multiply(gradient, scale, gradient);
            return scale * value;
        }
    }
}
