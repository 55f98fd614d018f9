using System.Runtime.InteropServices;

namespace GradientSampling;

// The two passes over the steps: backwards for a gradient, and forwards to break ties.
internal sealed partial class Tape
{
    private (int Slots, int ScalarSteps, int VectorSteps) _tangentsKnown;

    /// <summary>
    /// The derivatives of some entries along the direction that breaks ties. The sweep goes on from where the last
    /// tie left it, so a call without ties pays nothing, and a call with many pays for one sweep.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<double> Tangents(long first, int length)
    {
        (int slot, int scalar, int vector) = _tangentsKnown;
        _tangents.AsSpan(slot.._slotCount).Clear();
        for (; slot < _variables.Length; slot++)
            _tangents[slot] = Direction(slot);

        foreach (ref readonly VectorStep step in CollectionsMarshal.AsSpan(_vectorSteps)[vector..])
        {
            ScalarStep.Forward(_scalarSteps.AsSpan(scalar..step.ScalarsBefore), _tangents);
            step.Forward(_values, _tangents);
            scalar = step.ScalarsBefore;
        }

        ScalarStep.Forward(_scalarSteps.AsSpan(scalar.._scalarCount), _tangents);
        _tangentsKnown = (_slotCount, _scalarCount, _vectorSteps.Count);
        return _tangents.AsSpan(Slot(first, length), length);
    }

    /// <summary>
    /// One entry of the direction. The entries obey no simple relation, so pieces that tie along it too have the same gradient.
    /// They are positive, so that at a lower bound the piece inside the box wins.
    /// </summary>
    private static double Direction(int variable) => 1 + ((double)Scramble((ulong)variable + 1) / ulong.MaxValue);

    /// <summary>The derivative of an output in every slot. The variables come first.</summary>
    [MethodImpl(Compile.Hot)]
    private ReadOnlySpan<double> Adjoints(Var output)
    {
        Span<double> adjoints = _adjoints.AsSpan(0, _slotCount);
        adjoints.Clear();
        adjoints[Slot(output.Entry)] = output.Slope;

        int scalar = _scalarCount;
        ReadOnlySpan<VectorStep> vectorSteps = CollectionsMarshal.AsSpan(_vectorSteps);
        for (int i = vectorSteps.Length - 1; i >= 0; i--)
        {
            ref readonly VectorStep step = ref vectorSteps[i];
            ScalarStep.Reverse(_scalarSteps.AsSpan(step.ScalarsBefore..scalar), adjoints);
            step.Reverse(_values, adjoints);
            scalar = step.ScalarsBefore;
        }

        ScalarStep.Reverse(_scalarSteps.AsSpan(0, scalar), adjoints);
        return adjoints;
    }
}
