namespace GradientSampling.Perf;

/// <summary>One call to time, under the name of the column that it counts for.</summary>
internal sealed record Trial(string Name, Action Call);

/// <summary>One operation at one size, timed for each contender.</summary>
internal sealed class Heat(Operation operation, int n)
{
    private const string RestoreAlone = "Restore";

    // Above this size a block operation takes many seconds row by row.
    private const int LargestSlowBlock = 1000;

    public LeastTimes Times { get; } = new();

    public Operation Operation => operation;

    public int N => n;

    /// <summary>Whether one call takes tens of milliseconds or more.</summary>
    public bool IsLong => operation.Family == Family.Block && n > LargestSlowBlock;

    /// <summary>The bytes that one call of our kernel allocates.</summary>
    public long Allocated { get; set; }

    /// <summary>A contender's microseconds, or NaN if it did not run.</summary>
    public double this[string name] => Times[name] - (name == PlainRead.Title || operation.Restore is null ? 0 : Times[RestoreAlone]);

    /// <summary>Readies the operands, and lists what to time on them.</summary>
    public List<Trial> Prepare(Operands operands, IEnumerable<Contender> contenders)
    {
        if (operation.Family == Family.CholeskyUpdate)
            operands.SetWToFactor();
        else
            operands.SetWToMatrix();

        (Action<Contender, Operands> run, Action<Operands>? restore) = (operation.Run, operation.Restore);
        List<Trial> trials = [.. contenders.Where(TakesPart).Select(contender => new Trial(contender.Name, () =>
        {
            restore?.Invoke(operands);
            run(contender, operands);
        }))];
        if (restore is not null)
            trials.Add(new(RestoreAlone, () => restore(operands)));

        bool isTriangle = operation.Bytes == Bytes.Triangle;
        foreach (ReadOrder order in Enum.GetValues<ReadOrder>())
            trials.Add(new(PlainRead.Title, () => PlainRead.Sum(isTriangle ? operands.W : operands.G, isTriangle, order)));
        return trials;
    }

    // The others have no Cholesky update; their factorization stands in.
    private bool TakesPart(Contender contender) => contender is OurKernels || (operation.Family != Family.CholeskyUpdate && !(IsLong && contender is RowByRow));
}
