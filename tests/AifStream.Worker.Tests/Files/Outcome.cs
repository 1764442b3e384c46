using System.Text.Json;

namespace AifStream.Worker.Tests.Files;

/// <summary>What a run of the program left behind.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Log)
{
    /// <summary>Standard output, once the run is known to have succeeded.</summary>
    public string Text
    {
        get
        {
            Assert.True(ExitCode == 0, $"Exit code {ExitCode}:\n{Log}");
            return Output;
        }
    }

    public List<JsonElement> Records => ParseLines(Text);

    public List<double> Scores => Records.ConvertAll(record => record.GetProperty("score").GetDouble());

    public static List<JsonElement> ParseLines(string text) =>
        [.. text.Split('\n')[..^1].Select(line => JsonElement.Parse(line))];

    public List<string?> Column(string name) => Records.ConvertAll(record => record.GetProperty(name).GetString());

    /// <summary>Asserts exit code 2, no output, and a message with no stack trace.</summary>
    public void AssertRefused(string cause)
    {
        Assert.True((ExitCode, Output) == (2, ""), $"Exit code {ExitCode}:\n{Log}");
        Assert.Contains(cause, Log[Log.IndexOf("error: ", StringComparison.Ordinal)..]);
        Assert.DoesNotContain("   at ", Log);
    }
}
