using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Kernels.Tests;

public sealed class ArenaTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(512)]
    public void RowsStartOnCacheLinesAndDoNotOverlap(int width)
    {
        Panel panel = new Arena().Panel(5, width);
        for (int i = 0; i < panel.Height; i++)
        {
            Assert.Equal(0, Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref MemoryMarshal.GetReference(panel[i])) % 64);
            panel[i].Fill(i);
        }

        for (int i = 0; i < panel.Height; i++)
            Assert.Equal(Enumerable.Repeat((double)i, width), panel.Rows(i, 1).GetRowSpan(0).ToArray());
    }

    [Fact]
    public void APanelRefusesRowsThatItLacks()
    {
        Panel panel = new Arena().Panel(5, 3);
        Assert.Throws<ArgumentOutOfRangeException>(() => panel[5].Clear());
        Assert.Throws<ArgumentOutOfRangeException>(() => panel.Rows(3, 3).Clear());
        Assert.Throws<ArgumentOutOfRangeException>(() => panel.Rows(-1, 2).Clear());
        Assert.Throws<ArgumentOutOfRangeException>(() => panel.Square(4).Clear());
    }

    [Fact]
    public void CountingForetellsWhatIsAllocated()
    {
        Arena counted = new(countOnly: true), real = new();
        Request(counted);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Request(real);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, counted.Bytes, counted.Bytes + 512);

        static void Request(Arena arena) => _ = (arena.Panel(30, 70), arena.Block(1000), arena.Block<int>(500));
    }

    [Fact]
    public void CountedRequestsShareOneSlabAndMoreStillFit()
    {
        static Block<double>[] Request(Arena arena) => [.. Enumerable.Range(0, 20).Select(arena.Block)];
        Arena counted = new(countOnly: true);
        Request(counted);
        Arena arena = new(counted);
        Block<double>[] blocks = [.. Request(arena), arena.Block(5000)];
        for (int k = 0; k < blocks.Length; k++)
            blocks[k].Span.Fill(k);

        arena.TouchPages();
        Assert.Single(blocks[..^1].Select(block => block.Owner).Distinct());
        Assert.All(blocks, (block, k) => Assert.False(block.Span.ContainsAnyExcept(k)));
        Assert.All(blocks, block => Assert.Equal(0, Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref MemoryMarshal.GetReference(block.Span)) % 64));
    }

    [Fact]
    public void ASlabIsReusedOnlyAfterItsReleaseAndOnlyOnce()
    {
        // Larger than any other test's, which could otherwise take it.
        const int Length = 10_000_000;
        Arena counted = new(countOnly: true);
        counted.Block(Length);
        Arena first = new(counted);
        double[]? slab = first.Block(Length).Owner;
        Assert.NotSame(slab, new Arena(counted).Block(Length).Owner);

        first.Release();
        first.Release();
        Assert.Same(slab, new Arena(counted).Block(Length).Owner);
        Assert.NotSame(slab, new Arena(counted).Block(Length).Owner);
    }

    [Fact]
    public void TheShortestSlabThatSuitsIsTaken()
    {
        Slabs slabs = new();
        double[][] given = [slabs.Take(150), slabs.Take(99), slabs.Take(120), slabs.Take(201)];
        Array.ForEach(given, slabs.Give);
        Assert.Same(given[2], slabs.Take(100));
        Assert.Same(given[0], slabs.Take(100));
        Assert.Equal(100, slabs.Take(100).Length);
        GC.KeepAlive(given);
    }

    [Fact]
    public void AReleasedSlabLivesAsLongAsASpanOfItAndNoLonger()
    {
        WeakReference slab = ReadAfterRelease();
        GC.Collect();
        Assert.False(slab.IsAlive);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference ReadAfterRelease()
        {
            Span<double> span = Abandon(out WeakReference slab);
            GC.Collect();
            Assert.True(slab.IsAlive);
            Assert.Equal(7, span[^1]);
            return slab;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        static Span<double> Abandon(out WeakReference slab)
        {
            const int Length = 3_000_000;
            Arena counted = new(countOnly: true);
            counted.Block(Length);
            Arena arena = new(counted);
            Block<double> block = arena.Block(Length);
            (block.Span[^1], slab) = (7, new(block.Owner));
            arena.Release();
            return block.Span;
        }
    }

    [Fact]
    public void AnAbsurdRequestIsCountedWithoutOverflow()
    {
        Arena arena = new(countOnly: true);
        arena.Panel(int.MaxValue, int.MaxValue);
        Assert.True(arena.HasOversizedRequest);
        Assert.InRange(arena.Bytes, 3.6e19, 3.7e19);
    }
}
