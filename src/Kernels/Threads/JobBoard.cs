using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Where one caller posts the parts of a job, and where it and a <see cref="Crew"/>'s threads claim them.</summary>
internal sealed class JobBoard(int workers)
{
    // Waking a thread takes tens of microseconds, so an idle one first watches for a few times as long.
    private static readonly long WatchTicks = Stopwatch.Frequency / 5000;

    // These are left to their finalizers, because a caller may ring one while another thread closes the board.
    private readonly AutoResetEvent[] _bells = [.. Enumerable.Range(0, workers).Select(_ => new AutoResetEvent(false))];
    private readonly bool[] _isAsleep = new bool[workers];
    private IJob? _job;
    private int _unclaimed;
    private int _unfinished;
    private volatile bool _isClosed;

    private bool HasNews => Volatile.Read(ref _unclaimed) > 0 || _isClosed;

    [MethodImpl(Compile.Hot)]
    public void Run(IJob job, int parts)
    {
        (_job, _unfinished) = (job, parts);
        Interlocked.Exchange(ref _unclaimed, parts);
        for (int seat = 0; seat < Math.Min(workers, parts - 1); seat++)
        {
            if (Volatile.Read(ref _isAsleep[seat]) && Interlocked.Exchange(ref _isAsleep[seat], false))
                _bells[seat].Set();
        }

        DoParts();

        // Each part that is left is in a thread's hands.
        for (SpinWait spinner = default; Volatile.Read(ref _unfinished) > 0;)
            spinner.SpinOnce(sleep1Threshold: -1);
        _job = null;
    }

    /// <summary>A worker's whole life.</summary>
    [MethodImpl(Compile.Hot)]
    public void Serve(object? seat)
    {
        while (!_isClosed)
        {
            DoParts();
            AwaitNews((int)seat!);
        }
    }

    public void Close()
    {
        if (_isClosed)
            return;

        _isClosed = true;
        foreach (AutoResetEvent bell in _bells)
            bell.Set();
    }

    // The job is read after the claim, when it can no longer change, and no reference to it outlives this call.
    [MethodImpl(Compile.Kernel)]
    private void DoParts()
    {
        while (Volatile.Read(ref _unclaimed) > 0 && Interlocked.Decrement(ref _unclaimed) is >= 0 and int part)
        {
            _job!.Run(part);
            Interlocked.Decrement(ref _unfinished);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void AwaitNews(int seat)
    {
        for (long end = Stopwatch.GetTimestamp() + WatchTicks; Stopwatch.GetTimestamp() < end; Thread.SpinWait(4))
        {
            if (HasNews)
                return;
        }

        // Either the caller sees this flag, or this thread sees the caller's job.
        Interlocked.Exchange(ref _isAsleep[seat], true);
        if (!HasNews)
            _bells[seat].WaitOne();
    }
}
