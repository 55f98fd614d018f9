namespace GradientSampling.Perf.Tests;

public class FormulasTests
{
    // The verb fails if a formula and its hand-written rival give different values or gradients.
    [Fact]
    public void EveryFormulaAgreesWithItsRival() => Assert.Equal(FormulaCases.All().Count(), Invocation.Succeeding("formulas --quick --csv").Records.Length);
}
