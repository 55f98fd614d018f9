namespace GradientSampling;

/// <summary>
/// What planes may cost. With many variables W is too dear to teach and to apply at each pivot, so planes work in a fixed
/// diagonal metric, few at a time, and only for as long as they are likely to beat BFGS.
/// </summary>
internal sealed class Economy(Bundle bundle, Budget budget)
{
    private const int MostPlanes = 100;
    private const int MostColumns = 80;
    private const int MostCalls = 600;

    // If no more columns than this have met by then, kinks are few and curvature is what matters.
    private const int FewColumns = 4;
    private const int TrialCalls = 12;

    private int _mostMet;

    public bool IsTight { get; private set; }

    public void Begin(bool isTight)
    {
        (IsTight, _mostMet) = (isTight, 0);
        (bundle.Limit, bundle.Subproblem.MostColumns) = isTight ? (MostPlanes, MostColumns) : (int.MaxValue, int.MaxValue);
    }

    /// <summary>Judges a solved subproblem.</summary>
    public bool Allows()
    {
        _mostMet = Math.Max(_mostMet, bundle.Subproblem.Support.Length);
        return !IsTight || (_mostMet <= MostColumns && budget.Gradients <= (_mostMet > FewColumns ? MostCalls : TrialCalls));
    }
}
