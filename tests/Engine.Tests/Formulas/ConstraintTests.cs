using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

public class ConstraintTests
{
    private static readonly FormulaConstraints Rows = new((x, c) =>
    {
        (c[0], c[1], c[2]) = (x[0] * x[1], Var.Dot(x, x), 7);
        if (x[0] > 0)
            c[3] += x[1];
    });

    [Fact]
    public void EachRowGetsItsOwnGradient()
    {
        double[] values = new double[4], jacobian = Filled(8, double.NaN);

        Rows.Evaluate([2, 3], values, jacobian);

        Assert.Equal([6, 13, 7, 3], values);
        Assert.Equal([3, 2, 4, 6, 0, 0, 0, 1], jacobian);
    }

    [Fact]
    public void ARowThatACallLeavesAloneIsZero()
    {
        double[] values = new double[4];
        Rows.Evaluate([2, 3], values, []);

        Rows.Evaluate([-2, 3], values, []);

        Assert.Equal([-6, 13, 7, 0], values);
    }

    [Fact]
    public void AJacobianOfAnotherShapeIsRefused() =>
        Assert.Contains("is 6", Assert.ThrowsAny<ArgumentException>(() => Rows.Evaluate([2, 3], new double[4], new double[6])).Message);

    [Fact]
    public void ThreadsShareTheRows() => Parallel.For(1, 200, i =>
    {
        double[] jacobian = new double[8];
        Rows.Evaluate([i, 3], new double[4], jacobian);
        Assert.Equal([3, i, 2 * i, 6, 0, 0, 0, 1], jacobian);
    });

    [Fact]
    public void AVarFromTheObjectiveIsRefusedInTheRows()
    {
        using Solver solver = new(1);
        Var kept = 0;
        solver.SetNonlinearConstraints((_, c) => c[0] = kept, [0], [1]);

        Assert.Contains("another call", Assert.Throws<InvalidOperationException>(() => solver.Minimize(x => kept = x[0], [5])).Message);
    }

    [Fact]
    public void TheNumberOfALambdasParametersChoosesItsKind()
    {
        using Solver solver = new(1);
        double[] byFormula = [5], byHand = [5];

        solver.SetNonlinearConstraints((x, c) => c[0] = 2 * x[0], [2], [20]);
        solver.Minimize(x => x[0], byFormula);
        solver.SetNonlinearConstraints((x, c, jacobian) => (c[0], jacobian[0]) = (2 * x[0], 2), [4], [20]);
        solver.Minimize(x => x[0], byHand);
        solver.SetNonlinearConstraints(delegate { }, [0], [1]);

        AssertClose([1, 2], [.. byFormula, .. byHand], 1e-5);
    }
}
