namespace AifStream.Benchmarks;

/// <summary>What the whole <c>run</c> process allocates on the managed heap, by its own metrics.</summary>
internal static class AllocationSuite
{
    private const int Records = 900_000;

    public static async Task Run(Bench bench)
    {
        var steady = await BytesPerRecord(
            bench.Program, "Window:RetrainEvery=0", $"Kafka:SnapshotEvery={int.MaxValue}", "Kafka:SnapshotInterval=1d");

        // The smallest object takes 24 bytes. What is left comes from alerts, commits and buffers that still grow.
        bench.Table.Add(
            "Allocated a record, with no retraining or snapshot", $"{steady:0.0} bytes", "no object", steady < 12);
        bench.Table.Add("The same with the defaults", $"{await BytesPerRecord(bench.Program):0} bytes");
    }

    private static async Task<double> BytesPerRecord(string program, params string[] settings)
    {
        using var stage = new Stage();
        using var feeder = new Feeder(stage);
        using var worker = Contender.Worker(stage, program, settings);
        async Task<double> AllocatedAfterMoreRecords()
        {
            for (var fed = 0; fed < Records; fed += stage.Backlog)
            {
                feeder.Feed(stage.Backlog);
                worker.CatchUp(feeder);
            }

            return await worker.ReadMetricAsync("dotnet_gc_heap_total_allocated_bytes_total");
        }

        var before = await AllocatedAfterMoreRecords();
        return (await AllocatedAfterMoreRecords() - before) / Records;
    }
}
