using System.Reflection;
using Markdig.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace GradientSampling.Docs.Tests;

/// <summary>Every csharp block of the manual is a whole program. A text block directly after it is its exact output.</summary>
public sealed class ExampleTests
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using GradientSampling;
        """;

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string, int> Examples =>
        [.. Manual.Pages.SelectMany(page => Programs(page).Select(block => (page, block.Line + 1)))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void RunsAndPrintsWhatThePageShows(string page, int line)
    {
        FencedCodeBlock block = Programs(page).Single(block => block.Line + 1 == line);

        string output = Run(Compile($"#line {line + 1} \"{page}\"\n{block.Lines}"));

        if (block.Parent!.ElementAtOrDefault(block.Parent!.IndexOf(block) + 1) is FencedCodeBlock { Info: "text" } shown)
            Assert.Equal(shown.Lines.ToString(), output.TrimEnd(), ignoreLineEndingDifferences: true);
    }

    private static IEnumerable<FencedCodeBlock> Programs(string page) =>
        Manual.Parse(page).Descendants<FencedCodeBlock>().Where(block => block.Info is "csharp" or "cs" or "c#");

    private static MethodInfo Compile(string source)
    {
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source)],
            References,
            new(OutputKind.ConsoleApplication, optimizationLevel: OptimizationLevel.Release, nullableContextOptions: NullableContextOptions.Enable));
        using MemoryStream image = new();
        Diagnostic[] faults = [.. compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];
        Assert.True(faults.Length == 0, string.Join<Diagnostic>('\n', faults));
        return Assembly.Load(image.ToArray()).EntryPoint!;
    }

    // The tests of one class run one at a time, and no other class prints.
    private static string Run(MethodInfo main)
    {
        TextWriter console = Console.Out;
        using StringWriter output = new();
        Console.SetOut(output);
        try
        {
            Assert.Equal(0, main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null) ?? 0);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}
