using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

public class MisuseTests
{
    [Fact]
    public void AVarFromAnEarlierCallIsRefusedAndTheSolverStaysUsable()
    {
        using Solver solver = new(2);
        Var? kept = null;

        AssertRefused<InvalidOperationException>("another call", () => solver.Minimize(x => Var.Abs(x[0] - 1) + (kept ??= x[1]), [5, 5]));
        AssertRefused<InvalidOperationException>("another call", () => solver.Minimize(x => 2 * kept!.Value, [5, 5]));
        AssertRefused<InvalidOperationException>("another call", () => Gradient(x => Var.Norm1(new([kept!.Value])), 5, 5));
        Assert.Equal(0, solver.Minimize(x => Var.Norm1(x), [5, 5]).Value, 1e-5);
    }

    [Fact]
    public void AVectorFromAnEarlierCallIsRefused()
    {
        VarVector? kept = null;
        AssertRefused<InvalidOperationException>("another call", () => Solver.Solve(x => Var.Norm1(kept ??= x), [5, 5]));
    }

    [Fact]
    public void AVarOfAnOuterFormulaIsRefused() => AssertRefused<InvalidOperationException>("nested call", () => Gradient(
        x =>
        {
            Var outer = x[0];
            return Solver.Solve(y => y[0] * outer, [1]).Result.Value;
        },
        1));

    [Fact]
    public void VarsDoNotCombineOutsideAFormula()
    {
        Var[] kept = [];
        Gradient(x => (kept = [.. x])[0], 1, 2);

        AssertRefused<InvalidOperationException>("no formula is running", () => kept[0] * kept[1]);
        AssertRefused<InvalidOperationException>("no formula is running", () => Var.Norm1(kept));
    }

    [Fact]
    public void ATapePastItsLimitIsRefusedAndStaysUsable()
    {
        Tape tape = new(limit: 1000);
        double Sum(int terms) => new TapedFormula(
            x =>
            {
                Var sum = x[0];
                for (int i = 0; i < terms; i++)
                    sum += x[1];
                return sum;
            },
            tape).Evaluate([0, 1], new double[2]);

        AssertRefused<InvalidOperationException>("more than 1,000 numbers", () => Sum(999));
        Assert.Equal(998, Sum(998));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        static void AssertFormulaRefused(string cause, Formula formula) => AssertRefused<ArgumentException>(cause, () => formula.At(1, 2));

        AssertFormulaRefused("lengths 2 and 1", x => Var.Dot(x, x[..1]));
        AssertFormulaRefused("3 columns", x => Var.Sum(new DataMatrix([[1, 2, 3]]) * x));
        AssertFormulaRefused("count is 3", x => Var.MeanOfLargest(x, 3));
        AssertFormulaRefused("quantile is 90", x => Var.Pinball(x, 90));
        AssertFormulaRefused("threshold is 0", x => Var.Huber(x, 0));
        AssertFormulaRefused("min is 2", x => Var.Clamp(0, x[1], x[0]));
        AssertFormulaRefused("index is 2", x => new VarVector(x)[2]);
        AssertFormulaRefused("Length is 0", x => Var.Mean(x[..0]));
        AssertFormulaRefused("Length is 0", x => Var.Max(x[..0]));
        AssertRefused<ArgumentException>("Row 1 has length 1", () => new DataMatrix([[1, 2], [3]]));
        AssertRefused<ArgumentException>("row 0, column 1 is NaN", () => new DataMatrix([[1, double.NaN]]));
        AssertRefused<ArgumentException>("multiple of the 2 columns", () => new DataMatrix([1, 2, 3], 2));
        AssertRefused<ArgumentException>("0 rows", () => new DataMatrix(new double[0, 2]));
        AssertRefused<ArgumentException>("start.Length is 0", () => Solver.Solve(x => 0, []));
        AssertRefused<ArgumentException>("start[1] is NaN", () => Solver.Solve(x => 0, [0, double.NaN]));
    }

    private static void AssertRefused<TError>(string cause, Func<object> misuse)
        where TError : Exception => Assert.Contains(cause, Assert.ThrowsAny<TError>(misuse).Message, StringComparison.Ordinal);
}
