namespace GradientSampling;

/// <summary>The three algorithms that Curtis and Li (2022) compare.</summary>
public enum PaperVariant
{
    /// <summary>GS-exact: every subproblem is solved to optimality.</summary>
    Exact,

    /// <summary>GS-inexact: a subproblem stops at the paper's inexactness tests.</summary>
    Inexact,

    /// <summary>GS-inexact-agg: as <see cref="Inexact"/>, and after a null step one aggregate stands for the old gradients.</summary>
    Aggregated,
}

/// <summary>When the paper's algorithm samples, and which points it keeps.</summary>
public enum PaperSamplingRule
{
    /// <summary>As the paper states it: sample after a step below <see cref="PaperOptions.MinStep"/>, and otherwise drop all samples.</summary>
    Stated,

    /// <summary>
    /// After the authors' program: sample as soon as a step of 0.0001 on the gradient alone fails, add the
    /// earlier points within the radius, and sample again until a step of 1 or 0.01 lowers the value.
    /// </summary>
    Authors,
}

/// <summary>The parameters of Curtis and Li (2022). The defaults are their Table 1, whose symbols are given here.</summary>
public sealed record PaperOptions
{
    /// <summary>Which of the three algorithms to run.</summary>
    public PaperVariant Variant { get; init; } = PaperVariant.Aggregated;

    /// <summary>When to sample, and which points to keep.</summary>
    public PaperSamplingRule SamplingRule { get; init; }

    /// <summary>ε₀, the first sampling radius. Null takes max(0.01, 0.1 ‖∇f(x₀)‖∞).</summary>
    public double? InitialRadius { get; init; }

    /// <summary>ν: the radius shrinks once the direction and the combined gradient are shorter than ν times the radius.</summary>
    public double StationarityRatio { get; init; } = 1;

    /// <summary>ψ, the factor that shrinks the radius, in (0, 1).</summary>
    public double RadiusReduction { get; init; } = 0.1;

    /// <summary>p̄, the points that one round of sampling adds.</summary>
    public int SamplesPerRound { get; init; } = 100;

    /// <summary>p, the most sample points, above n. Null takes 10 n, or as many as fit in 512 MiB if those are fewer.</summary>
    public int? SampleLimit { get; init; }

    /// <summary>ξ: a step drops the samples only if the curvature along it is at least this.</summary>
    public double ResetCurvature { get; init; } = 1e-20;

    /// <summary>σ, the inexactness that the subproblem is allowed at each new radius.</summary>
    public double Inexactness { get; init; } = 10;

    /// <summary>ι, the factor that shrinks the inexactness after a null step, in (0, 1).</summary>
    public double InexactnessReduction { get; init; } = 0.5;

    /// <summary>ρ, the least share of the duality gap that an inexact solution must close, in (0, 1).</summary>
    public double MinGapShare { get; init; } = 0.01;

    /// <summary>κ, the least share of the exact rate of descent that an inexact direction must have, in (0, 1).</summary>
    public double MinDescentShare { get; init; } = 1e-4;

    /// <summary>The first step that the line search tries.</summary>
    public double InitialStep { get; init; } = 1;

    /// <summary>Lower α: the line search gives up for a null step below this.</summary>
    public double MinStep { get; init; } = 1e-20;

    /// <summary>Upper α, the longest step.</summary>
    public double MaxStep { get; init; } = 100;

    /// <summary>γ, where in its bracket the line search tries next, in (0, 1).</summary>
    public double BisectionWeight { get; init; } = 0.5;

    /// <summary>Lower η, the factor of the Armijo condition, in (0, 1).</summary>
    public double ArmijoFactor { get; init; } = 1e-10;

    /// <summary>Upper η, the factor of the weak Wolfe condition, between <see cref="ArmijoFactor"/> and 1.</summary>
    public double WolfeFactor { get; init; } = 0.9;

    /// <summary>H₀ is this multiple of the identity.</summary>
    public double InitialCurvature { get; init; } = 1;

    /// <summary>Lower φ: damping keeps s'v / s's at or above this, in (0, 1).</summary>
    public double MinCurvature { get; init; } = 1e-20;

    /// <summary>Upper φ: damping keeps v'v / s'v at or below this, above 1.</summary>
    public double MaxCurvature { get; init; } = 1e8;

    /// <summary>For measuring: an inexact solve stops at the first check that finds descent, whatever its gap.</summary>
    internal bool StopsAtDescent { get; init; }

    /// <summary>For measuring: every subproblem starts from one column, and not from the last weights.</summary>
    internal bool StartsCold { get; init; }

    internal void Validate(int dimension)
    {
        const string Positive = "positive and finite", Fraction = "in (0, 1)";
        static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;
        static bool IsFraction(double value) => value is > 0 and < 1;

        Require.That(Variant is >= PaperVariant.Exact and <= PaperVariant.Aggregated, Variant, "Exact, Inexact or Aggregated");
        Require.That(SamplingRule is PaperSamplingRule.Stated or PaperSamplingRule.Authors, SamplingRule, "Stated or Authors");
        Require.That(IsPositive(InitialRadius ?? 1), InitialRadius, Positive);
        Require.That(IsPositive(StationarityRatio), StationarityRatio, Positive);
        Require.That(IsFraction(RadiusReduction), RadiusReduction, Fraction);
        Require.That(SamplesPerRound >= 1, SamplesPerRound, "at least 1");
        Require.That(SampleLimit is null || SampleLimit > dimension, SampleLimit, "above the dimension, or null");
        Require.That(IsPositive(ResetCurvature), ResetCurvature, Positive);
        Require.That(IsPositive(Inexactness), Inexactness, Positive);
        Require.That(IsFraction(InexactnessReduction), InexactnessReduction, Fraction);
        Require.That(IsFraction(MinGapShare), MinGapShare, Fraction);
        Require.That(IsFraction(MinDescentShare), MinDescentShare, Fraction);
        Require.That(IsPositive(MinStep), MinStep, Positive);
        Require.That(IsPositive(MaxStep) && MaxStep >= MinStep, MaxStep, "finite and at least MinStep");
        Require.That(InitialStep >= MinStep && InitialStep <= MaxStep, InitialStep, "between MinStep and MaxStep");
        Require.That(IsFraction(BisectionWeight), BisectionWeight, Fraction);
        Require.That(IsFraction(ArmijoFactor), ArmijoFactor, Fraction);
        Require.That(WolfeFactor > ArmijoFactor && WolfeFactor < 1, WolfeFactor, "between ArmijoFactor and 1");
        Require.That(IsPositive(InitialCurvature), InitialCurvature, Positive);
        Require.That(IsFraction(MinCurvature), MinCurvature, Fraction);
        Require.That(MaxCurvature is > 1 and < double.PositiveInfinity, MaxCurvature, "finite and above 1");
    }
}
