namespace GradientSampling;

/// <summary>What a solve takes over from the last one.</summary>
internal enum Start
{
    /// <summary>Nothing.</summary>
    Cold,

    /// <summary>The curvature, for an objective that has changed.</summary>
    Warm,

    /// <summary>The curvature, for what seems the same objective: the start has the value that the last solve returned.</summary>
    Continued,
}

/// <summary>An algorithm: one of the paper's, or the default.</summary>
internal abstract class Method(Certifier certifier, InverseHessian inverseHessian)
{
    /// <summary>Holds the proof after a solve that ends as <see cref="SolveStatus.Stationary"/>.</summary>
    public Certifier Certifier => certifier;

    public bool HasLimitedMemory => inverseHessian is LimitedInverseHessian;

    /// <summary>Minimizes from the iterate, which is usable.</summary>
    /// <returns>Why it ended, or null if the budget says why.</returns>
    public abstract SolveStatus? Solve(double tolerance, Start start);

    /// <summary>Ends the threads that W may have. A solve under way goes on without them.</summary>
    public void EndThreads() => (inverseHessian as IDisposable)?.Dispose();
}
