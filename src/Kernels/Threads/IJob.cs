namespace GradientSampling.Kernels;

/// <summary>Work in numbered parts, which may run in any order and at the same time.</summary>
internal interface IJob
{
    /// <summary>Does one part. It must not throw, since it may run on a thread that has no caller.</summary>
    void Run(int part);
}
