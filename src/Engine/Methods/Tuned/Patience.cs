namespace GradientSampling;

/// <summary>The one measure of progress: a loop may go on while the value falls by something worthwhile, or what it is driving to zero halves.</summary>
internal struct Patience()
{
    private const int LeastWait = 20;
    private const int WaitPerColumn = 3;

    private double _milestone = double.PositiveInfinity;
    private double _gained;
    private long _waited;

    /// <summary>Notes an iteration.</summary>
    /// <param name="gain">By how much it lowered the value.</param>
    /// <param name="worthwhile">What the gains must add up to.</param>
    /// <param name="measure">What should tend to zero.</param>
    /// <param name="columns">How many gradients are at work. A halving takes about as many calls.</param>
    /// <returns>Whether to go on.</returns>
    public bool Allows(double gain, double worthwhile, double measure, int columns)
    {
        _gained += gain;
        if (_gained > worthwhile || measure < _milestone / 2)
            (_milestone, _gained, _waited) = (measure, 0, 0);
        return ++_waited <= LeastWait + ((long)WaitPerColumn * columns);
    }
}
