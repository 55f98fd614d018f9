namespace GradientSampling;

/// <summary>The one measure of progress: a loop may go on while the value falls by something worthwhile, or what it drives to zero keeps falling.</summary>
/// <param name="fall">The share by which that must fall within each wait.</param>
internal struct Patience(double fall)
{
    private const int LeastWait = 20;

    // A halving takes about as many calls as there are gradients at work. This leaves room to spare.
    private const double WaitPerColumn = 4;

    private double _milestone = double.PositiveInfinity;
    private double _gained;
    private long _waited;

    /// <summary>Notes an iteration.</summary>
    /// <param name="gain">By how much it lowered the value.</param>
    /// <param name="worthwhile">What the gains must add up to.</param>
    /// <param name="measure">What should tend to zero.</param>
    /// <param name="columns">How many gradients are at work.</param>
    /// <returns>Whether to go on.</returns>
    public bool Allows(double gain, double worthwhile, double measure, int columns)
    {
        _gained += gain;
        if (_gained > worthwhile || measure < (1 - fall) * _milestone)
            (_milestone, _gained, _waited) = (measure, 0, 0);
        return ++_waited <= LeastWait + (WaitPerColumn * fall * columns);
    }
}
