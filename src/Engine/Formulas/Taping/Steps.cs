namespace GradientSampling;

/// <summary>A number that depends on two slots of the tape, with its partial derivatives.</summary>
internal readonly record struct ScalarStep(int Result, int Left, int Right, double LeftSlope, double RightSlope)
{
    /// <summary>Carries derivatives along a direction from arguments to results.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Forward(ReadOnlySpan<ScalarStep> steps, Span<double> tangents)
    {
        foreach (ref readonly ScalarStep step in steps)
            tangents[step.Result] = ChainRule.Times(step.LeftSlope, tangents[step.Left]) + ChainRule.Times(step.RightSlope, tangents[step.Right]);
    }

    /// <summary>Carries the derivatives of an output from results to arguments.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Reverse(ReadOnlySpan<ScalarStep> steps, Span<double> adjoints)
    {
        for (int i = steps.Length - 1; i >= 0; i--)
        {
            ref readonly ScalarStep step = ref steps[i];
            double adjoint = adjoints[step.Result];
            adjoints[step.Left] += ChainRule.Times(step.LeftSlope, adjoint);
            adjoints[step.Right] += ChainRule.Times(step.RightSlope, adjoint);
        }
    }
}

/// <summary>How one range of the tape's slots depends on another.</summary>
/// <param name="ScalarsBefore">Its place among the scalar steps.</param>
/// <param name="Argument">The slots that it reads.</param>
/// <param name="Result">The slots that depend on them.</param>
/// <param name="Jacobian">The derivative of the result in the argument.</param>
internal readonly record struct VectorStep(int ScalarsBefore, Range Argument, Range Result, LinearMap Jacobian)
{
    public void Forward(ReadOnlySpan<double> values, Span<double> tangents) => Jacobian.AddImage(values, tangents[Argument], tangents[Result]);

    public void Reverse(ReadOnlySpan<double> values, Span<double> adjoints) => Jacobian.Transposed.AddImage(values, adjoints[Result], adjoints[Argument]);
}
