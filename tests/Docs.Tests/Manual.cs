using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace GradientSampling.Docs.Tests;

/// <summary>The Markdown pages of the checkout, by their paths from its root.</summary>
internal static class Manual
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string[] Docs { get; } = [.. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path))];

    public static string[] Pages { get; } = ["README.md", "samples/README.md", .. Docs];

    public static string Read(string page) => File.ReadAllText(Path.Combine(Root, page));

    public static MarkdownDocument Parse(string page) => Markdown.Parse(Read(page), Pipeline);

    private static string FindRoot(string? folder) =>
        folder is null ? throw new DirectoryNotFoundException("These tests must run inside the checkout.")
        : File.Exists(Path.Combine(folder, "Engine.sln")) ? folder
        : FindRoot(Path.GetDirectoryName(folder));
}
