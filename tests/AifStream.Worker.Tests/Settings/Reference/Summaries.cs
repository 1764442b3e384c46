using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace AifStream.Worker.Tests.Settings.Reference;

/// <summary>The XML summaries of the options types, as Markdown.</summary>
internal static partial class Summaries
{
    private static readonly Dictionary<string, XElement> ByMember = Directory
        .EnumerateFiles(AppContext.BaseDirectory, "*.xml")
        .Where(path => Path.GetFileName(path).StartsWith("aifstream", StringComparison.OrdinalIgnoreCase))
        .SelectMany(path => XDocument.Load(path).Descendants("member"))
        .Where(member => member.Element("summary") is not null)
        .DistinctBy(member => member.Attribute("name")!.Value)
        .ToDictionary(member => member.Attribute("name")!.Value, member => member.Element("summary")!);

    public static string Of(PropertyInfo property) =>
        ByMember.TryGetValue($"P:{property.DeclaringType!.FullName}.{property.Name}", out var summary)
            ? Spaces().Replace(string.Concat(summary.Nodes().Select(Markdown)), " ").Trim()
            : throw new InvalidOperationException($"{property.DeclaringType.Name}.{property.Name} has no summary.");

    private static string Markdown(XNode node) => node switch
    {
        XText text => text.Value,
        XElement { Name.LocalName: "see" } see => $"`{see.FirstAttribute!.Value.Split('(')[0].Split('.', ':')[^1]}`",
        XElement { Name.LocalName: "c" } code => $"`{code.Value}`",
        XElement other => other.Value,
        _ => "",
    };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
