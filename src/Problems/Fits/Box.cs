namespace GradientSampling.Problems;

/// <summary>Where a variable's minimizer lies between its bounds.</summary>
internal enum Place
{
    Free,
    Inside,
    AtLower,
    AtUpper,
    AtOnlyLower,
    AtOnlyUpper,
    Fixed,
}

/// <summary>Bounds, and the slope of the objective that each variable's bound holds back at the minimizer.</summary>
internal sealed record Box(double[] Lower, double[] Upper, double[] Slopes)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Puts bounds around a minimizer. The places repeat along the variables.</summary>
    public static Box Around(double[] minimizer, SplitMix random, params Place[] places)
    {
        var box = new Box(new double[minimizer.Length], new double[minimizer.Length], new double[minimizer.Length]);
        for (int j = 0; j < minimizer.Length; j++)
        {
            double room = random.Uniform(0.5, 3), slope = random.Uniform(0.05, 0.5);
            (double below, double above, box.Slopes[j]) = places[j % places.Length] switch
            {
                Place.Inside => (room, 3.5 - room, 0),
                Place.AtLower => (0, room, slope),
                Place.AtUpper => (room, 0, -slope),
                Place.AtOnlyLower => (0, Infinity, slope),
                Place.AtOnlyUpper => (Infinity, 0, -slope),
                Place.Fixed => (0, 0, slope),
                _ => (Infinity, Infinity, 0.0),
            };
            (box.Lower[j], box.Upper[j]) = (minimizer[j] - below, minimizer[j] + above);
        }

        return box;
    }
}
