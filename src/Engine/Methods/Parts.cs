namespace GradientSampling;

/// <summary>The parts that every method works with. Together with the method's own, they are the whole workspace.</summary>
internal sealed class Parts
{
    public Parts(Arena arena, int dimension, int? history, int sampleCapacity, int largestRound, IDenseAlgebra algebra, int threads, bool rescalesHistory = false)
    {
        Dimension = dimension;
        Algebra = algebra;
        Box = new(arena, dimension);
        Current = new(arena, dimension);
        Evaluator = new(arena, dimension, Budget, Box);
        InverseHessian = history is int pairs
            ? new LimitedInverseHessian(arena, dimension, pairs, rescalesHistory)
            : new DenseInverseHessian(arena, dimension, algebra, Budget, threads);
        Samples = new(arena, dimension, sampleCapacity, InverseHessian, algebra, Budget);
        Certifier = new(arena, dimension, Samples, Evaluator.Best, Box);
        LineSearch = new(arena, dimension, Evaluator, Budget, Box, Random);
        Sampler = new(arena, dimension, largestRound, Evaluator, Budget, Box, Random);
    }

    public int Dimension { get; }

    public IDenseAlgebra Algebra { get; }

    public Budget Budget { get; } = new();

    public RandomSource Random { get; } = new();

    public Box Box { get; }

    /// <summary>The iterate: the start of each line search and the centre of the sampling ball.</summary>
    public Point Current { get; }

    public Evaluator Evaluator { get; }

    public InverseHessian InverseHessian { get; }

    public SampleSet Samples { get; }

    public Certifier Certifier { get; }

    public LineSearch LineSearch { get; }

    public BallSampler Sampler { get; }
}
