namespace GradientSampling;

/// <summary>Marks the k largest of some numbers with 1 and the others with 0, in O(n log k) steps.</summary>
internal static class Largest
{
    /// <returns>False if a tie leaves the choice open. The marks then mean nothing.</returns>
    public static bool TryMark(ReadOnlySpan<double> values, int k, Span<double> marks) => MarkFrom(Kth(values, marks[..k]), values, marks) == k;

    /// <summary>Ranks equal values by their tangents, and equal tangents by their places.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Mark(ReadOnlySpan<double> values, ReadOnlySpan<double> tangents, int k, Span<double> marks, Span<double> ranks)
    {
        double threshold = Kth(values, marks[..k]);
        for (int i = 0; i < values.Length; i++)
        {
            ranks[i] = values[i] > threshold ? double.PositiveInfinity
                : values[i] < threshold ? double.NegativeInfinity
                : double.MinNumber(double.MaxNumber(tangents[i], double.MinValue), double.MaxValue);
        }

        double lowestRank = Kth(ranks, marks[..k]);
        int surplus = MarkFrom(lowestRank, ranks, marks) - k;
        for (int i = 0; i < ranks.Length && surplus > 0; i++)
        {
            if (ranks[i] == lowestRank)
                (marks[i], surplus) = (0, surplus - 1);
        }
    }

    /// <returns>How many values reach the threshold.</returns>
    [MethodImpl(Compile.Hot)]
    private static int MarkFrom(double threshold, ReadOnlySpan<double> values, Span<double> marks)
    {
        int marked = 0;
        for (int i = 0; i < values.Length; i++)
        {
            int mark = values[i] >= threshold ? 1 : 0;
            marks[i] = mark;
            marked += mark;
        }

        return marked;
    }

    /// <summary>The k-th largest, where k is the heap's length. The heap holds the largest so far, with their least on top.</summary>
    [MethodImpl(Compile.Hot)]
    private static double Kth(ReadOnlySpan<double> values, Span<double> heap)
    {
        for (int i = heap.Length - 1; i >= 0; i--)
            SiftDown(heap, i, values[i]);
        foreach (double value in values[heap.Length..])
        {
            if (value > heap[0])
                SiftDown(heap, 0, value);
        }

        return heap[0];
    }

    [MethodImpl(Compile.Inline)]
    private static void SiftDown(Span<double> heap, int hole, double value)
    {
        for (int child = (2 * hole) + 1; child < heap.Length; child = (2 * hole) + 1)
        {
            if (child + 1 < heap.Length)
                child += heap[child + 1] < heap[child] ? 1 : 0;
            if (value <= heap[child])
                break;
            heap[hole] = heap[child];
            hole = child;
        }

        heap[hole] = value;
    }
}
