using AifStream.Detection;

namespace AifStream.Formats.Tests.Decoding;

public sealed class MutatedMessageTests
{
    [Fact]
    public void Each_gives_one_record_or_one_rejection_and_never_harms_the_next()
    {
        var good = """
            {"id":"p\u00e9-7","at":"2026-03-01T10:14:33+01:00","m":{"v":[1.5,"2,000.5"]},"ok":true,"c":"x","n":NaN}
            """u8.ToArray();
        using var decoder = new MessageDecoder(
            new() { Features = ["m.v[0]", "m.v[1]", "ok"], Categories = ["c"], Key = "id", Timestamp = "at" });
        var (mutator, batch, accepted) = (new Mutator(seed: 7), new RecordBatch(decoder.Schema), 0);

        for (var i = 0; i < 100_000; i++)
        {
            batch.Clear();
            var result = decoder.Decode(mutator.Mutate(good), [], null, batch);
            var isAccepted = result.Status == DecodeStatus.Accepted;
            accepted += isAccepted ? 1 : 0;
            Assert.Equal((isAccepted ? 1 : 0, isAccepted), (batch.Count, result.Reason is null));
            Assert.True(!isAccepted || batch.Values[..3].ToArray().All(double.IsFinite));

            decoder.Decode(good, [], null, batch);
            Assert.True(batch.ValuesOf(batch.Count - 1)[..3].SequenceEqual([1.5, 2000.5, 1]));
        }

        Assert.InRange(accepted, 1000, 50_000);
    }
}
