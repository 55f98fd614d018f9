using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>The verb that times each kernel beside its rivals, and whole solves on each back end.</summary>
internal sealed class KernelsCommand
{
    private const int LargestSize = 8000, QuickSize = 100, SolveSize = 1000, CholeskySize = 200;
    private const int Rounds = 5;
    private const string Steps = "steps", Solves = "solves";

    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(2);
    private static readonly int[] Sizes = [32, 100, SolveSize, 4000];

    private static readonly Menu<string> Parts = new("kernel", [.. Operation.All.Select(operation => operation.Key).Concat([Steps, Solves]).Select(key => (key, key))]);

    private readonly Command _command = new(
        "kernels", "Times the kernels beside scalar loops, TensorPrimitives, MKL, OpenBLAS and a plain read, and whole solves on each back end. It takes a few minutes.");
    private readonly Option<string[]> _filter = Flags.Names("--filter", $"What to time: {Parts}. [default: all]");
    private readonly Option<int?> _size = Flags.Number<int>(
        "--size", $"One size only. [default: {string.Join(", ", Sizes)}; quick: {QuickSize}]", n => n is >= 2 and <= LargestSize, $"from 2 to {LargestSize}", "-n");
    private readonly ReportFlags _report;

    private KernelsCommand()
    {
        _command.Add(_filter);
        _command.Add(_size);
        _report = new(_command);
        _command.Runs(Run);
    }

    public static Command Create() => new KernelsCommand()._command;

    private static List<Heat> Plan(HashSet<string> keys, int? size)
    {
        HashSet<Operation> parts = [.. Operation.All.Where(operation => keys.Contains(operation.Key))];

        // Some ratios need another operation's times.
        if (parts.Any(part => part.Family == Family.CholeskyUpdate))
            parts.Add(Operation.Factor);
        if (keys.Contains(Solves))
            parts.Add(Operation.Product);

        IEnumerable<int> SizesOf(Operation operation) => size is int only ? [only]
            : operation.Family == Family.CholeskyUpdate || operation == Operation.Factor ? Sizes.Append(CholeskySize).Order() : Sizes;
        return [.. Operation.All.Where(parts.Contains).SelectMany(operation => SizesOf(operation).Select(n => new Heat(operation, n)))];
    }

    /// <summary>Rounds lie far apart, so that a busy spell of the machine cannot spoil all of a contender's times.</summary>
    private static void Measure(List<Heat> heats, Contender[] contenders, int rounds, TextWriter progress, CancellationToken cancellation)
    {
        Operation[] operations = [.. heats.Select(heat => heat.Operation).Distinct()];
        foreach (Operation operation in operations.Where(operation => operation.Family != Family.CholeskyUpdate))
            operation.RequireAgreement(contenders);
        WarmUp(operations, contenders);

        Dictionary<int, Operands> operands = heats.Select(heat => heat.N).Distinct().ToDictionary(n => n, n => new Operands(n));
        for (int round = 1; round <= rounds; round++)
        {
            foreach (Heat heat in heats)
            {
                cancellation.ThrowIfCancellationRequested();
                progress.WriteLine($"Round {round} of {rounds}: {heat.Operation.Title}, n = {heat.N}");
                List<Trial> trials = heat.Prepare(operands[heat.N], contenders);
                foreach ((Trial trial, double microseconds) in trials.Zip(TrialBenchmark.Time(trials, heat.IsLong)))
                    heat.Times.Record(trial.Name, microseconds);
                if (round == rounds)
                    heat.Allocated = TrialBenchmark.Allocation(trials.First(trial => trial.Name == OurKernels.Title), heat.IsLong);
            }
        }
    }

    private static Dictionary<int, LeastTimes> MeasureSteps(int[] sizes, int rounds, TextWriter progress, CancellationToken cancellation)
    {
        Dictionary<int, LeastTimes> times = sizes.ToDictionary(n => n, _ => new LeastTimes());
        for (int round = 1; round <= rounds; round++)
        {
            foreach (int n in sizes)
            {
                cancellation.ThrowIfCancellationRequested();
                progress.WriteLine($"Round {round} of {rounds}: steps of BFGS, n = {n}");
                using MatrixSteps steps = new(new(n));
                steps.Time(times[n]);
            }
        }

        return times;
    }

    /// <summary>The runtime optimizes the rivals' managed code only once it has seen them run for a while, with nothing else to compile.</summary>
    private static void WarmUp(Operation[] operations, Contender[] contenders)
    {
        Operands operands = new(Sizes[1]);
        Trial[] trials = [.. operations.SelectMany(operation => new Heat(operation, operands.N).Prepare(operands, contenders))];
        for (Stopwatch watch = Stopwatch.StartNew(); watch.Elapsed < WarmUpTime;)
            Array.ForEach(trials, trial => trial.Call());
    }

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        bool quick = _report.IsQuick(arguments);
        int? size = arguments.GetValue(_size) ?? (quick ? QuickSize : null);
        HashSet<string> parts = [.. Parts.FindOrAll(arguments.GetValue(_filter)).Select(part => part.Value)];
        _report.CheckFiles(arguments);

        BlasLibrary? openBlas = BlasLibrary.LoadOpenBlas(out string openBlasNote), mkl = BlasLibrary.LoadMkl(out string mklNote);
        Contender[] contenders = [.. new Contender?[] { new OurKernels(), new ScalarLoops(), new TensorCalls(), mkl, openBlas }.OfType<Contender>()];
        string setting = $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.ProcessArchitecture} with {Simd.Path}. {mklNote} {openBlasNote}";
        arguments.Progress().WriteLine(setting);

        List<Heat> heats = Plan(parts, size);
        int rounds = quick ? 1 : Rounds;
        Measure(heats, contenders, rounds, arguments.Progress(), cancellation);
        Dictionary<int, LeastTimes> steps = parts.Contains(Steps) ? MeasureSteps(size is int only ? [only] : Sizes, rounds, arguments.Progress(), cancellation) : [];

        List<WholeSolve> solves = [];
        if (parts.Contains(Solves))
        {
            arguments.Progress().WriteLine("Whole solves");
            solves.AddRange(WholeSolve.Run(size ?? SolveSize, mkl is null ? [Backend.Managed] : [Backend.Managed, Backend.Mkl], quick ? 2 : 5, cancellation));
        }

        _report.Publish(arguments, new KernelsReport(heats, [.. contenders.Select(contender => contender.Name)]).Build(steps, solves, setting));
    }
}
