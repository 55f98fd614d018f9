using GradientSampling.Perf;

return await Verbs.Create().Parse(args).InvokeAsync();
