using System.Text;
using System.Text.Json.Nodes;
using AifStream.Formats.Tests.Decoding;
using Avro;
using Avro.Generic;

namespace AifStream.Formats.Tests.Registry;

public sealed class AvroTests : RegistryTest
{
    private static readonly DateTime Time = new(2026, 3, 1, 10, 14, 33, 250, DateTimeKind.Utc);

    private static readonly RecordSchema Everything = AvroProducer.Schema(
        """
        {'name':'device','type':'string'},
        {'name':'at','type':{'type':'long','logicalType':'timestamp-micros'}},
        {'name':'blob','type':'bytes'},
        {'name':'count','type':'long'},
        {'name':'ratio','type':['null','float']},
        {'name':'amount','type':{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}},
        {'name':'ok','type':'boolean'},
        {'name':'mode','type':{'type':'enum','name':'Mode','symbols':['IDLE','BUSY']}},
        {'name':'tags','type':{'type':'map','values':'int'}},
        {'name':'axes','type':{'type':'array','items':
            {'type':'record','name':'Axis','fields':[{'name':'rms','type':'double'}]}}}
        """);

    [Fact]
    public async Task Reads_every_kind_of_value()
    {
        using var decoder = EverythingDecoder();

        var decoded = Decode(await WriteEverything(0.1f), decoder);

        Assert.Equal([-70_000, 0.1, -12.34, 1, 5, 0.30000000000000004], decoded.Values[..6]);
        Assert.Equal(("pump-7", Time), (decoded.Key, decoded.Batch.TimeOf(0)));
        Assert.Equal("BUSY", Encoding.UTF8.GetString(decoded.Batch.TextOf(0, 6)));
    }

    [Theory]
    [InlineData(null, RejectionCause.Gap)]
    [InlineData(float.NaN, RejectionCause.Gap)]
    [InlineData(float.NegativeInfinity, RejectionCause.BadValue)]
    public async Task Null_and_NaN_are_gaps(float? ratio, RejectionCause cause)
    {
        using var decoder = EverythingDecoder();

        Assert.Equal(cause, Decode(await WriteEverything(ratio), decoder).Result.Cause);
    }

    [Fact]
    public async Task Follows_a_schema_that_changes_mid_stream()
    {
        var before = await Producer.WriteAsync(
            AvroProducer.Schema("{'name':'a','type':'int'},{'name':'b','type':'int'}"), 1, 2);
        var after = await Producer.WriteAsync(
            AvroProducer.Schema(
                "{'name':'b','type':['null','double']},{'name':'note','type':'string'},{'name':'a','type':'string'}"),
            4.5,
            "new",
            "3");
        using var decoder = new MessageDecoder(Options("a", "b"));

        Assert.Equal(
            [1, 2, 3, 4.5, 5, 6, 1, 2],
            new[] { before, after, "{\"a\":5,\"b\":6}"u8.ToArray(), before }
                .SelectMany(message => Decode(message, decoder).Values));
    }

    [Theory]
    [InlineData(
        "{'type':'fixed','name':'F','size':2,'logicalType':'decimal','precision':4,'scale':1}",
        new byte[] { 0xFF, 0x85 },
        -12.3)]
    [InlineData("{'type':'bytes','logicalType':'decimal','precision':4}", new byte[] { 2, 7 }, 7)]
    [InlineData("{'type':'int','logicalType':'made-up','connect.name':'x'}", new byte[] { 14 }, 7)]
    [InlineData("{'type':'string','avro.java.string':'String'}", new byte[] { 2, 0x37 }, 7)]
    public void Reads_types_as_other_producers_declare_them(string type, byte[] value, double expected)
    {
        using var decoder = new MessageDecoder(Options("a"));

        Assert.Equal([expected], Decode(Frame($"{{'name':'a','type':{type}}}", value), decoder).Values);
    }

    [Fact]
    public void Follows_references_to_other_schemas()
    {
        Registry.Register("axis", new()
        {
            ["schema"] = """{"type":"record","name":"x.Axis","fields":[{"name":"rms","type":"int"}]}""",
        });
        var id = Registry.Register("readings", new()
        {
            ["schema"] = """{"type":"record","name":"R","fields":[{"name":"axis","type":"x.Axis"}]}""",
            ["references"] = JsonNode.Parse("""[{"name":"x.Axis","subject":"axis","version":1}]"""),
        });
        using var decoder = new MessageDecoder(Options("axis.rms"));

        Assert.Equal([7.0], Decode(LoopbackRegistry.Frame(id, [14]), decoder).Values);
    }

    [Fact]
    public void A_message_cannot_claim_endless_depth_or_size()
    {
        using var decoder = new MessageDecoder(Options("a"));
        byte[] huge = [0xFE, 0xFF, 0xFF, 0xFF, 0xFF, 0x7F];

        Assert.Equal(
            [DecodeResult.TooDeep.Reason, DecodeResult.TooLarge.Reason, "the record does not fit its Avro schema"],
            new[]
            {
                Frame("{'name':'next','type':['null','R']}", [.. Enumerable.Repeat((byte)2, 10_000)]),
                Frame("{'name':'a','type':{'type':'array','items':'null'}}", huge),
                Frame("{'name':'a','type':'string'}", huge),
            }.Select(message => Decode(message, decoder).Result.Reason));
    }

    [Fact]
    public async Task Each_mutated_message_gives_one_record_or_one_rejection()
    {
        using var decoder = EverythingDecoder();
        var good = await WriteEverything(0.1f);
        var (expected, mutator, accepted) = (Decode(good, decoder).Values, new Mutator(seed: 3), 0);
        for (var i = 0; i < 30_000; i++)
        {
            var (result, batch) = Decoded.Of([.. good[..5], .. mutator.Mutate(good[5..])], decoder);
            accepted += batch.Count;
            Assert.Equal(batch.Count == 1 ? DecodeStatus.Accepted : DecodeStatus.Rejected, result.Status);
        }

        Assert.InRange(accepted, 500, 20_000);
        Assert.Equal(expected, Decode(good, decoder).Values);
    }

    [Fact]
    public async Task Steady_decoding_allocates_nothing()
    {
        using var decoder = EverythingDecoder();
        var message = await WriteEverything(0.1f);
        var batch = Decode(message, decoder).Batch;

        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            batch.Clear();
            decoder.Decode(message, [], null, batch);
        }));
    }

    [Fact]
    public async Task Advice_names_the_fields_of_the_schema()
    {
        using var decoder = new MessageDecoder(Options("ration"));
        var (watch, message) = (new RejectionWatch(decoder), await WriteEverything(0.1f));

        var advice = Enumerable.Range(0, 10).Select(_ => watch.Observe(Decode(message, decoder).Result, message))
            .ToList()[^1];

        Assert.Contains("'axes[1].rms'. For 'ration', did you mean 'ratio'?", advice);
    }

    private byte[] Frame(string field, byte[] payload) => LoopbackRegistry.Frame(
        Registry.Register(
            "s", new() { ["schema"] = $"{{'type':'record','name':'R','fields':[{field}]}}".Replace('\'', '"') }),
        payload);

    private MessageDecoder EverythingDecoder() =>
        new(Options("count", "ratio", "amount", "ok", "tags.zone", "axes[1].rms") with
        {
            Categories = ["mode"],
            Key = "device",
            Timestamp = "at",
        });

    private Task<byte[]> WriteEverything(float? ratio)
    {
        var axis = ((ArraySchema)Everything["axes"].Schema).ItemSchema;
        return Producer.WriteAsync(
            Everything,
            "pump-7",
            Time,
            new byte[] { 0xFF, 0x22 },
            -70_000L,
            ratio,
            new AvroDecimal(-12.34m),
            true,
            new GenericEnum((EnumSchema)Everything["mode"].Schema, "BUSY"),
            new Dictionary<string, object> { ["rack"] = 9, ["zone"] = 5 },
            new[] { AvroProducer.Record(axis, 9.0), AvroProducer.Record(axis, 0.30000000000000004) });
    }
}
