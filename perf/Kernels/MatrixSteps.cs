using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>What BFGS asks of a full W in each iteration, one product and one update, beside plain reads of as many bytes.</summary>
internal sealed class MatrixSteps : IJob, IDisposable
{
    public const string Dense = "Dense gradient", Sparse = "Two nonzeros", Threaded = "Dense, two threads", ThreadedRead = "Plain read, two threads";

    // One call spans a whole batch, so that it pays for exactly one fold.
    private const int StepsPerCall = Symmetric.FoldedPairs;

    private readonly Operands _operands;
    private readonly SymmetricMatrix _alone, _helped;
    private readonly Crew _readers = new(2);
    private readonly double[] _sparse;

    public MatrixSteps(Operands operands)
    {
        _operands = operands;
        (_alone, _helped) = (Full(threads: 1), Full(threads: 2));
        _sparse = new double[operands.N];
        _sparse[operands.N / 3] = _sparse[2 * operands.N / 3] = 1;
    }

    public static string[] Names => [Dense, Sparse, Threaded, PlainRead.Title, ThreadedRead];

    /// <summary>Adds one round's microseconds per step to the least ones so far.</summary>
    public void Time(LeastTimes times)
    {
        List<Trial> trials =
        [
            Repeated(Dense, () => Step(_alone, _operands.X)),
            Repeated(Sparse, () => Step(_alone, _sparse)),
            Repeated(Threaded, () => Step(_helped, _operands.X)),
            Repeated(ThreadedRead, () => _readers.Run(this, _readers.Size)),
            .. Enum.GetValues<ReadOrder>().Select(order => Repeated(PlainRead.Title, () => PlainRead.Sum(_operands.W, isTriangle: true, order))),
        ];
        foreach ((Trial trial, double microseconds) in trials.Zip(TrialBenchmark.Time(trials, isLong: false)))
            times.Record(trial.Name, microseconds / StepsPerCall);
    }

    /// <summary>Reads a share of half of W's rows, which are as many bytes as its triangle.</summary>
    public void Run(int part)
    {
        int rows = _operands.N / 2 / _readers.Size;
        PlainRead.Sum(_operands.W.Slice(part * rows, 0, rows, _operands.N), isTriangle: false, ReadOrder.Quarters);
    }

    public void Dispose()
    {
        _alone.Dispose();
        _helped.Dispose();
        _readers.Dispose();
    }

    private static Trial Repeated(string name, Action step) => new(name, () =>
    {
        for (int i = 0; i < StepsPerCall; i++)
            step();
    });

    /// <summary>A matrix that has had more updates than it can keep in a list.</summary>
    private SymmetricMatrix Full(int threads)
    {
        SymmetricMatrix matrix = SymmetricMatrix.Create(new(), _operands.N, new ManagedAlgebra(), static () => false, threads);
        matrix.Reset(_operands.X);
        for (int i = 0; i <= _operands.N / 4; i++)
            Update(matrix);
        return matrix;
    }

    private void Step(SymmetricMatrix matrix, ReadOnlySpan<double> gradient)
    {
        matrix.Multiply(gradient, _operands.Y);
        Update(matrix);
    }

    private void Update(SymmetricMatrix matrix) => matrix.Add(_operands.S.GetRowSpan(0), _operands.U.GetRowSpan(0));
}
