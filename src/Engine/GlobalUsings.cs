global using GradientSampling.Kernels;
