namespace AifStream.Benchmarks;

/// <summary><c>run</c> with its defaults on six partitions, against the bare loop on the same broker.</summary>
internal sealed class StreamSuite(FigureTable table, Stage stage, Feeder feeder, Contender worker, Contender bare)
{
    private const int FirstRecords = 900_000;
    private const int LatencyTurns = 5;

    public static Task Run(Bench bench)
    {
        var program = bench.Program;
        using var stage = new Stage();
        using var feeder = new Feeder(stage);
        using var worker = Contender.Worker(stage, program);
        using var bare = Contender.Bare(stage);
        new StreamSuite(bench.Table, stage, feeder, worker, bare).Measure();
        return Task.CompletedTask;
    }

    private static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(share * sorted.Count)];
    }

    private void Measure()
    {
        // Start-up and compilation fall in the first records, which count for memory and not for speed.
        Race(FirstRecords);
        var (earlyPeak, workerBefore, bareBefore) = (worker.PeakMiB, worker.ProcessorTime, bare.ProcessorTime);
        const int Records = 9 * FirstRecords;
        var (rate, bareRate) = Race(Records);
        table.Add(
            $"Records a second on {stage.Broker}, against the bare loop",
            $"{rate / bareRate:0%} ({rate:N0} against {bareRate:N0})",
            "≥ 60%",
            rate >= 0.6 * bareRate);
        table.Add(
            "Processor time a record",
            $"{(worker.ProcessorTime - workerBefore).TotalMicroseconds / Records:0.0} µs against "
            + $"{(bare.ProcessorTime - bareBefore).TotalMicroseconds / Records:0.0} µs");
        var peak = worker.PeakMiB;
        table.Add(
            $"Peak memory after {FirstRecords:N0} records, and after ten times as many",
            $"{earlyPeak} MiB, {peak} MiB",
            "< 300 MiB, and within 10%",
            peak < 300 && peak <= 1.1 * earlyPeak);
        MeasureLatency(rate / 2);

        // At half, the broker, feeder and receiver can fill a small machine. This shows the worker with room to spare.
        MeasureLatency(rate / 10);
    }

    /// <summary>Has each work off the same backlogs in turn, and returns their records a second.</summary>
    private (double Worker, double Bare) Race(int records)
    {
        var (workerTime, bareTime) = (TimeSpan.Zero, TimeSpan.Zero);
        for (var fed = 0; fed < records; fed += stage.Backlog)
        {
            feeder.Feed(stage.Backlog);
            workerTime += worker.CatchUp(feeder);
            bareTime += bare.CatchUp(feeder);
        }

        return (records / workerTime.TotalSeconds, records / bareTime.TotalSeconds);
    }

    // Each turn gives every partition three or more model swaps.
    private void MeasureLatency(double rate)
    {
        var (ours, theirs) = (new List<double>(), new List<double>());
        for (var turn = 0; turn < LatencyTurns; turn++)
        {
            ours.AddRange(LatencyProbe.Measure(stage, feeder, worker, rate, stage.Backlog));
            bare.CatchUp(feeder);
            theirs.AddRange(LatencyProbe.Measure(stage, feeder, bare, rate, stage.Backlog));
            worker.CatchUp(feeder);
        }

        var (p99, bareP99) = (Percentile(ours, 0.99), Percentile(theirs, 0.99));
        table.Add(
            $"Produce to score received at {rate:N0} a second: median",
            $"{Percentile(ours, 0.5):0.0} ms against {Percentile(theirs, 0.5):0.0} ms");
        table.Add("The same: p99", $"{p99:0.0} ms against {bareP99:0.0} ms", "within 10 ms", p99 <= bareP99 + 10);
    }
}
