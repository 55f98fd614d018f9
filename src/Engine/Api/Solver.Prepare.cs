namespace GradientSampling;

public sealed partial class Solver
{
    /// <summary>
    /// Makes the next solve as quick as later ones: maps every page of the workspace, and rehearses until the runtime has
    /// compiled and optimized the solver. That takes about a second the first time. Call it once the constraints are set.
    /// </summary>
    /// <param name="typicalSolve">Runs a solve like those to come, so that their objective is compiled too. It is called many times.</param>
    /// <remarks>What the solver has learned for a warm start is forgotten.</remarks>
    public void Prepare(Action? typicalSolve = null)
    {
        using (Lease lease = new(this))
            lease.Engine.Arena.TouchPages();

        Rehearsal.Run(_shape, _options, typicalSolve);
        using (Lease lease = new(this))
            lease.Engine.ForgetCurvature();
    }
}
