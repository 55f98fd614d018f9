namespace GradientSampling.Perf;

/// <summary>Things that the command line can name. Case, hyphens and underscores do not matter.</summary>
/// <param name="kind">What one of them is called in an error message.</param>
internal sealed class Menu<T>(string kind, params IEnumerable<(string Name, T Value)> items)
{
    public IReadOnlyList<(string Name, T Value)> Items { get; } = [.. items];

    /// <exception cref="ArgumentException">The name is unknown. The message lists the known ones.</exception>
    public (string Name, T Value) Find(string name)
    {
        foreach ((string Name, T Value) item in Items)
        {
            if (Plain(item.Name) == Plain(name))
                return item;
        }

        throw new ArgumentException($"There is no {kind} '{name}'. The names are: {this}.");
    }

    /// <summary>The items with these names, or all if there are no names.</summary>
    public IReadOnlyList<(string Name, T Value)> FindOrAll(string[]? names) =>
        names is null or [] ? Items : [.. names.Select(Find).DistinctBy(item => item.Name)];

    public override string ToString() => string.Join(", ", Items.Select(item => item.Name));

    private static string Plain(string name) => string.Concat(name.Where(letter => letter is not ('-' or '_'))).ToUpperInvariant();
}
