global using System.Runtime.CompilerServices;
global using GradientSampling.Kernels;
