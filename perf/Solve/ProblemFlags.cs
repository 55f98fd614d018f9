using System.CommandLine;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The options that pick one problem.</summary>
internal sealed class ProblemFlags
{
    private const string RandomFamily = "Random";
    private const int DefaultSize = ScalableProblems.StandardDimension;

    private readonly Option<string> _name = Flags.Name(
        "--problem", "The random family, a scalable problem such as MaxQ, a small one such as Lasso, a fit such as Minimax_60, or a constrained one such as HS71. An unknown name lists them all.", RandomFamily);
    private readonly Option<int?> _size = Flags.Size($"The number of variables. [default: {DefaultSize}, or a small problem's own]");
    private readonly Option<int?> _pieces = Flags.Whole("--pieces", "The random family's affine pieces. [default: half the size]", 1);
    private readonly Option<int?> _active = Flags.Whole("--active", "The random family's pieces that tie at the minimum. [default: half the pieces]", 1);
    private readonly Option<ulong?> _member = Flags.Whole("--problem-seed", "Picks the member of the random family. [default: 1]", 0UL);
    private readonly Option<bool> _bounded = Flags.Switch("--bounded", "Take the bounded version of one of the first ten scalable problems.");

    public ProblemFlags(Command command)
    {
        foreach (Option option in (Option[])[_name, _size, _pieces, _active, _member, _bounded])
            command.Add(option);
    }

    public Problem Create(ParseResult arguments)
    {
        int? size = arguments.GetValue(_size);
        int n = size ?? DefaultSize;
        Menu<Func<Problem>> menu = arguments.GetValue(_bounded) ? new("bounded problem", ProblemSet.Bounded.Members(n)) : new("problem", Catalog(arguments, n));
        (string name, Func<Problem> create) = menu.Find(arguments.GetRequiredValue(_name));
        if (name != RandomFamily && Array.Find<Option>([_pieces, _active, _member], option => arguments.GetResult(option) is not null) is { } stray)
            throw new ArgumentException($"{stray.Name} belongs to the problem {RandomFamily}, not to {name}.");

        Problem problem = create();
        if (size is not null && size != problem.Dimension)
            throw new ArgumentException($"--size is {size}; {name} has exactly {problem.Dimension} variables.");
        return problem;
    }

    private IEnumerable<(string, Func<Problem>)> Catalog(ParseResult arguments, int n)
    {
        int pieces = arguments.GetValue(_pieces) ?? Math.Max(1, n / 2), active = arguments.GetValue(_active) ?? Math.Max(1, pieces / 2);
        return
        [
            (RandomFamily, () => new RandomProblem(n, pieces, active, arguments.GetValue(_member) ?? 1)),
            .. new[] { ProblemSet.Standard, ProblemSet.Small, ProblemSet.SmallBounded, ProblemSet.Fits, ProblemSet.Constrained }.SelectMany(set => set.Members(n)),
            ("MinimaxFit", () => FitProblems.Minimax(n)),
            ("RawMinimaxFit", () => FitProblems.Minimax(n, isRaw: true)),
        ];
    }
}
