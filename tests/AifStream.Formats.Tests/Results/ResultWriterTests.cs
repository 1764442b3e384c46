using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using AifStream.Detection;
using CsCheck;

namespace AifStream.Formats.Tests.Results;

public sealed class ResultWriterTests
{
    private static readonly DateTime Time = new(2026, 3, 1, 10, 14, 33, DateTimeKind.Utc);

    private static readonly Verdict Anomaly =
        new() { Status = VerdictStatus.Scored, Score = 0.7132f, Threshold = 0.6208f, Model = 12 };

    [Fact]
    public void Writes_a_score_record() => Assert.Equal(
        """{"id":"readings/3/1041","key":"pump-7","timestamp":"2026-03-01T10:14:33Z","status":"scored","""
        + "\"score\":0.7132,\"threshold\":0.6208,\"anomaly\":true,\"model\":12}",
        Write(Anomaly, "pump-7"u8, Time));

    [Fact]
    public void Writes_nulls_for_what_a_record_lacks() => Assert.Equal(
        """{"id":"readings/3/1041","key":null,"timestamp":null,"status":"warming","score":null,"threshold":null,"""
        + "\"anomaly\":false,\"model\":null}",
        Write(default));

    [Fact]
    public void Writes_only_the_decimals_that_a_time_has() =>
        Assert.Contains("\"2026-03-01T10:14:30.25Z\"", Write(Anomaly, time: Time.AddSeconds(-2.75)));

    [Fact]
    public void Names_what_was_held_back_and_filled_in() => Assert.EndsWith(
        ""","suppressed":"cooldown","filled":["a","b"]}""",
        Write(Anomaly with { Suppressed = Suppression.Cooldown, Filled = ["a", "b"] }));

    [Fact]
    public void An_alert_adds_its_incident_and_features()
    {
        FeatureShare[] features =
        [
            new("vibration", 0.31, 0.02, 0.86),
            new("country", 0.001, 0.9, 0.14) { Text = "NZ"u8.ToArray(), ExpectedText = "DE"u8.ToArray() },
            new("rate", double.PositiveInfinity, double.NaN, 0),
        ];

        Assert.EndsWith(
            "\"model\":12,\"incident\":4,\"features\":["
            + """{"name":"vibration","value":0.31,"expected":0.02,"share":0.86},"""
            + """{"name":"country","value":"NZ","expected":"DE","share":0.14},"""
            + """{"name":"rate","value":null,"expected":null,"share":0}]}""",
            Write(Anomaly with { Alert = new Alert(4, features) }));
    }

    [Fact]
    public void Any_key_gives_valid_JSON_that_shows_it() =>
        Gen.OneOf(Gen.Byte.Array[1, 12], Gen.String[1, 12].Select(Encoding.UTF8.GetBytes)).Sample(
            key =>
            {
                var line = Write(Anomaly, key);
                using var json = JsonDocument.Parse(line);
                return json.RootElement.GetProperty("key").GetString() == DisplayText.Of(key)
                    && line.ReplaceLineEndings("") == line;
            },
            seed: "0000000000a1",
            iter: 5000,
            threads: 1);

    [Fact]
    public void A_score_is_the_shortest_text_of_its_float() => Gen.Int[0x3C00_0000, 0x3F80_0000].Sample(
        bits => BitConverter.Int32BitsToSingle(bits) is var score && Write(Anomaly with { Score = score })
            .Contains($"\"score\":{score.ToString(CultureInfo.InvariantCulture)},", StringComparison.Ordinal),
        seed: "0000000000a1",
        iter: 50_000,
        threads: 1);

    [Fact]
    public void Short_fractions_are_what_the_runtime_writes()
    {
        // Every 512th float has all the powers of two and the ties. The odd step samples the rest.
        Span<byte> ours = stackalloc byte[16], theirs = stackalloc byte[16];
        var one = BitConverter.SingleToInt32Bits(1);
        foreach (var step in (int[])[512, 101])
        {
            for (var bits = BitConverter.SingleToInt32Bits(0.125f); bits < one; bits += step)
            {
                var value = BitConverter.Int32BitsToSingle(bits);
                value.TryFormat(theirs, out var length, default, CultureInfo.InvariantCulture);
                if (!ours[..ShortFraction.Write(value, ours)].SequenceEqual(theirs[..length]))
                {
                    Assert.Fail($"{(double)value}: {value} is written as {Encoding.UTF8.GetString(ours)}");
                }
            }
        }
    }

    [Fact]
    public void Steady_writing_allocates_nothing()
    {
        var (writer, output, batch) = (new ResultWriter("t/0/"), new ArrayBufferWriter<byte>(), Batch("pé\n"u8, Time));
        var verdict = Anomaly with { Filled = ["a"], Suppressed = Suppression.Direction };

        Assert.Equal(0, Allocation.OfRepeating(() =>
        {
            output.ResetWrittenCount();
            writer.WriteScore(output, 1, batch, 0, verdict);
        }));
    }

    private static RecordBatch Batch(ReadOnlySpan<byte> key, DateTime? time)
    {
        var batch = new RecordBatch(new RecordSchema(["a"]));
        batch.Add([1], key, time);
        return batch;
    }

    private static string Write(Verdict verdict, ReadOnlySpan<byte> key = default, DateTime? time = null)
    {
        var (writer, output) = (new ResultWriter("readings/3/"), new ArrayBufferWriter<byte>());
        if (verdict.Alert is null)
        {
            writer.WriteScore(output, 1041, Batch(key, time), 0, verdict);
        }
        else
        {
            writer.WriteAlert(output, 1041, Batch(key, time), 0, verdict);
        }

        return new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(output.WrittenSpan);
    }
}
