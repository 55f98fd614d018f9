namespace GradientSampling;

/// <summary>Limited-memory BFGS: the diagonal and the latest pairs, applied by the two-loop recursion.</summary>
/// <remarks>If it rescales, the diagonal follows |s| / |v|. The usual s'v / v'v would shrink to nothing at a kink.</remarks>
internal sealed class LimitedInverseHessian(Arena arena, int dimension, int history, bool rescales = false) : InverseHessian(arena, dimension)
{
    // Near kinks the scale of one pair is erratic, so the diagonal follows it slowly.
    private const double RescalingRate = 0.05;

    private readonly Panel _s = arena.Panel(history, dimension);
    private readonly Panel _v = arena.Panel(history, dimension);
    private readonly Block<double> _inverseCurvatures = arena.Block(history);
    private readonly Block<double> _coefficients = arena.Block(history);
    private int _count;
    private int _next;
    private bool _curvaturesAreStale;

    public override int Memory => history;

    [MethodImpl(Compile.Hot)]
    public override void Apply(ReadOnlySpan<double> vector, Span<double> image)
    {
        if (_curvaturesAreStale)
            RecomputeCurvatures();

        vector.CopyTo(image);
        for (int age = 0; age < _count; age++)
        {
            int k = Slot(age);
            _coefficients[k] = _inverseCurvatures[k] * Vectors.Dot(_s[k], image);
            Vectors.AddScaled(image, -_coefficients[k], _v[k], image);
        }

        Vectors.Multiply(Initial, image, image);
        for (int age = _count - 1; age >= 0; age--)
        {
            int k = Slot(age);
            Vectors.AddScaled(image, _coefficients[k] - (_inverseCurvatures[k] * Vectors.Dot(_v[k], image)), _s[k], image);
        }
    }

    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        double sv = Vectors.Dot(s, v);
        if (!IsCurvature(sv))
            return;

        if (rescales)
            Rescale(s, v);
        s.CopyTo(_s[_next]);
        v.CopyTo(_v[_next]);
        _inverseCurvatures[_next] = 1 / sv;
        _next = (_next + 1) % history;
        _count = Math.Min(_count + 1, history);
    }

    public override void Isolate(int index, double diagonal)
    {
        Initial[index] = diagonal;
        for (int k = 0; k < _count; k++)
            _s[k][index] = _v[k][index] = 0;
        _curvaturesAreStale = true;
    }

    protected override void ForgetUpdates() => _count = _next = 0;

    private int Slot(int age) => age < _next ? _next - 1 - age : _next - 1 - age + history;

    private void Rescale(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        Span<double> diagonal = Initial;
        double ss = 0, vv = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            ss += diagonal[i] > 0 ? s[i] / diagonal[i] * s[i] : 0;
            vv += v[i] * diagonal[i] * v[i];
        }

        double factor = Math.Pow(ss / vv, RescalingRate / 2);
        if (double.IsNormal(factor))
            Vectors.Scale(factor, diagonal, diagonal);
    }

    // A pair that has lost its curvature gets the factor 0, which takes it out of both loops.
    private void RecomputeCurvatures()
    {
        for (int k = 0; k < _count; k++)
        {
            double sv = Vectors.Dot(_s[k], _v[k]);
            _inverseCurvatures[k] = IsCurvature(sv) ? 1 / sv : 0;
        }

        _curvaturesAreStale = false;
    }
}
