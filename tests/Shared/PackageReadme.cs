using System.Text.RegularExpressions;

namespace AifStream.Tests;

/// <summary>Keeps the example in a package's README the same as one that a test compiles and runs.</summary>
internal static partial class PackageReadme
{
    public static void AssertShowsTheExampleOf(string package)
    {
        var readme = File.ReadAllText(Repository.PathOf($"src/{package}/README.md"));
        var test = File.ReadAllText(Repository.PathOf($"tests/{package}.Tests/ReadmeTests.cs"));
        var shown = CodeBlock().Match(readme).Groups["code"].Value;

        Assert.NotEmpty(shown);
        Assert.Contains(Unindented(shown), Unindented(test));
    }

    private static string Unindented(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));

    [GeneratedRegex(@"```csharp\n(using .*\n)+\n(?<code>[^`]*)\n```")]
    private static partial Regex CodeBlock();
}
