namespace GradientSampling;

/// <summary>
/// One set of one-sided differences that stay in the box, for the objective and the rows that lack gradients.
/// A last point, all steps back at once, shows whether they came from one smooth piece.
/// </summary>
internal sealed class Stencil(Arena arena, int dimension, Oracle oracle, Readings readings, Box box, NonlinearRows rows)
{
    private const int MaxTurns = 4;
    private const double Shortening = 1e3;

    private readonly Block<double> _back = arena.Block(dimension);
    private readonly Block<double> _scratch = arena.Block(dimension);
    private readonly Block<double> _surprises = arena.Block(rows.Count + 1);
    private readonly Block<double> _changes = arena.Block(rows.Count + 1);

    /// <summary>A step that changes the objective by more than this has met a cliff or a far steeper piece, and is taken the other way.</summary>
    public double LargestChange { get; set; }

    /// <summary>The first function without a gradient. The objective is -1, and the rows follow.</summary>
    public int First => oracle.HasGradient ? 0 : -1;

    public int End => rows.HasJacobian ? 0 : rows.Count;

    public static Span<double> GradientOf(Point point, int function) => function < 0 ? point.Gradient : point.RowGradient(function);

    public static double ValueOf(Point point, int function) => function < 0 ? point.Value : point.Rows[function];

    /// <summary>By how much the gradient missed the last point's value. NaN if that lay outside the domain.</summary>
    public double Surprise(int function) => _surprises.Span[function + 1];

    /// <summary>The norm of the changes of value that the steps made.</summary>
    public double Change(int function) => _changes.Span[function + 1];

    /// <summary>Steps along the axes, by about the given lengths. They are replaced by the signed steps taken.</summary>
    public void AlongAxes(Point point, Span<double> steps)
    {
        ReadOnlySpan<double> x = point.X;
        for (int i = 0; i < x.Length; i++)
        {
            double step = box.Inward(i, x[i], Math.Max(Math.Abs(steps[i]), Rounding.Noise(x[i])), 1);
            steps[i] = box.Clamp(i, x[i] + step) - x[i];
        }

        Vectors.AddScaled(x, -1, steps, _back.Span);
        box.Clamp(_back.Span);
        for (int next = 0, first = 0; next <= x.Length; first = next)
        {
            for (readings.Round.Clear(); next <= x.Length && !readings.Round.IsFull; next++)
                PlaceOnAxis(x, next, steps);
            if (!Read(point, first))
                TurnBack(point, first, next, steps);
        }

        for (int function = First; function < End; function++)
        {
            Span<double> gradient = GradientOf(point, function);
            _changes.Span[function + 1] = Vectors.Norm(gradient);
            for (int i = 0; i < x.Length; i++)
                gradient[i] = steps[i] == 0 ? 0 : gradient[i] / steps[i];
            Judge(point, function);
        }
    }

    /// <summary>
    /// Steps along the basis that W makes orthonormal. Along the axes, the slope of a narrow valley is a small
    /// difference of large entries, and drowns in their errors; here it is measured by itself.
    /// </summary>
    /// <returns>False if a step met a bound or left the domain.</returns>
    public bool TryAlongBasis(Point point, FactoredInverseHessian basis, double step)
    {
        readings.Round.Clear();
        for (int j = 0; j <= dimension; j++)
        {
            Span<double> probe = readings.Round.Add();
            probe.Fill(j < dimension ? 0 : -step);
            if (j < dimension)
                probe[j] = step;
            basis.FromBasis(probe);
            Vectors.AddScaled(point.X, 1, probe, probe);
            if (box.Clamp(probe) || !Vectors.AllFinite(probe))
                return false;
        }

        readings.Round[dimension].CopyTo(_back.Span);
        if (!Read(point, 0))
            return false;

        for (int function = First; function < End; function++)
        {
            Span<double> gradient = GradientOf(point, function);
            _changes.Span[function + 1] = Vectors.Norm(gradient);
            Vectors.Scale(1 / step, gradient, _scratch.Span);
            basis.GradientOf(_scratch.Span, gradient);
            Judge(point, function);
        }

        return true;
    }

    private void PlaceOnAxis(ReadOnlySpan<double> x, int index, ReadOnlySpan<double> steps)
    {
        Span<double> probe = readings.Round.Add();
        (index < x.Length ? x : _back.Span).CopyTo(probe);
        if (index < x.Length)
            probe[index] = box.Clamp(index, x[index] + steps[index]);
    }

    /// <summary>Puts the changes of value over the round where the gradients' entries belong, from <paramref name="first"/> on.</summary>
    /// <returns>Whether none left the domain or was too large.</returns>
    private bool Read(Point point, int first)
    {
        bool areSound = true;
        readings.Begin();
        for (int k = 0; k < readings.Round.Count; k++)
        {
            Point probe = readings.Take(k, wantsValue: First < 0, wantsRows: End > 0);
            for (int function = First; function < End; function++)
            {
                double change = ValueOf(probe, function) - ValueOf(point, function);
                (first + k < dimension ? ref GradientOf(point, function)[first + k] : ref _surprises.Span[function + 1]) = change;
                areSound &= IsSound(function, change) || first + k == dimension;
            }
        }

        return areSound;
    }

    /// <summary>Repeats the steps that were not sound: on the other side, and then ever shorter.</summary>
    private void TurnBack(Point point, int first, int end, Span<double> steps)
    {
        for (int i = first; i < Math.Min(end, dimension); i++)
        {
            bool isSound = true;
            for (int function = First; function < End; function++)
                isSound &= IsSound(function, GradientOf(point, function)[i]);
            for (int turn = 0; turn < MaxTurns && !isSound; turn++)
            {
                double x = point.X[i], step = box.Clamp(i, x - (steps[i] / (turn == 0 ? 1 : Shortening))) - x;
                if (step == 0)
                    break;

                steps[i] = step;
                readings.Round.Clear();
                PlaceOnAxis(point.X, i, steps);
                isSound = Read(point, i);
            }
        }
    }

    private bool IsSound(int function, double change) => Math.Abs(change) <= (function < 0 ? LargestChange : double.MaxValue);

    private void Judge(Point point, int function)
    {
        Vectors.AddScaled(_back.Span, -1, point.X, _scratch.Span);
        _surprises.Span[function + 1] = Math.Abs(Surprise(function) - Vectors.Dot(GradientOf(point, function), _scratch.Span));
    }
}
