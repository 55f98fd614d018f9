using System.Diagnostics.CodeAnalysis;

namespace GradientSampling;

/// <summary>
/// The linearization of one call of a formula: a slot for each number, and the steps that relate them.
/// The next call writes over it, so it allocates only to grow.
/// </summary>
/// <remarks>
/// A <see cref="Var"/> names its slot by an entry: the slot plus an origin that no other call shares. One comparison thus
/// exposes a <see cref="Var"/> from another call. It holds no reference to the tape, so that it can be stack-allocated.
/// </remarks>
/// <param name="limit">The most slots that one call may take.</param>
internal sealed partial class Tape(int limit = Tape.DefaultLimit)
{
    public const int DefaultLimit = 1 << 25;

    [ThreadStatic]
    private static Tape? _current;
    private static long _tapesMade;

    private readonly List<VectorStep> _vectorSteps = [];
    private ScalarStep[] _scalarSteps = [];
    private Var[] _variables = [];

    // One for each slot. Only the slots of vectors hold values; a Var carries its own.
    private double[] _values = [], _tangents = [], _adjoints = [];

    // Origins are scattered over 64 bits, far from each other and from the entry of constants.
    private long _origin = (long)Scramble((ulong)Interlocked.Increment(ref _tapesMade));
    private int _slotCount, _scalarCount;

    /// <summary>The tape of the innermost formula that runs on this thread.</summary>
    public static Tape Current
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Tape? tape = _current;
            if (tape is null)
                ThrowOutsideFormula();
            return tape;
        }
    }

    /// <summary>As <see cref="Current"/>, but null if no formula is running.</summary>
    public static Tape? CurrentOrNone => _current;

    /// <summary>Records a function of two entries.</summary>
    /// <returns>Its entry.</returns>
    [MethodImpl(Compile.Inline)]
    public static long Join(Tape? tape, long left, double leftSlope, long right, double rightSlope)
    {
        if (tape is null)
            ThrowOutsideFormula();

        long origin = tape._origin;
        int slot = tape._slotCount;
        if ((ulong)(left - origin) >= (uint)slot || (ulong)(right - origin) >= (uint)slot)
            ThrowFromAnotherCall();
        if (slot == tape._values.Length)
            tape.Grow(slot + 1);

        tape._scalarSteps[tape._scalarCount++] = new(slot, (int)(left - origin), (int)(right - origin), leftSlope, rightSlope);
        tape._slotCount = slot + 1;
        return origin + slot;
    }

    /// <summary>Forgets the last call, and is this thread's tape until the recording is disposed.</summary>
    public Recording Record(ReadOnlySpan<double> x)
    {
        _origin += _slotCount;
        (_slotCount, _scalarCount, _tangentsKnown) = (0, 0, default);
        long first = Reserve(x.Length);
        if (_variables.Length != x.Length)
            _variables = new Var[x.Length];
        for (int i = 0; i < x.Length; i++)
            _variables[i] = new(x[i], 1, first + i);
        return new(this);
    }

    /// <returns>The first of so many new entries.</returns>
    [MethodImpl(Compile.Inline)]
    public long Reserve(int length)
    {
        if (length > _values.Length - _slotCount)
            Grow((long)_slotCount + length);
        long first = _origin + _slotCount;
        _slotCount += length;
        return first;
    }

    /// <summary>Copies numbers into neighbouring entries.</summary>
    /// <returns>The first.</returns>
    [MethodImpl(Compile.Hot)]
    public long Gather(ReadOnlySpan<Var> numbers)
    {
        int slot = _slotCount;
        long first = Reserve(numbers.Length);
        foreach (Var number in numbers)
        {
            if (!number.IsConstant)
            {
                int source = Slot(number.Entry);
                _scalarSteps[_scalarCount++] = new(slot, source, source, number.Slope, 0);
            }

            _values[slot++] = number.Value;
        }

        return first;
    }

    public void Add(Range argument, Range result, LinearMap jacobian) => _vectorSteps.Add(new(_scalarCount, argument, result, jacobian));

    public Span<double> Values(long first, int length) => _values.AsSpan(Slot(first, length), length);

    /// <summary>The first slot of some entries. An empty vector is at home on every tape.</summary>
    public int Slot(long first, int length) => length == 0 ? 0 : Slot(first);

    [MethodImpl(Compile.Inline)]
    private int Slot(long entry)
    {
        long slot = entry - _origin;
        if ((ulong)slot >= (ulong)_slotCount)
            ThrowFromAnotherCall();
        return (int)slot;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long needed)
    {
        if (needed > limit)
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"One call of the formula recorded more than {limit:N0} numbers. Look for a loop that does not end, use vector operations, or write the gradient by hand."));
        }

        int capacity = (int)Math.Min(Math.Max(needed, 2L * _values.Length), limit);
        _scalarSteps = Enlarged(_scalarSteps, _scalarCount, capacity);
        _tangents = Enlarged(_tangents, _tangentsKnown.Slots, capacity);
        _adjoints = Enlarged(_adjoints, 0, capacity);

        // Last, because its length stands for all: running out of memory above leaves the tape usable.
        _values = Enlarged(_values, _slotCount, capacity);
    }

    private static T[] Enlarged<T>(T[] array, int used, int capacity)
    {
        T[] larger = GC.AllocateUninitializedArray<T>(capacity);
        array.AsSpan(0, used).CopyTo(larger);
        return larger;
    }

    /// <summary>The finalizer of SplitMix64, which turns a count into bits that pass for random.</summary>
    private static ulong Scramble(ulong count)
    {
        ulong bits = count * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [DoesNotReturn]
    private static void ThrowOutsideFormula() => throw new InvalidOperationException(
        "A Var or VarVector was used where no formula is running: after its call had ended, or on another thread. Keep its Value instead, or evaluate through a FormulaObjective.");

    [DoesNotReturn]
    private static void ThrowFromAnotherCall() => throw new InvalidOperationException(
        "A Var or VarVector from another call of a formula was used. Each is valid only in the call that made it. Use its Value to carry a constant to a later or a nested call.");

    /// <summary>One call of a formula, or of several at one point. It gives the gradient of any number of outputs, by one reverse sweep each.</summary>
    public readonly ref struct Recording
    {
        private readonly Tape _tape;
        private readonly Tape? _outer;

        public Recording(Tape tape) => (_tape, _outer, _current) = (tape, _current, tape);

        public ReadOnlySpan<Var> Variables => _tape._variables;

        /// <summary>Writes the whole gradient of an output.</summary>
        /// <returns>The output's value.</returns>
        public double Differentiate(Var output, Span<double> gradient)
        {
            if (output.IsConstant)
                gradient.Clear();
            else
                _tape.Adjoints(output)[..Variables.Length].CopyTo(gradient);
            return output.Value;
        }

        public void Dispose()
        {
            _current = _outer;

            // An idle tape must not keep the caller's matrices alive.
            _tape._vectorSteps.Clear();
        }
    }
}
