namespace GradientSampling.Tests.Constraints;

/// <summary>Random convex programs, built backwards from a point and its multipliers.</summary>
public class PlantedProgramTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LinearRows(bool isQuadratic) => Seeds.ForAll(100, random => AssertCertified(Plant(random, isQuadratic, balls: 0)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LinearRowsAndBalls(bool isQuadratic) => Seeds.ForAll(50, random => AssertCertified(Plant(random, isQuadratic, balls: random.Next(1, 4))));

    private static void AssertCertified(ConstrainedProblem problem)
    {
        using Watched watched = new(problem);
        watched.Solve().Certifies();
    }

    /// <summary>Up to three rows for each variable meet at the solution, some with no multiplier, and some parallel to an earlier one.</summary>
    private static ConstrainedProblem Plant(Random random, bool isQuadratic, int balls)
    {
        int n = random.Next(2, 13);
        double[] solution = random.Vector(n), costs = new double[n];
        List<(double[] Row, Limit Limit)> rows = [];
        for (int count = random.Next(1, 3 * n); rows.Count < count;)
        {
            double[] row = rows.Count > 0 && random.Chance(0.1) ? Times(random.Between(-2, 2), rows[^1].Row) : random.Vector(n);
            double at = Dot(row, solution), unit = random.PowerOfTen(-3, 3), push = random.Chance(0.2) ? 0 : random.Between(0.1, 1);
            (Limit limit, double multiplier) = random.Next(8) switch
            {
                0 => (Limit.Exactly(at), push * random.Between(-1, 1)),
                1 or 2 => (Limit.AtMost(at), push),
                3 => (new Limit(at, at + 1), -push),
                _ => (new Limit(at - random.Between(0.01, 2), at + random.Between(0.01, 2)), 0),
            };
            rows.Add((row, limit with { Unit = unit }));
            Push(multiplier, row);
        }

        double[][] centres = [.. random.Rows(balls, n).Select(offset => Tabulate(n, j => solution[j] - offset[j]))];
        double[] radii = [.. centres.Select(centre => Tabulate(n, j => solution[j] - centre[j])).Select(offset =>
        {
            Push(random.Between(0.1, 1), offset);
            return Math.Sqrt(Dot(offset, offset));
        })];

        DataMatrix root = new(isQuadratic ? random.Rows(n, n) : [new double[n]]);
        return new("Planted", Cost, Times(4, random.Vector(n)), Dot(costs, solution))
        {
            Lower = Filled(n, -5),
            Upper = Filled(n, 5),
            Linear = new([.. rows.Select(row => (Times(row.Limit.Unit, row.Row), (row.Limit with { Unit = 1 }).Times(row.Limit.Unit)))]),
            Nonlinear = new(Distances, [.. radii.Select(Limit.AtMost)]),
        };

        void Push(double multiplier, double[] normal) => costs = Tabulate(n, j => costs[j] - (multiplier * normal[j]));

        Var Cost(ReadOnlySpan<Var> x)
        {
            VarVector image = root * (new VarVector(x) - solution);
            return Var.Dot(x, costs) + Var.Dot(image, image);
        }

        void Distances(ReadOnlySpan<Var> x, Span<Var> values)
        {
            for (int k = 0; k < balls; k++)
                values[k] = Var.Norm2(new VarVector(x) - centres[k]);
        }
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Sum();

    private static double[] Times(double factor, double[] vector) => [.. vector.Select(entry => factor * entry)];
}
