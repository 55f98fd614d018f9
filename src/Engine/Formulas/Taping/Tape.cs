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

    private readonly List<Stage> _stages = [];
    private Var[] _variables = [];

    // One of each for a slot. A number's slot has a step, and a vector's slots have values; a Var carries its own.
    private ScalarStep[] _steps = [];
    private double[] _values = [], _tangents = [], _adjoints = [];

    // Origins are scattered over 64 bits, far from each other and from the entry of constants.
    private long _origin = (long)Scramble((ulong)Interlocked.Increment(ref _tapesMade));
    private int _slotCount;

    // The slots from here on are scalar steps that no stage lists yet.
    private int _openRun;

    /// <summary>The tape of the innermost formula that runs on this thread, if any does.</summary>
    public static Tape? Running => _current;

    public static Tape Current => _current ?? throw OutsideFormula();

    /// <summary>Records a function of two entries. This is the inner loop of a formula written term by term.</summary>
    /// <returns>Its entry.</returns>
    [MethodImpl(Compile.Inline)]
    public static long Join(Tape? tape, long left, double leftSlope, long right, double rightSlope)
    {
        if (tape is null)
            ThrowOutsideFormula();

        int slot = tape._slotCount, leftSlot = tape.Slot(left), rightSlot = tape.Slot(right);
        ScalarStep[] steps = tape._steps;
        if ((uint)slot >= (uint)steps.Length)
            return tape.GrowAndJoin(left, leftSlope, right, rightSlope);

        steps[slot] = new(leftSlot, rightSlot, leftSlope, rightSlope);
        tape._slotCount = slot + 1;
        return tape._origin + slot;
    }

    /// <summary>Forgets the last call, and is this thread's tape until the recording is disposed.</summary>
    public Recording Record(ReadOnlySpan<double> x)
    {
        _origin += _slotCount;
        (_slotCount, _openRun, _tangentsKnown) = (0, 0, default);
        long first = Reserve(x.Length);
        if (_variables.Length != x.Length)
            _variables = new Var[x.Length];
        for (int i = 0; i < x.Length; i++)
            _variables[i] = new(x[i], 1, first + i);
        return new(this);
    }

    /// <summary>Makes room for a vector.</summary>
    /// <returns>Its first entry.</returns>
    [MethodImpl(Compile.Hot)]
    public long Reserve(int length)
    {
        MakeRoom(length);
        if (_openRun < _slotCount)
            _stages.Add(new(_openRun.._slotCount));
        _openRun = _slotCount += length;
        return _origin + _slotCount - length;
    }

    /// <summary>Copies numbers into neighbouring entries.</summary>
    /// <returns>The first.</returns>
    [MethodImpl(Compile.Hot)]
    public long Gather(ReadOnlySpan<Var> numbers)
    {
        MakeRoom(numbers.Length);
        int slot = _slotCount;
        foreach (Var number in numbers)
        {
            int source = number.IsConstant ? 0 : Slot(number.Entry);
            _steps[slot] = new(source, source, number.Slope, 0);
            _values[slot++] = number.Value;
        }

        _slotCount = slot;
        return _origin + slot - numbers.Length;
    }

    /// <summary>Records how a vector that was just reserved depends on an earlier one.</summary>
    public void Add(Range result, Range argument, LinearMap jacobian) => _stages.Add(new(result, argument, jacobian));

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

    /// <summary>Apart from <see cref="Join"/>, so that the usual path makes no call and keeps its registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private long GrowAndJoin(long left, double leftSlope, long right, double rightSlope)
    {
        MakeRoom(1);
        return Join(this, left, leftSlope, right, rightSlope);
    }

    private void MakeRoom(int length)
    {
        long needed = (long)_slotCount + length;
        if (needed <= _steps.Length)
            return;

        if (needed > limit)
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"One call of the formula recorded more than {limit:N0} numbers. Look for a loop that does not end, use vector operations, or write the gradient by hand."));
        }

        int capacity = (int)Math.Min(Math.Max(needed, 2L * _steps.Length), limit);
        _values = Enlarged(_values, _slotCount, capacity);
        _tangents = Enlarged(_tangents, _tangentsKnown.Slots, capacity);
        _adjoints = Enlarged(_adjoints, 0, capacity);

        // Last, because its length stands for all: running out of memory above leaves the tape usable.
        _steps = Enlarged(_steps, _slotCount, capacity);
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
    private static void ThrowOutsideFormula() => throw OutsideFormula();

    private static InvalidOperationException OutsideFormula() => new(
        "A Var or VarVector was used where no formula is running: after its call had ended, or on another thread. Keep its Value instead, or evaluate through a FormulaObjective.");

    [DoesNotReturn]
    private static void ThrowFromAnotherCall() => throw new InvalidOperationException(
        "A Var or VarVector from another call of a formula was used. Each is valid only in the call that made it. Use its Value to carry a constant to a later or a nested call.");

    /// <summary>Slots that depend on others through a Jacobian or, without one, a run of scalar steps.</summary>
    private readonly record struct Stage(Range Result, Range Argument = default, LinearMap? Jacobian = null);
}
