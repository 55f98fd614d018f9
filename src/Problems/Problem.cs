namespace GradientSampling.Problems;

/// <summary>A test problem: an objective, where to start, and what counts as solving it.</summary>
/// <remarks>Evaluation allocates nothing and changes nothing, so threads may share a problem.</remarks>
public abstract class Problem : IObjective
{
    /// <summary>The relative gap that solves a problem whose exact minimum is known by construction.</summary>
    internal const double TightGap = 1e-5;

    private protected Problem(string name, int dimension, double bestKnown)
    {
        Name = name;
        Dimension = dimension;
        BestKnown = bestKnown;
    }

    /// <summary>The name in tables and on the command line.</summary>
    public string Name { get; }

    /// <summary>The number of variables.</summary>
    public int Dimension { get; }

    /// <summary>The least known value, or NaN if none is known at this size.</summary>
    public double BestKnown { get; }

    /// <summary>A value at or below this solves the problem. NaN if <see cref="BestKnown"/> is.</summary>
    public virtual double SolvedValue => BestKnown + SolvedGap * (1 + Math.Abs(BestKnown));

    /// <summary>The lower bounds, or null if the problem has no bounds.</summary>
    public double[]? Lower { get; internal init; }

    /// <summary>The upper bounds, or null if the problem has no bounds.</summary>
    public double[]? Upper { get; internal init; }

    /// <summary>Where <see cref="BestKnown"/> is attained, for the tests to check.</summary>
    internal double[]? Minimizer { get; init; }

    internal double SolvedGap { get; init; } = 1e-4;

    /// <summary>A fresh copy of the starting point.</summary>
    public abstract double[] Start();

    /// <inheritdoc/>
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    /// <inheritdoc/>
    public override string ToString() => Name;
}
