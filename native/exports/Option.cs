namespace GradientSampling.Native;

/// <summary><c>gradsamp_option_type</c>.</summary>
internal enum OptionType
{
    Real,
    Integer,
    String,
}

/// <summary>One property of <see cref="SolverOptions"/> or <see cref="PaperOptions"/>, under its name in C.</summary>
internal abstract class Option(string name)
{
    public string Name => name;

    public abstract OptionType Type { get; }

    public abstract SolverOptions Set<TInput>(SolverOptions options, TInput value);

    public abstract SolverOptions Reset(SolverOptions options, SolverOptions preset);
}

/// <summary>An option that C passes as <typeparamref name="TInput"/> and the solver holds as <typeparamref name="TValue"/>.</summary>
internal sealed class Option<TInput, TValue>(
    string name, Func<string, TInput, TValue> convert, Func<SolverOptions, TValue> get, Func<SolverOptions, TValue, SolverOptions> set) : Option(name)
{
    public override OptionType Type =>
        typeof(TInput) == typeof(double) ? OptionType.Real : typeof(TInput) == typeof(long) ? OptionType.Integer : OptionType.String;

    public override SolverOptions Set<TGiven>(SolverOptions options, TGiven value) => value is TInput input
        ? set(options, convert(Name, input))
        : throw new MisuseException(Error.UnknownOption, $"The option '{Name}' has another type: set it with gradsamp_set_{Values.Word(Type)}.");

    public override SolverOptions Reset(SolverOptions options, SolverOptions preset) => set(options, get(preset));
}
