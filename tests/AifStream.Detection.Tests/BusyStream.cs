using System.Text;
using AifStream.Tests;

namespace AifStream.Detection.Tests;

/// <summary>
/// A stream and settings that between them use every piece of state: keys, gaps, categories, derived features, faults,
/// a lasting change, and timestamps out of order. The saved fixtures were made from it, so it must not change.
/// </summary>
internal static class BusyStream
{
    public const int Length = 2400;

    public static RecordBatch Records { get; } = Build();

    public static DetectorOptions Options(ModelScope scope, bool byTime) => new()
    {
        Forest = new() { Trees = 8, SampleSize = 32 },
        Sensitivity = new() { Features = new Dictionary<string, double> { ["load"] = 2 } },
        Window = new()
        {
            Records = 500,
            Duration = byTime ? TimeSpan.FromSeconds(500) : null,
            Reservoir = 100,
            WarmUp = 60,
            RetrainEvery = 90,
        },
        Model = new() { Scope = scope, MaxKeys = 6, KeyWarmUp = 8 },
        Gaps = byTime ? GapPolicy.Last : GapPolicy.Median,
        Features = new()
        {
            Derived = byTime
                ?
                [
                    new() { Name = "rate", Kind = DerivedKind.Rate, Of = "load" },
                    new() { Name = "mean", Kind = DerivedKind.Mean, Of = "rate", Records = 3 },
                ]
                : [],
        },
        Alerts = new()
        {
            Quantile = 0.98,
            Smoothing = byTime ? RecordSpan.FromDuration(TimeSpan.FromSeconds(10))
                : RecordSpan.FromRecords(scope == ModelScope.Partition ? 0 : 3),
            Cooldown = byTime ? RecordSpan.FromDuration(TimeSpan.FromSeconds(20)) : RecordSpan.FromRecords(4),
            Limits = new Dictionary<string, AlertLimit> { ["heat"] = new() { Direction = MoveDirection.Rise } },
        },
    };

    private static RecordBatch Build()
    {
        var random = new Random(3);
        var batch = new RecordBatch(new RecordSchema(["load", "heat", "mode"], ["mode"]));
        for (var i = 0; i < Length; i++)
        {
            var key = random.Next(25) == 0 ? 4 + random.Next(20) : random.Next(4);
            var values = batch.Begin();
            values[0] = Math.Round(key + random.NextGaussian() + (key == 1 && i > 1200 ? 15 : 0), 3);
            values[1] = random.Next(40) == 0
                ? double.NaN
                : Math.Round(random.NextGaussian() + (i % 97 == 0 ? (i % 2 * 24) - 12 : 0), 3);
            batch.SetText(
                2,
                Encoding.UTF8.GetBytes(
                    random.Next(60) switch { 0 => $"rare{i}", 1 => "", < 20 => "idle", _ => "run" }));
            var seconds = i == 700 ? 1e8 : i + random.Next(-3, 3) + (i > 1800 ? 2000 : 0);
            batch.Commit([(byte)key, 0xFF], Streams.Monday.AddSeconds(seconds));
        }

        return batch;
    }
}
