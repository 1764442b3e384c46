using System.Text;
using AifStream.Detection;
using AifStream.Formats.Tests.Files;

namespace AifStream.Formats.Tests.Decoding;

public sealed class MessageDecoderTests
{
    private static readonly InputOptions Flat = new() { Features = ["a", "b"] };

    [Theory]
    [InlineData("""{"a":1.5,"b":1}""")]
    [InlineData("""{"x":[{"a":9}],"b":1.0,"y":"z","a":15e-1}""")]
    [InlineData("""{"a":" 1.5 ","b":true}""")]
    [InlineData("\uFEFF {\"a\":1.5,\"b\":\"1\"}\r\n")]
    [InlineData("""[1.5, 1]""")]
    [InlineData("""{" A":1.5,"\u0062":1}""")]
    [InlineData("""{"A":7,"a":1.5,"b":1,"B":7}""")]
    [InlineData("""{"a":1.5,"b":1,"note":"NaN \" NaN","c":NaN,"d":[-Infinity]}""")]
    public void Reads_the_same_record_however_it_is_written(string json) =>
        Assert.Equal([1.5, 1], Decoded.Of(json, Flat).Values);

    [Theory]
    [InlineData("payload.axes[1].rms", """{"payload":{"axes":[{"rms":1},{"rms":2}]}}""")]
    [InlineData("a.b", """{"a.b":2}""")]
    [InlineData("tags['cpu.load']", """{"tags":{"cpu":{"load":1},"cpu.load":2}}""")]
    [InlineData("""["it's"].x""", """{"it's":{"x":2}}""")]
    [InlineData("Temp [C]", """{"Temp [C]":2}""")]
    [InlineData("[1]", """[1,2,3]""")]
    [InlineData("Température", """{"TEMPÉRATURE ":2}""")]
    [InlineData("payload.after.x", """{"schema":{"fields":[]},"payload":{"before":{"x":1},"after":{"x":2}}}""")]
    [InlineData("data.x", """{"specversion":"1.0","subject":"pump-7","data":{"x":2}}""")]
    public void Finds_a_feature_by_its_path(string path, string json) =>
        Assert.Equal([2.0], Decoded.Of(json, new() { Features = [path] }).Values);

    [Fact]
    public void A_feature_can_have_a_name_of_its_own()
    {
        var decoded = Decoded.Of(
            """{"after":{"ns:load":2}}""",
            new() { Features = ["load"], Paths = new Dictionary<string, string> { ["load"] = "after.ns:load" } });

        Assert.Equal([2.0], decoded.Values);
        Assert.Equal(["load"], decoded.Batch.Schema.Fields);
    }

    [Theory]
    [InlineData("junk", RejectionCause.Malformed, "not a JSON object")]
    [InlineData("", RejectionCause.Malformed, "not a JSON object")]
    [InlineData("""{"a":1,"b":2""", RejectionCause.Malformed, "not valid JSON")]
    [InlineData("""{"a":1,"b":2}{"a":1,"b":2}""", RejectionCause.Malformed, "not valid JSON")]
    [InlineData("""[1,2,3]""", RejectionCause.Malformed, "each of the 2 features")]
    [InlineData("""{"a":1,"b":2,"b":3}""", RejectionCause.Malformed, "'b' is given twice")]
    [InlineData("""{"a":1}""", RejectionCause.MissingField, "'b' is missing")]
    [InlineData("""{"a":1,"b":null}""", RejectionCause.Gap, "Input:Gaps")]
    [InlineData("""{"a":1,"b":NaN}""", RejectionCause.Gap, "Input:Gaps")]
    [InlineData("""{"a":1,"b":Infinity}""", RejectionCause.BadValue, "'b' is infinite")]
    [InlineData("""{"a":1,"b":1e999}""", RejectionCause.BadValue, "'b' is infinite")]
    [InlineData("""{"a":1,"b":"secret"}""", RejectionCause.BadValue, "'b' holds text")]
    [InlineData("""{"a":1,"b":"1,234"}""", RejectionCause.BadValue, "Input:DecimalMark")]
    [InlineData("""{"a":1,"b":[2]}""", RejectionCause.BadValue, "object or array")]
    [InlineData("\0\0\0\0\u0001x", RejectionCause.UnknownSchema, "Input:SchemaRegistry:Url")]
    public void Rejects_with_the_reason_and_leaves_the_batch_alone(string json, RejectionCause cause, string reason)
    {
        var (result, batch) = Decoded.Of(json, Flat);

        Assert.Equal((DecodeStatus.Rejected, cause, 0), (result.Status, result.Cause, batch.Count));
        Assert.Contains(reason, result.Reason);
        Assert.DoesNotContain("secret", result.Reason);
    }

    [Theory]
    [InlineData("""{"a":1}""")]
    [InlineData("""{"a":1,"b":null}""")]
    [InlineData("""{"a":1,"b":""}""")]
    [InlineData("""{"a":1,"b":"N/A"}""")]
    public void Passes_gaps_on_when_they_are_to_be_filled(string json) =>
        Assert.Equal([1, double.NaN], Decoded.Of(json, Flat with { Gaps = GapPolicy.Median }).Values);

    [Fact]
    public void A_record_with_none_of_the_features_is_not_filled_in() => Assert.Equal(
        RejectionCause.MissingField, Decoded.Of("""{"x":1}""", Flat with { Gaps = GapPolicy.Last }).Result.Cause);

    [Fact]
    public void Key_and_time_come_from_Kafka_unless_fields_are_named()
    {
        const string Json = """{"a":1,"b":2,"meta":{"id":17,"at":"2026-03-01T10:14:33Z"}}""";

        var fromKafka = Decoded.Of(Json, Flat);
        var fromFields = Decoded.Of(Json, Flat with { Key = "meta.id", Timestamp = "meta.at" });

        Assert.Equal(("kafka-key", DateTime.UnixEpoch), (fromKafka.Key, fromKafka.Batch.TimeOf(0)));
        Assert.Equal(("17", new DateTime(2026, 3, 1, 10, 14, 33)), (fromFields.Key, fromFields.Batch.TimeOf(0)));
        Assert.Equal("key 'id' is missing", Decoded.Of(Json, Flat with { Key = "id" }).Result.Reason);
        Assert.Equal(
            RejectionCause.BadTimestamp,
            Decoded.Of("""{"a":1,"b":2,"t":"x"}""", Flat with { Timestamp = "t" }).Result.Cause);
    }

    [Fact]
    public void A_category_keeps_its_text_and_may_be_the_key_too()
    {
        var decoded = Decoded.Of(
            """{"a":1,"b":2,"shop":"caf\u00e9 \ud83d\ude00"}""", Flat with { Categories = ["shop"], Key = "shop" });

        Assert.Equal("café 😀", Encoding.UTF8.GetString(decoded.Batch.TextOf(0, 2)));
        Assert.Equal("café 😀", decoded.Key);
    }

    [Fact]
    public void Distinct_keys_stay_distinct()
    {
        byte[][] keys =
        [
            [0xFF], [0xFE], [.. "\uFFFD"u8], [.. "\uFFFDFF"u8], [.. @"\ud800"u8], [.. @"\ud801"u8],
            [.. "a"u8], [.. "a "u8],
        ];

        var shown = keys.Select(
            key => Decoded.Of([.. "{\"a\":1,\"b\":2,\"k\":\""u8, .. key, .. "\"}"u8], Flat with { Key = "k" }).Key);

        Assert.Equal(keys.Length, shown.Distinct().Count());
    }

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{\"x\":", "}")]
    public void Nesting_is_limited(string open, string close)
    {
        DecodeResult Nested(int levels) => Decoded.Of(
            $"{{\"a\":1,\"b\":2,\"x\":{FileText.Repeat(open, levels - 1)}0{FileText.Repeat(close, levels - 1)}}}",
            Flat).Result;

        Assert.Equal(DecodeResult.Accepted, Nested(InputLimits.Nesting));
        Assert.Contains("limit of 64 levels", Nested(InputLimits.Nesting + 1).Reason);
        Assert.Contains("limit of 64 levels", Nested(10_000).Reason);
    }

    [Fact]
    public void Sizes_are_limited()
    {
        var longKey = $$"""{"a":1,"b":2,"k":"{{new string('k', InputLimits.TextBytes + 1)}}"}""";

        Assert.Contains("limit of 4096 bytes", Decoded.Of(longKey, Flat with { Key = "k" }).Result.Reason);
        Assert.Contains("limit of 8 MiB", Decoded.Of(new byte[InputLimits.RecordBytes + 1], Flat).Result.Reason);
    }

    [Fact]
    public void Steady_decoding_allocates_nothing()
    {
        using var decoder = new MessageDecoder(Flat with { Key = "k", Timestamp = "t", Categories = ["c"] });
        var batch = new RecordBatch(decoder.Schema);

        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            batch.Clear();
            decoder.Decode(
                """{"k":"p\u00e9","t":1772360073000,"a":"1.5","c":"x","é":[1],"b":0.12345678901234567}"""u8,
                [],
                null,
                batch);
            decoder.Decode("""{"a":null}"""u8, [], null, batch);
        }));
        Assert.Equal(1, batch.Count);
    }
}
