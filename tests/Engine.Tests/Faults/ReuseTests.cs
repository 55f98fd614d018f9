using GradientSampling.Kernels;

namespace GradientSampling.Tests;

/// <summary>Nothing that a solver did before, and nothing about where its data lie, may change a result.</summary>
public class ReuseTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void AnExceptionPassesThroughAndLeavesNoTrace(string method)
    {
        using Solver solver = new(2, Methods.Named(method));
        Run fresh = Run.Of(Bowl, [0, 0], solver.Options);
        long last = Run.Of(Valley, [-1, 3], solver.Options).Result.Evaluations;
        foreach (long failing in new[] { 1, 3, last / 2, last })
        {
            FormatException failure = new();
            Recorder recorder = new(Valley) { DuringCall = call => _ = call == failing ? throw failure : 0 };
            double[] x = [-1, 3];

            Assert.Same(failure, Record.Exception(() => solver.Minimize(recorder, x)));

            Assert.Equal(failing == 1 ? 19 : recorder.Least, recorder.Function.ValueAt(x));
            Assert.Equal(0, solver.Certificate.Count);
            Run.On(solver, Bowl, [0, 0]).Repeats(fresh);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void ASecondSolveIsAFreshSolversAndSparesTheFirstArray(string method)
    {
        Solver solver = new(2, Methods.Named(method));
        double[] first = Run.On(solver, Bowl, [0, 0]).X, kept = [.. first];

        Run.On(solver, Valley, [-1, 3]).Repeats(Run.Of(Valley, [-1, 3], solver.Options));
        solver.Dispose();
        solver.Dispose();

        Assert.Equal(kept, first);
        Assert.Throws<ObjectDisposedException>(() => solver.Minimize(Bowl, [0, 0]));
        Assert.Throws<ObjectDisposedException>(() => solver.SetBounds([0, 0], [1, 1]));
        Assert.Throws<ObjectDisposedException>(() => solver.Certificate);
    }

    [Fact]
    public void AnObjectiveMayRunASecondSolver()
    {
        using Solver inner = new(1, new() { Tolerance = 1e-9 });
        double[] y = [0];
        double Outer(ReadOnlySpan<double> point, Span<double> g)
        {
            double x = point[0];
            y[0] = 0;
            double h = inner.Minimize(Scalar(t => ((t - x) * (t - x)) + Math.Abs(t), t => (2 * (t - x)) + Sign(t)), y).Value;
            g[0] = (2 * (x - 3)) + (2 * (x - y[0]));
            return ((x - 3) * (x - 3)) + h;
        }

        Run run = Run.Of(Outer, [0]).Certifies().IsAt([2.5]).Reaches(2.5);

        Outer(run.X, new double[1]);
        Assert.Equal(2, y[0], 1e-5);
    }

    [Fact]
    public void ABusySolverRefusesEntryAndCarriesOn()
    {
        using Solver solver = new(2);
        List<Exception?> refusals = [];
        void Intrude()
        {
            refusals.Add(Record.Exception(() => solver.Minimize(Bowl, [0, 0])));
            refusals.Add(Record.Exception(() => solver.SetBounds([0, 0], [1, 1])));
            refusals.Add(Record.Exception(() => solver.Options = new() { MaxIterations = 0 }));
        }

        void IntrudeFromHereAndElsewhere(long call)
        {
            if (call != 3)
                return;
            Intrude();
            Thread other = new(Intrude);
            other.Start();
            other.Join();
        }

        Run.On(solver, new Recorder(Valley) { DuringCall = IntrudeFromHereAndElsewhere }, [-1, 3]).Repeats(Run.Of(Valley, [-1, 3]));

        Assert.Equal(6, refusals.Count);
        Assert.All(refusals, refusal => Assert.IsType<InvalidOperationException>(refusal));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void AlignmentDoesNotChangeABit(string method)
    {
        const int N = 13;
        Run expected = Run.Of(WeightedAbs, new double[N], Methods.Named(method)).Certifies().IsAt(Filled(N, 1), 2 * Methods.Named(method).Tolerance);
        Block<double> aligned = new Arena().Block(N + 8);
        for (int offset = 0; offset < 8; offset++)
        {
            using Solver solver = new(N, Methods.Named(method));
            Span<double> x = aligned.Span.Slice(offset, N);
            x.Clear();
            new Run(solver.Minimize(WeightedAbs, x), x.ToArray()).Repeats(expected);
        }
    }

    [Fact]
    public void TheSeedPicksTheSamples()
    {
        static Run Seeded(ulong seed) => Run.Of(MaxAbs, Filled(10, 1), SolverOptions.PaperExact with { Seed = seed });
        Assert.NotEqual(Seeded(1).Repeats(Seeded(1)).X, Seeded(1 + (1UL << 40)).X);
    }
}
