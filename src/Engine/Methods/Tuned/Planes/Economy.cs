namespace GradientSampling;

/// <summary>
/// What planes may cost. With many variables W is too dear to teach and to apply at each pivot, so planes work in a fixed
/// diagonal metric, few at a time, and only for as long as they are likely to beat BFGS.
/// </summary>
internal sealed class Economy(Bundle bundle, Budget budget, bool keepsAllPlanes)
{
    private const int MostPlanes = 100;
    private const int MostColumns = 80;
    private const int MostCalls = 600;

    // If no more columns than this have met by then, kinks are few and curvature is what matters.
    private const int FewColumns = 4;
    private const int TrialCalls = 12;

    private const int SparePlanes = 20;
    private const double TailShare = 0.1;
    private const double VertexShare = 0.75;

    private int _mostMet;

    public bool IsTight { get; private set; }

    /// <summary>Whether fewer columns have met than half the variables, so that curvature matters more than kinks.</summary>
    public bool HasMetFewKinks => 2 * _mostMet < bundle.Subproblem.Image.Length;

    public void Begin(bool isTight)
    {
        (IsTight, _mostMet) = (isTight, 0);
        (bundle.Limit, bundle.Subproblem.MostColumns) = (isTight && !keepsAllPlanes ? MostPlanes : int.MaxValue, isTight ? MostColumns : int.MaxValue);
    }

    /// <summary>Judges a solved subproblem, and keeps as many planes as may be of use.</summary>
    /// <param name="worthwhile">The least gain that matters.</param>
    public bool Allows(double worthwhile)
    {
        Subproblem solved = bundle.Subproblem;
        _mostMet = Math.Max(_mostMet, solved.Support.Length);
        if (!IsTight)
        {
            bundle.Limit = keepsAllPlanes ? int.MaxValue : SparePlanes + (2 * _mostMet);

            // If the value is found and the kinks that have met make no vertex, the rest of the way is curved. BFGS takes it in as many calls and less time.
            return solved.Gain > TailShare * worthwhile || _mostMet >= VertexShare * solved.Image.Length || solved.Image.Length < SparePlanes;
        }

        return _mostMet <= MostColumns && budget.Gradients <= (_mostMet > FewColumns ? MostCalls : TrialCalls);
    }
}
