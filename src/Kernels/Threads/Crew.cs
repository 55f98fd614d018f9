using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// Threads that help one caller with its jobs. The caller takes parts too and never waits for a thread to wake,
/// so a crew that is slow to come costs little.
/// </summary>
internal sealed class Crew : IDisposable
{
    // The threads see only the board, so that a crew which nobody disposes can be collected and end them.
    private readonly JobBoard? _board;

    /// <param name="size">The number of threads, counting the caller's. Where the system refuses one, the rest do its work.</param>
    public Crew(int size)
    {
        Size = size;
        if (size == 1)
            return;

        _board = new(size - 1);
        try
        {
            for (int seat = 0; seat < size - 1; seat++)
                new Thread(_board.Serve) { IsBackground = true, Name = "gradsamp worker" }.UnsafeStart(seat);
        }
        catch (Exception refusal) when (refusal is OutOfMemoryException or ThreadStartException or PlatformNotSupportedException)
        {
            Size = 1;
        }
    }

    ~Crew() => _board?.Close();

    public int Size { get; }

    /// <summary>Returns when every part is done.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run(IJob job, int parts)
    {
        if (_board is not null && parts > 1)
        {
            _board.Run(job, parts);
            return;
        }

        for (int part = 0; part < parts; part++)
            job.Run(part);
    }

    /// <summary>Lets the threads end. Jobs under way and later ones are finished by their caller.</summary>
    public void Dispose()
    {
        _board?.Close();
        GC.SuppressFinalize(this);
    }
}
