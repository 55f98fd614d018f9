using GradientSampling.Kernels;

namespace GradientSampling.Tests;

/// <summary>Builds the engine's internal parts outside a solver.</summary>
internal sealed class Rig
{
    private readonly Arena _arena = new();
    private readonly ManagedAlgebra _algebra = new();
    private readonly int _dimension;

    public Rig(int dimension, SolverOptions? options = null)
    {
        _dimension = dimension;
        Restart(options);
    }

    public Budget Budget { get; } = new();

    public static double[] Apply(Metric metric, double[] vector)
    {
        double[] image = new double[vector.Length];
        metric.Apply(vector, image);
        return image;
    }

    /// <summary>A step, and a change of gradient with positive curvature along it.</summary>
    public static (double[] S, double[] V) Pair(Random random, int dimension)
    {
        double[] s = random.Vector(dimension);
        return (s, [.. s.Select(entry => entry * random.Between(0.2, 5))]);
    }

    public void Restart(SolverOptions? options = null) => Budget.Begin(options ?? SolverOptions.Default, _dimension, 1, default);

    public InverseHessian Identity(string form = "Dense", int history = 3)
    {
        InverseHessian w = form switch
        {
            "Limited" => new LimitedInverseHessian(_arena, _dimension, history),
            "Factored" => new FactoredInverseHessian(_arena, _dimension),
            _ => new DenseInverseHessian(_arena, _dimension, _algebra, Budget),
        };
        w.Reset(1);
        return w;
    }

    public InverseHessian Learned(Random random)
    {
        InverseHessian w = Identity();
        for (int update = 0; update < 3; update++)
        {
            (double[] s, double[] v) = Pair(random, _dimension);
            w.Update(s, v);
        }

        return w;
    }

    public SampleSet Samples(Metric metric, int capacity, Walls? walls = null, int mostWalls = 0) =>
        new(_arena, _dimension, capacity, metric, _algebra, Budget, walls, mostWalls);

    public Walls Walls(Limits limits)
    {
        Box box = new(_arena, _dimension);
        if (limits.Lower[.._dimension].Concat(limits.Upper[.._dimension]).Any(double.IsFinite))
            box.Set(limits.Lower.AsSpan(0, _dimension), limits.Upper.AsSpan(0, _dimension));
        LinearRows rows = new(_arena, _dimension, limits.Count - _dimension);
        for (int k = _dimension; k < limits.Count; k++)
            rows.Add(limits.Normals[k], limits.Lower[k], limits.Upper[k]);

        Block<double> units = _arena.Block(_dimension);
        units.Span.Fill(1);
        Walls walls = new(_arena, _dimension, box, rows, units);
        walls.MoveTo(limits.Centre, withBounds: true);
        return walls;
    }

    public Aggregation Aggregation(Metric metric, SampleSet samples, int samplesPerRound) => new(_arena, _dimension, samplesPerRound, samples, metric, _algebra, Budget);

    public Subproblem Subproblem(Metric metric, double[][] columns, int spare = 0)
    {
        Subproblem subproblem = Samples(metric, columns.Length + spare).Subproblem;
        foreach (double[] column in columns)
            subproblem.Add(column);
        return subproblem;
    }
}
