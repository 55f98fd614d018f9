using System.CommandLine;
using GradientSampling.Perf;

RootCommand root = new("Solves test problems, runs experiments and measures GradientSampling.")
{
    SolveCommand.Create(),
    SuiteCommand.Create(),
    PaperCommand.Create(),
    KernelsCommand.Create(),
    LatencyCommand.Create(),
};

return root.Parse(args).Invoke();
