using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels.Tests;

public sealed class CrewTests
{
    // Only a failing test waits this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void EachPartRunsOnceEvenAfterDisposal(int size)
    {
        using Crew crew = new(size);
        for (int round = 0; round < 2000; round++)
        {
            int[] runs = new int[round % 9];
            if (round == 1900)
                crew.Dispose();
            crew.Run(new Job(part => Interlocked.Increment(ref runs[part])), runs.Length);
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void IdleWorkersSleepWakeForAJobAndEndOnDisposal()
    {
        using Crew crew = new(3);
        Thread[] workers = Meet(crew);
        Assert.True(SpinWait.SpinUntil(() => workers.All(worker => worker.ThreadState.HasFlag(ThreadState.WaitSleepJoin)), Patience));
        Assert.Equal(workers, Meet(crew));

        crew.Dispose();
        Assert.All(workers, worker => Assert.True(worker.Join(Patience)));
    }

    [Fact]
    public void TheWorkersOfAForgottenCrewEnd()
    {
        Thread worker = Forget();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.True(worker.Join(Patience));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static Thread Forget() => Meet(new Crew(2))[0];
    }

    /// <summary>Runs a job whose parts wait for each other, so that each has its own thread.</summary>
    /// <returns>The threads other than the caller's.</returns>
    private static Thread[] Meet(Crew crew)
    {
        ConcurrentBag<Thread> threads = [];
        using Barrier barrier = new(crew.Size);
        void Arrive(int part)
        {
            threads.Add(Thread.CurrentThread);
            barrier.SignalAndWait(Patience);
        }

        crew.Run(new Job(Arrive), crew.Size);
        Assert.Equal(crew.Size, threads.Distinct().Count());
        return [.. threads.Except([Thread.CurrentThread]).OrderBy(thread => thread.ManagedThreadId)];
    }

    private sealed class Job(Action<int> run) : IJob
    {
        public void Run(int part) => run(part);
    }
}
