using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

public class VectorTests
{
    private static readonly Dictionary<string, (Func<VarVector, Var> Taped, Func<double[], double> Plain)> Operations = new()
    {
        ["Sum"] = (Var.Sum, v => v.Sum()),
        ["Mean"] = (Var.Mean, v => v.Average()),
        ["Dot"] = (v => Var.Dot(v, v + 1), v => v.Sum(e => e * (e + 1))),
        ["DotWithData"] = (v => Var.Dot(Tabulate(v.Length, i => Math.Sin(i)), v), v => v.Select((e, i) => e * Math.Sin(i)).Sum()),
        ["Norm1"] = (Var.Norm1, v => v.Sum(Math.Abs)),
        ["Norm2"] = (Var.Norm2, v => Math.Sqrt(v.Sum(e => e * e))),
        ["NormMax"] = (Var.NormMax, v => v.Max(Math.Abs)),
        ["Max"] = (Var.Max, v => v.Max()),
        ["Min"] = (Var.Min, v => v.Min()),
        ["MaxOfNumbers"] = (v => Var.Max(v[0], 0.1, -v[^1]), v => Math.Max(v[0], Math.Max(0.1, -v[^1]))),
        ["MinOfNumbers"] = (v => Var.Min(v[0], 0.1, -v[^1]), v => Math.Min(v[0], Math.Min(0.1, -v[^1]))),
        ["MeanOfLargest"] = (v => Var.MeanOfLargest(v, (v.Length + 2) / 3), v => v.OrderDescending().Take((v.Length + 2) / 3).Average()),
        ["Pinball"] = (v => Var.Pinball(v, 0.2), v => v.Sum(e => e > 0 ? 0.2 * e : -0.8 * e)),
        ["Hinge"] = (Var.Hinge, v => v.Sum(e => Math.Max(0, 1 - e))),
        ["Huber"] = (v => Var.Huber(v, 0.5), v => v.Sum(e => Math.Abs(e) <= 0.5 ? e * e / 2 : 0.5 * (Math.Abs(e) - 0.25))),
        ["Products"] = (v => Var.Mean((-v * Var.Abs(v)) + v), v => v.Average(e => (-e * Math.Abs(e)) + e)),
        ["Shifts"] = (v => Var.Dot(v[0] + v, v - (2 * v[^1])) + Var.Sum(v[0] - v), v => v.Sum(e => ((v[0] + e) * (e - (2 * v[^1]))) + v[0] - e)),
        ["Factors"] = (v => Var.Mean(v[0] * v / Var.Cosh(v[^1])), v => v.Average(e => v[0] * e / Math.Cosh(v[^1]))),
        ["Gathered"] = (v => Var.Norm2(new([v[0] * v[^1], 3, Var.Mean(v)])), v => Math.Sqrt(Math.Pow(v[0] * v[^1], 2) + 9 + Math.Pow(v.Average(), 2))),
    };

    public static TheoryData<string> Names => [.. Operations.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryOperationMatchesDifferencesAtEveryLength(string name) => Assert.All(Enumerable.Range(1, 40), length =>
    {
        Random random = new(length);
        double[][] rows = random.Rows(length, random.Next(1, 12));
        double[] targets = random.Vector(length);
        DataMatrix matrix = new(rows);

        AssertMatchesDifferences(
            x => Operations[name].Taped((matrix * x) - targets),
            x => Operations[name].Plain(Tabulate(length, i => Dot(rows[i], x) - targets[i])),
            random.Vector(matrix.Columns));
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(200, 70)]
    [InlineData(70, 200)]
    [InlineData(130, 130)]
    public void EveryFormOfMatrixGivesItsTransposeAsTheGradient(int height, int width)
    {
        Random random = new(1);
        double[][] rows = random.Rows(height, width);
        double[] weights = random.Vector(height), point = random.Vector(width), flat = [.. rows.SelectMany(row => row)];
        double[] expected = Tabulate(width, j => Dot(weights, Tabulate(height, i => rows[i][j])));
        double[,] rectangle = new double[height, width];
        Buffer.BlockCopy(flat, 0, rectangle, 0, flat.Length * sizeof(double));

        Assert.All<DataMatrix>([new(rows), new(flat, width), new(rectangle)], matrix =>
        {
            Formula formula = x => Var.Dot(weights, matrix * x);
            (double value, double[] gradient) = formula.At(point);
            AssertClose([Dot(expected, point), .. expected], [value, .. gradient], 1e-12);
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ANaNReachesTheValue(string name) => Assert.All(Enumerable.Range(0, 2), end =>
    {
        Formula formula = x => Operations[name].Taped(x);
        Assert.Equal(double.NaN, formula.At(Tabulate(11, i => i == 10 * end ? double.NaN : i)).Value);
    });

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void TheEuclideanNormSurvivesExtremeScales(double scale) => AssertClose([0.6, -0.8], Gradient(x => Var.Norm2(x), 3 * scale, -4 * scale), 1e-15);

    private static double Dot(double[] u, double[] v) => u.Zip(v, (a, b) => a * b).Sum();
}
