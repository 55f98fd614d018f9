using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>Operations that share a table.</summary>
internal enum Family
{
    Product,
    FusedUpdate,
    CholeskyUpdate,
    Block,
}

/// <summary>What a plain read of an operation's bytes covers.</summary>
internal enum Bytes
{
    Gradients,
    Triangle,
}

/// <summary>Something to time.</summary>
/// <param name="Key">Its name on the command line.</param>
/// <param name="Restore">Undoes it before each call. That time is measured alone and taken off.</param>
internal sealed record Operation(string Key, string Title, Family Family, Bytes Bytes, Action<Contender, Operands> Run, Action<Operands>? Restore = null)
{
    public static Operation Product { get; } = new("product", "W times a vector", Family.Product, Bytes.Triangle, (by, on) => by.Multiply(on.W, on.X, on.Y));

    public static Operation Factor { get; } =
        new("factor", "Cholesky factorization", Family.Block, Bytes.Triangle, (by, on) => by.Algebra.Factor(on.W), on => on.SetWToMatrix());

    public static IReadOnlyList<Operation> All { get; } =
    [
        new("dots", "G'd", Family.Product, Bytes.Gradients, (by, on) => by.Dots(on.G, on.X, on.Gram.GetRowSpan(0))),
        new("combine", "Gy", Family.Product, Bytes.Gradients, (by, on) => by.Combine(on.G, on.Weights, on.Y)),
        Product,
        new("norm", "W-norm", Family.Product, Bytes.Triangle, (by, on) =>
        {
            by.Multiply(on.W, on.X, on.Y);
            on.Gram[0, 0] = Vectors.Dot(on.X, on.Y);
        }),
        new("update", "Update and product", Family.FusedUpdate, Bytes.Triangle, (by, on) => by.UpdateAndMultiply(on.W, on.S.GetRowSpan(0), on.U.GetRowSpan(0), on.X, on.Y)),
        new("append", "Append", Family.CholeskyUpdate, Bytes.Triangle, (_, on) => Cholesky.Append(on.W), on => on.SetLastRowToMatrix()),
        new("delete-first", "Delete the first", Family.CholeskyUpdate, Bytes.Triangle, (_, on) => Cholesky.Delete(on.W, 0), on => on.SetWToFactor()),
        new("delete-middle", "Delete the middle", Family.CholeskyUpdate, Bytes.Triangle, (_, on) => Cholesky.Delete(on.W, on.N / 2), on => on.SetWToFactor()),
        new("fold", $"Fold in {Operands.Updates} updates", Family.Block, Bytes.Triangle, (by, on) => by.Fold(on.W, on.S, on.U)),
        new("block-product", "W times G", Family.Block, Bytes.Triangle, (by, on) => by.Algebra.Multiply(on.W, on.G, on.Images)),
        new("gram", "Gram matrix", Family.Block, Bytes.Gradients, (by, on) => by.Algebra.Gram(on.G, on.G, on.Gram)),
        Factor,
    ];

    /// <summary>A time means nothing unless the answer is right.</summary>
    public void RequireAgreement(IReadOnlyList<Contender> contenders)
    {
        double[] Outputs(Contender contender)
        {
            Operands operands = new(45);
            Run(contender, operands);
            return operands.Outputs();
        }

        double[] expected = Outputs(contenders[0]);
        foreach (Contender contender in contenders.Skip(1))
        {
            if (!Outputs(contender).Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12))
                throw new InvalidOperationException($"{contender.Name} and {contenders[0].Name} disagree on {Title}.");
        }
    }
}
