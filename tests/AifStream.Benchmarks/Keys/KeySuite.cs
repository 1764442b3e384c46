using System.Diagnostics;
using System.Text;
using AifStream.Detection;

namespace AifStream.Benchmarks;

/// <summary>What 100,000 baselines cost the detector alone, with every key warm and keys in random order.</summary>
internal static class KeySuite
{
    private const int Keys = 100_000;
    private const int Width = 8;
    private const int BatchSize = 4000;

    public static Task Run(Bench bench)
    {
        var rounds = Rounds();
        var (plainRate, plainBytes) = Measure(ModelScope.Partition, rounds);
        var (rate, bytes) = Measure(ModelScope.KeyBaseline, rounds);

        var perKey = (bytes - plainBytes) / Keys;
        bench.Table.Add($"Memory for each of {Keys:N0} keys", $"{perKey:N0} bytes", "< 1,024", perKey < 1024);
        bench.Table.Add(
            "Rate of `KeyBaseline` over `Partition`",
            $"{rate / plainRate:0.00}× ({rate:N0} against {plainRate:N0} records/s)",
            "≥ 0.5×",
            2 * rate >= plainRate);
        return Task.CompletedTask;
    }

    /// <summary>Seven records of every key, shuffled.</summary>
    private static RecordBatch[] Rounds()
    {
        var schema = new RecordSchema(Noise.Features(Width));
        int[] keys = [.. Enumerable.Range(0, 7 * Keys).Select(record => record % Keys)];
        new Random(1).Shuffle(keys);
        return [.. Noise.Rows(keys.Length, Width).Chunk(Width).Zip(keys).Chunk(BatchSize).Select(records =>
        {
            var batch = new RecordBatch(schema);
            foreach (var (row, key) in records)
            {
                batch.Add(row, Encoding.UTF8.GetBytes($"device-{key}"));
            }

            return batch;
        })];
    }

    private static (double Rate, long Bytes) Measure(ModelScope scope, RecordBatch[] rounds)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var detector = new Detector(new() { Model = new() { Scope = scope } }, rounds[0].Schema);
        var verdicts = new Verdict[BatchSize];

        // The first five passes warm every key up.
        var seconds = Enumerable.Range(0, 8).Select(_ => Pass()).ToArray()[5..].Min();
        if (verdicts.Any(verdict => verdict.Status != VerdictStatus.Scored))
        {
            throw new InvalidOperationException("Some records were timed without being scored.");
        }

        var bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(detector);
        return (rounds.Sum(batch => batch.Count) / seconds, bytes);

        double Pass()
        {
            var clock = Stopwatch.StartNew();
            Array.ForEach(rounds, batch => detector.Process(batch, verdicts));
            return clock.Elapsed.TotalSeconds;
        }
    }
}
