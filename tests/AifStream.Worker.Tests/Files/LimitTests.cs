using System.IO.Compression;

namespace AifStream.Worker.Tests.Files;

/// <summary>Every run here is under the workspace's memory cap.</summary>
public sealed class LimitTests : FileTest
{
    [Theory]
    [InlineData("score", 100, false)]
    [InlineData("replay", 1000, true)]
    public async Task A_huge_line_is_refused_by_its_limit(string command, int mebibytes, bool isGzip)
    {
        using (var file = File.Create(Here.PathOf("in")))
        using (Stream text = isGzip ? new GZipStream(file, CompressionLevel.Fastest) : file)
        {
            var digits = Enumerable.Repeat((byte)'7', 1 << 20).ToArray();
            for (var written = 0; written < mebibytes; written++)
            {
                text.Write(digits);
            }
        }

        (await Here.RunAsync($"{command} in")).AssertRefused("limit of 8 MiB");
    }

    [Fact]
    public async Task Deep_nesting_costs_only_its_row()
    {
        var deep = $"{{\"a\":{new string('[', 10_000)}{new string(']', 10_000)}}}";
        var run = await Here.RunAsync("score -", $"{{\"a\":1}}\n{deep}\n{{\"a\":2}}\n");

        Assert.Equal(["scored", "rejected", "scored"], run.Column("status"));
        Assert.Contains("limit of 64 levels", run.Log);
    }
}
