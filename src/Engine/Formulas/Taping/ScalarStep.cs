namespace GradientSampling;

/// <summary>How one slot of the tape depends on two earlier ones. A step has the index of its slot.</summary>
internal readonly record struct ScalarStep(int Left, int Right, double LeftSlope, double RightSlope)
{
    /// <summary>Carries derivatives along a direction from arguments to results, through the steps from <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Forward(ReadOnlySpan<ScalarStep> steps, int first, Span<double> tangents)
    {
        for (int slot = first; slot < steps.Length; slot++)
        {
            ref readonly ScalarStep step = ref steps[slot];
            tangents[slot] = ChainRule.Times(step.LeftSlope, tangents[step.Left]) + ChainRule.Times(step.RightSlope, tangents[step.Right]);
        }
    }

    /// <summary>Carries the derivatives of an output from results to arguments, through the steps from the last down to <paramref name="first"/>.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Reverse(ReadOnlySpan<ScalarStep> steps, int first, Span<double> adjoints)
    {
        for (int slot = steps.Length - 1; slot >= first; slot--)
        {
            ref readonly ScalarStep step = ref steps[slot];
            double adjoint = adjoints[slot];
            adjoints[step.Left] += ChainRule.Times(step.LeftSlope, adjoint);
            adjoints[step.Right] += ChainRule.Times(step.RightSlope, adjoint);
        }
    }
}
