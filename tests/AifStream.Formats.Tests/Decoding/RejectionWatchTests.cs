using System.Text;

namespace AifStream.Formats.Tests.Decoding;

public sealed class RejectionWatchTests
{
    private const string Good = """{"temperature":1,"rms":2}""";

    [Fact]
    public void Says_once_why_and_what_was_meant()
    {
        var advice = Assert.Single(Watch(Enumerable.Repeat("""{"temperatur":"secret","payload":{"rms":2}}""", 1000)));

        Assert.Contains("feature 'temperature' is missing", advice);
        Assert.Contains("The fields seen: 'temperatur', 'payload.rms'.", advice);
        Assert.Contains("For 'temperature', did you mean 'temperatur'? For 'rms', did you mean 'payload.rms'?", advice);
        Assert.DoesNotContain("secret", advice);
    }

    [Fact]
    public void Notices_a_producer_that_changes_later() =>
        Assert.Single(Watch([.. Enumerable.Repeat(Good, 1000), .. Enumerable.Repeat("{}", 500)]));

    [Fact]
    public void Keeps_quiet_while_many_records_are_good() =>
        Assert.Empty(Watch(Enumerable.Range(0, 1000).Select(i => i % 2 == 0 ? Good : "junk")));

    private static List<string> Watch(IEnumerable<string> messages)
    {
        using var decoder = new MessageDecoder(new() { Features = ["temperature", "rms"] });
        var watch = new RejectionWatch(decoder);
        return [.. messages.Select(Encoding.UTF8.GetBytes)
            .Select(message => watch.Observe(Decoded.Of(message, decoder).Result, message))
            .OfType<string>()];
    }
}
