using System.Runtime.InteropServices;

namespace GradientSampling;

// The two passes over a recording: backwards for a gradient, and forwards to break ties.
internal sealed partial class Tape
{
    private (int Slots, int Stages) _tangentsKnown;

    /// <summary>
    /// The derivatives of some entries along the direction that breaks ties. The sweep goes on from where the last
    /// tie left it, so a call without ties pays nothing, and a call with many pays for one sweep.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<double> Tangents(long first, int length)
    {
        int known = _tangentsKnown.Slots;
        Span<double> tangents = _tangents.AsSpan(0, _slotCount);
        tangents[known..].Clear();
        for (int i = known; i < _variables.Length; i++)
            tangents[i] = Direction(i);

        foreach (ref readonly Stage stage in CollectionsMarshal.AsSpan(_stages)[_tangentsKnown.Stages..])
        {
            if (stage.Jacobian is { } jacobian)
                jacobian.AddImage(_values, tangents[stage.Argument], tangents[stage.Result]);
            else
                ScalarStep.Forward(_steps.AsSpan(..stage.Result.End), Math.Max(known, stage.Result.Start.Value), tangents);
        }

        ScalarStep.Forward(_steps.AsSpan(.._slotCount), Math.Max(known, _openRun), tangents);
        _tangentsKnown = (_slotCount, _stages.Count);
        return tangents.Slice(Slot(first, length), length);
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

        ScalarStep.Reverse(_steps.AsSpan(.._slotCount), _openRun, adjoints);
        for (int i = _stages.Count - 1; i >= 0; i--)
        {
            Stage stage = _stages[i];
            if (stage.Jacobian is { } jacobian)
                jacobian.Transposed.AddImage(_values, adjoints[stage.Result], adjoints[stage.Argument]);
            else
                ScalarStep.Reverse(_steps.AsSpan(..stage.Result.End), stage.Result.Start.Value, adjoints);
        }

        return adjoints;
    }
}
