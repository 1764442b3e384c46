using AifStream.Formats.Tests.Decoding;
using static AifStream.Formats.Tests.Files.FileText;

namespace AifStream.Formats.Tests.Files;

public sealed class JsonFileTests
{
    [Fact]
    public void Every_numeric_leaf_is_a_feature_by_its_path()
    {
        var read = Read(
            """{"id":"p","ts":1772360073000,"m":{"v":[1,"2"],"cpu.load":3},"a.b":{"c":4},"d.e":5,"meta":{"n":6}}""",
            new() { Ignore = ["meta"] });

        Assert.Equal(["m.v[0]", "m.v[1]", "m['cpu.load']", "['a.b'].c", "d.e"], read.Features);
        Assert.Equal([1, 2, 3, 4, 5], read.Values);
        Assert.Equal(new DateTime(2026, 3, 1, 10, 14, 33), read.Rows.Records.TimeOf(0));
    }

    [Theory]
    [InlineData("[1,2]\n[3,4]\n")]
    [InlineData("[[1,2],\n [3,4]]")]
    public void Bare_arrays_are_read_with_or_without_names(string text)
    {
        Assert.Equal([1, 2, 3, 4], Read(text).Values);
        Assert.Equal([1, 2, 3, 4], Read(text, new() { Features = ["a", "b"] }).Values);
    }

    [Theory]
    [InlineData("junk, and more\n{\"a\":1}\n{\"a\":2}\n", 1)]
    [InlineData("{\"a\":\n{\"a\":1}\n{\"a\":2}\n", 1)]
    [InlineData("[[[[\n{\"a\":1}\n{\"a\":2}\n", 1)]
    [InlineData("{\"a\":1}\n{\"a\":\"x\n{\"a\":2}\n", 2)]
    [InlineData("[{\"a\":1}, 7, {\"a\":2},]", 2)]
    [InlineData("[{\"a\":1}, {\"b\":\"}]\\\"\"}, {\"a\":2}]", 2)]
    public void One_bad_record_costs_only_itself(string text, long row)
    {
        var read = Read(text);

        Assert.Equal([1, 2], read.Values);
        Assert.Equal([row], read.RejectedRows);
    }

    [Fact]
    public void A_line_gives_what_it_gives_as_a_message()
    {
        const string Line = """{"a":0.30000000000000004,"b":"1.234","c":123456789012345678901234567890e-40}""";
        var options = new InputOptions { Features = ["a", "b", "c"] };

        Assert.Equal(Decoded.Of(Line, options).Values, Read(Line, options).Values);
    }

    [Fact]
    public void Lines_may_keep_the_commas_of_an_array() =>
        Assert.Equal([1, 2, 3], Read("{\"a\":1},\r\n{\"a\":2},\r\n{\"a\":3}").Values);

    [Fact]
    public void A_rare_extra_field_is_no_feature() =>
        Assert.Equal(["a"], Read("{\"a\":1,\"retry\":3}\n" + Repeat("{\"a\":1}\n", 5)).Features);

    [Fact]
    public void A_named_field_may_first_come_far_down() =>
        Assert.True(Read(Repeat("{\"a\":1}\n", 5000) + "{\"a\":1,\"y\":1}", label: "y").Rows.Labels[^1]);

    [Theory]
    [InlineData("[{\"a\":1},{\"a\":2}", "cut short")]
    [InlineData("[]", "holds no records")]
    [InlineData("{\"data\":[{\"a\":1},{\"a\":2},{\"a\":3}]}", "one JSON object")]
    [InlineData("{\"a\":{\"0\":1,\"1\":2},\"b\":{\"0\":3,\"1\":4}}", "orient")]
    public void A_file_that_cannot_be_used_says_why(string text, string reason) =>
        Assert.Contains(reason, Refusal(text));

    [Fact]
    public void A_field_inside_an_envelope_is_suggested() => Assert.Contains(
        "Did you mean 'payload.rms'?", Refusal("""{"payload":{"rms":1}}""", new() { Features = ["rms"] }));
}
