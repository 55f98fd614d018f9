namespace GradientSampling;

/// <summary>
/// Along a steep, curved kink, steps that lower the value are tiny, and BFGS crawls. When its trail has long been
/// straight, this extends it by one step that may raise the value. Coming back down to the kink is quick.
/// </summary>
internal sealed class Leaps(Arena arena, Point current, Point best) : StepRule
{
    // A leap gives up W, which costs too much to learn again in more variables.
    private const int LargestDimension = 100;
    private const int LeastWindows = 3;
    private const double Straightness = 0.95;
    private const double Steadiness = 0.6;

    // In lengths of the trail. Below 1, leaps have failed too often to be tried again.
    private const double FirstFactor = 4;
    private const double LargestFactor = 1e4;
    private const double Growth = 2;

    private readonly Block<double> _trailStart = arena.Block(current.X.Length);
    private double _factor;
    private double _trailLength;
    private double _valueToBeat;
    private int _windows;

    public void Begin() => (_factor, _valueToBeat) = (current.X.Length <= LargestDimension ? FirstFactor : 0, double.NaN);

    public void StartTrail()
    {
        current.X.CopyTo(_trailStart.Span);
        (_trailLength, _windows) = (0, 0);
    }

    /// <summary>Notes how far a window of iterations moved the iterate. A leap has one window to pay off, and the next one's length depends on that.</summary>
    public Pace Extend(double move)
    {
        if (!double.IsNaN(_valueToBeat))
        {
            bool hasPaid = current.Value < _valueToBeat;
            (_factor, _valueToBeat) = (hasPaid ? Math.Min(Growth * _factor, LargestFactor) : _factor / (Growth * Growth), double.NaN);
            StartTrail();
            return hasPaid ? Pace.Moving : Pace.Astray;
        }

        _trailLength += move;
        bool isSteady = move * ++_windows > Steadiness * _trailLength;
        if (!isSteady || Vectors.Distance(_trailStart.Span, current.X) < Straightness * _trailLength)
            StartTrail();
        return _windows >= LeastWindows && _factor >= 1 ? Pace.Crawling : Pace.Moving;
    }

    public void FindDirection(Span<double> direction)
    {
        _valueToBeat = best.Value;
        Vectors.AddScaled(current.X, -1, _trailStart.Span, direction);
        Vectors.Scale(_factor, direction, direction);
    }

    public override double Propose(in Bracket bracket) => bracket.Trials == 0 ? 1 : 0;

    public override bool Decreases(in Trial origin, in Trial trial) => true;

    public override bool Flattens(in Trial origin, in Trial trial) => true;

    public override double PerturbationRadius(double step) => 0;
}
