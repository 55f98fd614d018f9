namespace GradientSampling.Tests;

public class AwkwardInputTests
{
    public static TheoryData<string> Names => [.. AwkwardInputs.All.Select(input => input.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void GetsWhatItIsOwed(string name) => AssertGetsItsDue(AwkwardInputs.All.Single(input => input.Name == name), SolverOptions.Default);

    [Theory]
    [InlineData(1, 0, "x[1]")]
    [InlineData(0, 1, "x[0]")]
    [InlineData(0, 0, "x[")]
    public void F43AForgottenEntryOfTheGradientIsNamed(double first, double second, string named)
    {
        double Forgetful(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = Bowl(x, g);
            (g[0], g[1]) = (first * g[0], second * g[1]);
            return value;
        }

        Assert.Contains(named, Run.Of(Forgetful, [0, 0]).Ends(SolveStatus.NoProgress).Result.Description, StringComparison.Ordinal);
    }

    [Fact]
    public void AVariableThatReallyHasNoPartIsNoFault() =>
        Run.Of((x, g) => Bowl(x[..2], g[..2]), [0, 0, 7]).Certifies().IsAt([3, -1, 7]);

    [Fact]
    public void AWrongEntryOfTheGradientEndsSoonAndWithoutSuccess() => Run.Of(
        (x, g) =>
        {
            (g[0], g[1]) = (2 * x[0], -1);
            return (x[0] * x[0]) + (x[1] * x[1]) + 1;
        },
        [1, 5]).Ends(SolveStatus.NoProgress).Takes(20_000);

    [Fact]
    public void ADefaultResultIsNoSuccess() => Assert.False(default(SolveResult).Success);

    [Fact]
    public void AToleranceBeyondTheValuesPrecisionIsToldApartFromBeingStuck()
    {
        // The gradient vanishes at sqrt 2, where no double lies, and the constant hides which neighbour is nearest.
        ObjectiveFunction function = Scalar(x => 1e8 + (((x * x) - 2) * ((x * x) - 2)), x => 4 * x * ((x * x) - 2));
        Run.Of(function, [1], new() { Tolerance = 1e-13 }).Succeeds().IsAt([Math.Sqrt(2)], 1e-3);
    }

    [Fact]
    public void StatedNoiseSetsTheRadius()
    {
        static double Noisy(ReadOnlySpan<double> x, Span<double> g) => Bowl(x, g) + (1e-5 * Math.Sin(1e12 * (x[0] + (1.7 * x[1]))));
        Run run = Run.WithoutGradient(Noisy, [0, 0], new() { Noise = 1e-5 }).Certifies().IsAt([3, -1], 1e-2);
        Assert.InRange(run.Result.Radius, 1e-3, 1e-1);
    }

    [Fact]
    public void StatedSizesMakeTheUnitsIrrelevant()
    {
        double[] units = [Math.ScaleB(1, 60), Math.ScaleB(1, -70)];
        using Solver solver = new(2);
        solver.SetTypicalSizes(units);
        double[] x = [0, 0];

        SolveResult result = solver.MinimizeWithoutGradient(point => Rescaled(Bowl, units: units).ValueAt(point), x);

        Assert.True(result.Success, result.ToString());
        Assert.Equal(3, x[0] / units[0], 1e-4);
        Assert.Equal(-1, x[1] / units[1], 1e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void ASizeThatIsNotPositiveAndFiniteIsRefusedWithItsIndex(double size)
    {
        using Solver solver = new(2);
        Assert.Contains("index 1", Assert.ThrowsAny<ArgumentException>(() => solver.SetTypicalSizes([1, size])).Message, StringComparison.Ordinal);
    }

    // The second descent starts at random, so whether it finds the valley depends on the seed.
    [Fact]
    [Trait("Category", "Slow")]
    public void NoSeedTakesAValleyForAMinimum()
    {
        Awkward[] inputs = [.. AwkwardInputs.All.Where(input => !input.HasGradient && input.Name.StartsWith("F29 three ticks", StringComparison.Ordinal))];
        Assert.NotEmpty(inputs);
        foreach ((Awkward input, int seed) in inputs.SelectMany(input => Enumerable.Range(0, 100).Select(seed => (input, seed))))
            AssertGetsItsDue(input, new() { Seed = (ulong)seed });
    }

    private static void AssertGetsItsDue(Awkward input, SolverOptions options)
    {
        using Solver solver = new(input.Start.Length, options);
        if (input.Lower is not null)
            solver.SetBounds(input.Lower, input.Upper);

        SolveResult result = input.HasGradient
            ? solver.Minimize(input.Function, [.. input.Start])
            : solver.MinimizeWithoutGradient(x => input.Function.ValueAt(x), [.. input.Start]);

        Assert.True(input.IsMetBy(result), $"{input.Name}, seed {options.Seed}, is owed {input.Owed} at {input.Minimum} in {input.MostCalls} calls. Got {result}");
    }
}
