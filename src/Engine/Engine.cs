namespace GradientSampling;

/// <summary>Runs one solve: finds a usable start, hands it to the method, and sums up.</summary>
internal sealed class Engine(Arena arena, Method method, Point start, Evaluator evaluator, Sizes sizes, Progress progress, Budget budget, RandomSource random)
{
    // In sizes of each variable: how far the start is moved to find a gradient, or one that differences can find.
    private const double Nudge = 1e-8;
    private const double NudgeForDifferences = 1e-3;

    private readonly Block<double> _strides = arena.Block(start.X.Length);
    private bool _hasCurvature;

    public Arena Arena => arena;

    public Method Method => method;

    public Evaluator Evaluator => evaluator;

    public Sizes Sizes => sizes;

    public Progress Progress => progress;

    public Budget Budget => budget;

    public Violations Violations { get; } = new(arena, evaluator.Region.Rows, evaluator.Rows);

    public bool WarmStart { get; set; }

    /// <summary>Takes over all that the user has set on an engine of another shape, as far as it fits.</summary>
    public void Inherit(Engine old)
    {
        (WarmStart, progress.Observer) = (old.WarmStart, old.Progress.Observer);
        (Box box, LinearRows linear, NonlinearRows nonlinear) = (old.Evaluator.Region.Box, old.Evaluator.Region.Rows, old.Evaluator.Rows);
        if (box.IsBounded)
            evaluator.Region.Box.Set(box.Lower, box.Upper);
        if (old.Sizes.AreStated)
            sizes.State(old.Sizes.Typical);
        for (int row = 0; row < linear.Count; row++)
            evaluator.Region.Rows.Add(linear[row], linear.Lower[row], linear.Upper[row]);
        if (nonlinear.Count == evaluator.Rows.Count && nonlinear.Function is { } function)
            evaluator.Rows.Set(function, nonlinear.HasJacobian, nonlinear.Lower, nonlinear.Upper);
        ForgetOutcome();
    }

    /// <summary>Clears what the last solve left for the user to read.</summary>
    public void ForgetOutcome()
    {
        method.Certifier.Clear();
        evaluator.Best.Gradient.Fill(double.NaN);
        Violations.Clear();
    }

    public void ForgetCurvature() => _hasCurvature = false;

    /// <summary>Minimizes from x and leaves the best point there, even if the objective or the observer throws.</summary>
    public SolveResult Run<TObjective>(TObjective objective, bool hasGradient, Span<double> x, SolverOptions options, CancellationToken cancellation)
        where TObjective : IObjective, allows ref struct
    {
        evaluator.Oracle.Attach(ref objective, hasGradient);
        try
        {
            return Run(x, options, cancellation);
        }
        catch
        {
            ForgetOutcome();
            throw;
        }
        finally
        {
            evaluator.Oracle.Detach();
            if (evaluator.Incumbent.Version > 0)
                evaluator.Best.X.CopyTo(x);
        }
    }

    private SolveResult Run(ReadOnlySpan<double> x, SolverOptions options, CancellationToken cancellation)
    {
        double lastValue = evaluator.Best.Value;
        budget.Begin(options, x.Length, callsPerGradient: evaluator.Oracle.HasGradient ? 1 : x.Length + 2L, cancellation);
        random.Seed(options.Seed);
        evaluator.Begin(options);
        progress.Begin(x);
        ForgetOutcome();
        if (FindStart(x) is { } refusal)
            return Summarize(refusal);

        Start warmth = !(WarmStart && _hasCurvature) ? Start.Cold : start.Value == lastValue ? Start.Continued : Start.Warm;
        _hasCurvature = true;
        budget.AllowsIteration();
        return Summarize(method.Solve(options.Tolerance, warmth) ?? budget.Verdict.GetValueOrDefault());
    }

    /// <returns>A status if the solve ends at its start.</returns>
    private SolveStatus? FindStart(ReadOnlySpan<double> x)
    {
        x.CopyTo(start.X);
        bool isMovedOntoRows = !evaluator.Region.Rows.Hold(x);
        if (!evaluator.Region.TryAdmit(start.X, out _))
        {
            evaluator.Region.BreakLeast(start.X);
            if (!evaluator.Region.Rows.Hold(start.X))
            {
                evaluator.KeepUnevaluated(start);
                return SolveStatus.Infeasible;
            }
        }

        sizes.Begin(start.X);
        evaluator.Evaluate(start);

        // The edge of the rows is often the edge of the domain too.
        if ((!start.IsUsable || start.IsBlurred) && (double.IsFinite(start.Value) || isMovedOntoRows) && budget.AllowsIteration())
        {
            for (int i = 0; i < x.Length; i++)
                _strides.Span[i] = sizes.Stride(i, start.X[i], start.IsBlurred ? evaluator.Differences.Steepness[i] : 0, Math.Abs(start.Value));
            evaluator.Perturb(start, start.IsBlurred || !double.IsFinite(start.Value) ? NudgeForDifferences : Nudge, _strides.Span);
        }

        return budget.Verdict ?? (start.IsUsable ? null : SolveStatus.NonFiniteStart);
    }

    private SolveResult Summarize(SolveStatus status)
    {
        Certifier certifier = method.Certifier;
        if (!evaluator.Best.IsUsable)
            evaluator.Best.Gradient.Fill(double.NaN);
        if (status == SolveStatus.Stationary)
            (progress.Stationarity, progress.Radius) = (certifier.Stationarity, certifier.Radius);
        else
            certifier.Withdraw();

        SolveResult result = progress.Measure();
        Violations.Measure(evaluator.Best);
        double linear = Vectors.MaxMagnitude(Violations.Linear);
        return result with
        {
            Status = status,
            Success = status is SolveStatus.Stationary or SolveStatus.TargetReached or SolveStatus.ConvergedToPrecision,
            HadLimitedMemory = method.HasLimitedMemory,
            Violation = budget.Evaluations == 0 ? linear : Math.Max(linear, result.Violation),
        };
    }
}
