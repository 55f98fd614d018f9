namespace GradientSampling.Tests;

[Trait("Category", "Slow")]
public class DisguiseTests(ITestOutputHelper output)
{
    [Fact]
    public void NoRunReportsSuccessAwayFromTheMinimum()
    {
        List<(string Kind, bool IsSolved, bool Success)> outcomes = [];
        Seeds.ForAll(3000, random =>
        {
            Disguise drawn = Disguise.Draw(random);
            using Solver solver = new(drawn.Start.Length);
            double[] x = [.. drawn.Start];

            SolveResult result = drawn.HasGradient ? solver.Minimize(drawn.Function, x) : solver.MinimizeWithoutGradient(point => drawn.Function.ValueAt(point), x);

            bool isSolved = drawn.Excess(x) <= 1;
            Assert.True(isSolved || !result.Success, $"{drawn.Kind}: {drawn.Excess(x)} times too high. {result}");
            Assert.True(result.Success || drawn.Kind != "exact, with gradient" || isSolved, $"Exact values and gradients must lead to the minimum. {result}");
            outcomes.Add((drawn.Kind, isSolved, result.Success));
        });

        foreach (IGrouping<string, (string Kind, bool IsSolved, bool Success)> kind in outcomes.GroupBy(outcome => outcome.Kind).OrderBy(kind => kind.Key))
            output.WriteLine($"{kind.Key}: {kind.Count()} runs, {kind.Count(outcome => outcome.IsSolved)} solved, {kind.Count(outcome => outcome.Success)} with success");
    }
}
