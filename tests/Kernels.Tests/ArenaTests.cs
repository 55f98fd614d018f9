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
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, counted.Bytes, counted.Bytes + 256);

        static void Request(Arena arena) => _ = (arena.Panel(30, 70), arena.Block(1000), arena.Array<int>(500));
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
