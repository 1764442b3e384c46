using System.Text;
using AifStream.Tests;

namespace AifStream.Detection.Tests;

/// <summary>Builds streams and runs detectors over them.</summary>
internal static class Streams
{
    public static readonly DateTime Monday = new(2026, 3, 2, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Small enough for many retrainings in a few thousand records.</summary>
    public static DetectorOptions Quick { get; } = new()
    {
        Forest = new() { Trees = 30, SampleSize = 64 },
        Window = new() { Records = 2000, Reservoir = 500, WarmUp = 300, RetrainEvery = 400 },
    };

    /// <summary>
    /// Standard normal records, a second apart unless said, which <paramref name="change"/> may alter.
    /// </summary>
    public static RecordBatch Gaussian(
        int count,
        int width,
        Action<int, double[]>? change = null,
        Func<int, string>? key = null,
        Func<int, DateTime?>? time = null)
    {
        var batch = new RecordBatch(new RecordSchema(Noise.Features(width)));
        foreach (var (i, row) in Noise.Rows(count, width).Chunk(width).Index())
        {
            change?.Invoke(i, row);
            batch.Add(row, Encoding.UTF8.GetBytes(key?.Invoke(i) ?? ""), time is null ? Monday.AddSeconds(i) : time(i));
        }

        return batch;
    }

    /// <summary>A copy of some of a batch's records.</summary>
    public static RecordBatch Part(this RecordBatch whole, int start, int end)
    {
        var part = new RecordBatch(whole.Schema);
        for (var record = start; record < Math.Min(end, whole.Count); record++)
        {
            whole.ValuesOf(record).CopyTo(part.Begin());
            foreach (var field in Enumerable.Range(0, whole.Schema.Fields.Count).Where(whole.Schema.IsCategory))
            {
                part.SetText(field, whole.TextOf(record, field));
            }

            part.Commit(whole.KeyOf(record), whole.TimeOf(record));
        }

        return part;
    }

    public static Verdict[] Run(this DetectorOptions options, RecordBatch batch, DetectorRuntime? runtime = null) =>
        new Detector(options, batch.Schema, runtime).Run(batch);

    public static Verdict[] Run(this Detector detector, RecordBatch batch)
    {
        var verdicts = new Verdict[batch.Count];
        detector.Process(batch, verdicts);
        return verdicts;
    }

    public static Verdict[] Run(this BatchModel model, RecordBatch batch)
    {
        var verdicts = new Verdict[batch.Count];
        model.Score(batch, verdicts);
        return verdicts;
    }

    public static double FlaggedShare(this IEnumerable<Verdict> verdicts) =>
        verdicts.Average(verdict => verdict.IsAnomaly ? 1 : 0);

    /// <summary>Everything in each verdict as text, for comparing runs.</summary>
    public static string[] Spelled(this IEnumerable<Verdict> verdicts) =>
    [
        .. verdicts.Select(verdict => string.Join(
            ' ',
            [
                verdict.Status, verdict.Score, verdict.Threshold, verdict.Model, verdict.Suppressed, verdict.Reason,
                .. verdict.Filled ?? [], verdict.Alert?.Incident,
                .. (verdict.Alert?.Features ?? []).Select(feature =>
                    (
                        feature.Name,
                        feature.Value,
                        feature.Expected,
                        feature.Share,
                        Text(feature.Text),
                        Text(feature.ExpectedText))),
            ])),
    ];

    public static string? Text(ReadOnlyMemory<byte>? bytes) =>
        bytes is { } text ? Encoding.UTF8.GetString(text.Span) : null;
}
