namespace GradientSampling;

/// <summary>Builds the default method from its parts.</summary>
internal static class TunedAssembly
{
    // A subproblem is solved until every plane promises this share of what the weighted ones do.
    private const double Exactness = 0.9;

    public static TunedMethod Build(
        Arena arena, int planes, int mostBounds, Ablation ablation, Point current, InverseHessian inverseHessian,
        Evaluator evaluator, Sizes sizes, Progress progress, IDenseAlgebra algebra, Budget budget, RandomSource random)
    {
        int dimension = current.X.Length;
        (Region region, NonlinearRows rows) = (evaluator.Region, evaluator.Rows);
        int rowPlanes = rows.Count == 0 ? 0 : planes + (2 * Bundle.SidesPerCall(dimension, rows.Count));
        double exactness = ablation.IsExact ? 1 : Exactness;

        Scales scales = new(arena, dimension, sizes);
        Curvature curvature = new(arena, dimension, inverseHessian, scales, sizes);
        StoppingTest stop = new(current, evaluator, scales, sizes, progress);
        Walls walls = new(arena, dimension, region.Box, region.Rows, scales.UnitBlock);
        SampleSet samples = new(arena, dimension, planes + rowPlanes + Bundle.Spares, inverseHessian, algebra, budget, walls, mostBounds + region.Rows.Capacity);
        Bundle bundle = new(arena, samples, planes, current, rows, walls);
        Stepper stepper = new(arena, current, bundle, walls, curvature, scales, evaluator, random);

        Steering steering = new(current, rows, bundle, scales, stop);
        Lesson lesson = new(arena, dimension, samples, curvature, rows);
        Correction correction = new(arena, current, rows, bundle, stepper, scales);
        Economy economy = new(bundle, budget, keepsAllPlanes: ablation.Planes is not null);
        PlaneDescent planeDescent = new(
            current, bundle, stepper, lesson, new(scales, curvature, bundle), economy, steering, correction, curvature, scales, rows, stop, progress, budget, exactness);
        QuasiNewton quasiNewton = new(arena, current, curvature, new(arena, current, region.Box, scales), scales, evaluator.Differences);
        Leaps leaps = new(arena, current, evaluator.Best);
        Convergence convergence = new(arena, current, curvature, stop, leaps, budget);
        BfgsDescent bfgs = new(arena, current, quasiNewton, new(arena, dimension, current, evaluator, budget), convergence, leaps, bundle, curvature, evaluator, scales, stop, progress, budget);
        Descent descent = new(arena, current, planeDescent, economy, bfgs, steering, bundle, curvature, evaluator, scales, sizes, stop, budget);

        Certifier certifier = new(arena, samples, evaluator);
        Round round = new(arena, dimension, Round.CapacityFor(dimension, dimension + 4L, planes), hasGradients: true);
        Ball ball = new(arena, current, stepper.Trial, bundle, round, evaluator, stop, budget);
        BallSampler sampler = new(round, stepper.Trial, evaluator, budget, random);
        SamplingMetric diagonal = new(arena, current, region.Box, scales);
        CertificateSearch search = new(arena, current, bundle, ball, stepper, sampler, diagonal, curvature, certifier, evaluator, scales, stop, progress, budget, ablation.IsExact);
        ValueChecks checks = new(arena, current, stepper.Trial, bundle, evaluator, scales, sizes, stop, progress, random);
        Restarts restarts = new(arena, current, evaluator, curvature, scales, sizes, stop, budget);
        SecondOpinion secondOpinion = new(arena, current, descent, restarts, checks, evaluator, scales, stop, budget);
        return new(descent, secondOpinion, search, checks, restarts, current, certifier, inverseHessian, evaluator, scales, stop, progress, budget);
    }
}
