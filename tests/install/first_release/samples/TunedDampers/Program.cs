// A footbridge sways at its natural frequency. Small masses on springs and dashpots, 2% of its mass in all, can calm it.
// This tunes one to four such dampers so that the worst sway over all driving frequencies is least.
// The worst case has a kink wherever two peaks tie, as they do at the optimum, and it is not convex.
using GradientSampling;
using TunedDampers;

const double MassRatio = 0.02;

for (int count = 1; count <= 4; count++)
{
    // Each damper has two variables: its frequency, relative to the bridge's, and its damping ratio.
    double[] design = new double[2 * count], lower = new double[2 * count], upper = new double[2 * count];
    for (int i = 0; i < 2 * count; i += 2)
    {
        (lower[i], design[i], upper[i]) = (0.5, 1 + (0.04 * (i + 1 - count)), 1.5);
        (lower[i + 1], design[i + 1], upper[i + 1]) = (0.01, 0.2, 0.5);
    }

    using Solver solver = new(design.Length);
    solver.SetBounds(lower, upper);
    SolveResult result = solver.Minimize(new WorstSway(MassRatio / count), design);

    Console.WriteLine($"{count} of them: worst sway {result.Value:F5} times the static one ({result.Status}, {result.Evaluations} evaluations)");
    foreach (double[] damper in design.Chunk(2))
        Console.WriteLine($"  frequency {damper[0]:F6}, damping {damper[1]:F6}");
}
