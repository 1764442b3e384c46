using System.Text.RegularExpressions;
using AifStream.Tests;

namespace AifStream.Worker.Tests;

public sealed class ManualTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md");

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.Empty(Pages.Except(LinksOf(Readme).Select(link => link.Path)));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() => Assert.DoesNotContain(
        Pages.Append(Readme).SelectMany(LinksOf),
        link => !Path.Exists(link.Path) || (link.Anchor != "" && !AnchorsOf(link.Path).Contains(link.Anchor)));

    private static IEnumerable<(string Path, string Anchor)> LinksOf(string page) =>
        Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)").Select(link => (
            link.Groups[1].Length == 0 ? page : Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!),
            link.Groups[2].Value));

    // As GitHub derives them from the headings.
    private static IEnumerable<string> AnchorsOf(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line, @"[^\w -]", "").Trim().Replace(' ', '-').ToLowerInvariant());
}
