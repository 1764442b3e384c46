using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace AifStream.Integration.Tests.Operating;

/// <summary>Reads YAML as JSON in which every scalar is a text.</summary>
internal static class Yaml
{
    public static List<JsonNode> Documents(string text)
    {
        var parser = new MergingParser(new Parser(new StringReader(text)));
        var (reader, documents) = (new DeserializerBuilder().Build(), new List<JsonNode>());
        parser.Consume<StreamStart>();
        while (parser.Accept<DocumentStart>(out _))
        {
            documents.Add(ToJson(reader.Deserialize(parser))!);
        }

        return documents;
    }

    /// <summary>The node at a path such as <c>spec/containers/0/name</c>.</summary>
    public static JsonNode At(this JsonNode node, string path) => path.Split('/').Aggregate(node, (owner, step) =>
        (int.TryParse(step, out var index) ? owner[index] : owner[step])
        ?? throw new KeyNotFoundException($"No '{step}' in {owner}"));

    public static string Text(this JsonNode node, string path) => node.At(path).ToString();

    public static IEnumerable<JsonNode> Items(this JsonNode node, string path) => node.At(path).AsArray()!;

    private static JsonNode? ToJson(object? value) => value switch
    {
        Dictionary<object, object?> map =>
            new JsonObject(map.Select(entry => KeyValuePair.Create($"{entry.Key}", ToJson(entry.Value)))),
        List<object?> list => new JsonArray([.. list.Select(ToJson)]),
        _ => (string?)value,
    };
}
