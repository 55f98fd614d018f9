using System.Globalization;
using System.Reflection;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace GradientSampling.Docs.Tests;

/// <summary>The manual's links lead somewhere, and its tables keep up with the API.</summary>
public sealed class ReferenceTests
{
    public static TheoryData<string> Pages => [.. Manual.Pages];

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksLeadToFilesAndHeadings(string page) => Assert.All(Links(page), link =>
    {
        string[] parts = link.Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        Assert.True(Path.Exists(Path.Combine(Manual.Root, target)), $"{target} does not exist.");
        if (parts is [_, string heading])
            Assert.Contains(heading, Manual.Parse(target).Descendants<HeadingBlock>().Select(block => block.GetAttributes().Id));
    });

    [Fact]
    public void TheReadmeLinksToEveryPage() => Assert.Empty(Manual.Docs.Except(Links("README.md")));

    [Theory]
    [MemberData(nameof(Pages))]
    public void NoExampleUsesMathSignWhichThrowsOnNaN(string page) => Assert.All(
        Manual.Parse(page).Descendants<FencedCodeBlock>(), block => Assert.DoesNotContain("Math.Sign(", block.Lines.ToString(), StringComparison.Ordinal));

    [Theory]
    [InlineData(typeof(SolverOptions))]
    [InlineData(typeof(PaperOptions))]
    [InlineData(typeof(SolveResult))]
    public void EveryPropertyIsInTheReference(Type type) =>
        Assert.All(type.GetProperties(), property => Assert.Contains($"`{property.Name}`", Manual.Read("docs/options.md"), StringComparison.Ordinal));

    [Fact]
    public void EveryStatusHasARow() =>
        Assert.All(Enum.GetNames<SolveStatus>(), status => Assert.Contains($"| `{status}` |", Manual.Read("docs/options.md"), StringComparison.Ordinal));

    [Theory]
    [InlineData(typeof(SolverOptions))]
    [InlineData(typeof(PaperOptions))]
    public void NumericDefaultsAreThoseOfTheCode(Type type)
    {
        object defaults = Activator.CreateInstance(type)!;
        string[] lines = Manual.Read("docs/options.md").Split('\n');
        foreach (PropertyInfo property in type.GetProperties().Where(property => property.PropertyType.IsPrimitive))
        {
            string shown = Assert.Single(lines, line => line.StartsWith($"| `{property.Name}` |", StringComparison.Ordinal)).Split('|')[2];
            double actual = Convert.ToDouble(property.GetValue(defaults), CultureInfo.InvariantCulture);
            Assert.Equal((property.Name, actual), (property.Name, double.Parse(shown, CultureInfo.InvariantCulture)));
        }
    }

    private static IEnumerable<string> Links(string page) =>
        Manual.Parse(page).Descendants<LinkInline>().Select(link => link.Url!).Where(url => !url.Contains("://", StringComparison.Ordinal));
}
