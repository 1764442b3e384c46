using System.Text;
using static AifStream.Formats.Tests.Files.FileText;

namespace AifStream.Formats.Tests.Files;

public sealed class DamagedFileTests
{
    [Theory]
    [InlineData("", false)]
    [InlineData("", true)]
    [InlineData("a,b\n1,2\n", false)]
    [InlineData("a,b\n1,2\n\"", true)]
    [InlineData("{\"a\":1}\n{\"a\":", false)]
    [InlineData("[{\"a\":1},{\"a\":", false)]
    public void A_line_past_the_limit_is_refused_unread(string start, bool isGzip)
    {
        var text = Encoding.UTF8.GetBytes(start + new string('7', 3 * InputLimits.RecordBytes));
        var stream = new MemoryStream(isGzip ? Gzip(text) : text);

        var refusal = Assert.Throws<InputException>(() => RecordFile.Open("data", stream, new()).ReadAll());

        Assert.Contains("limit of 8 MiB", refusal.Message);
    }

    [Theory]
    [InlineData("{\"a\":")]
    [InlineData("[")]
    public void Nesting_past_the_limit_is_named(string open) =>
        Assert.Contains(
            "limit of 64 levels", Refusal(Repeat(open, 10_000) + "1" + Repeat(open == "[" ? "]" : "}", 10_000)));

    [Fact]
    public void Too_many_features_are_refused() => Assert.Contains(
        "limit of 4096 features",
        Refusal(Repeat(string.Join(',', Enumerable.Repeat(7, InputLimits.Features + 1)) + "\n", 2)));

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_not_taken_for_whole()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes("a\n" + string.Join('\n', Enumerable.Range(0, 200_000))));

        Assert.All(
            [packed.Length - 4, packed.Length / 2, 100, 5],
            length => Assert.Contains(
                "cut short", Assert.Throws<InputException>(() => Read(packed[..length])).Message));
    }

    [Theory]
    [InlineData("sep=;\nt;k;a;b\n01.02.2026 10:14;\"p;1\";1.234,5;2\n13.02.2026 10:14;q;3,5;\"4\"\n")]
    [InlineData("Title\n\n,a,b,y\n0,1.5,2,0\n1,3.5,4e2,1\n")]
    [InlineData("{\"k\":\"p\",\"m\":{\"v\":[1,2]},\"t\":\"2026-03-01\"}\n{\"k\":\"q\",\"m\":{\"v\":[3,NaN]}}\n")]
    [InlineData("[\n {\"a\":1,\n  \"b\":\"x\\\"\"},\n {\"a\":2}\n]")]
    public void A_mutated_file_is_read_or_refused_and_nothing_else(string text)
    {
        var (mutator, original, read) = (new Mutator(seed: 11), Encoding.UTF8.GetBytes(text), 0);
        for (var i = 0; i < 2000; i++)
        {
            var bytes = mutator.Mutate(original);
            var failure = Record.Exception(
                () => Assert.All(Read(bytes).Values, value => Assert.True(double.IsFinite(value))));
            read += failure is null ? 1 : 0;
            Assert.True(failure is null or InputException, $"{DisplayText.Of(bytes)}\n{failure}");
        }

        Assert.InRange(read, 200, 1999);
    }
}
