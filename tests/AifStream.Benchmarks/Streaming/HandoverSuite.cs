using System.Globalization;

namespace AifStream.Benchmarks;

/// <summary>How long a new process takes from being assigned six partitions until each has given a new score.</summary>
internal static class HandoverSuite
{
    private const int Repeats = 3;

    public static Task Run(Bench bench)
    {
        var program = bench.Program;
        foreach (var (after, isKilled) in new[] { ("SIGTERM", false), ("SIGKILL just before a snapshot", true) })
        {
            var seconds = Enumerable.Range(0, Repeats).Select(_ => Measure(program, isKilled).TotalSeconds).ToList();
            bench.Table.Add(
                $"Assignment to a new score from each of six partitions, after {after}",
                $"{seconds.Min():0.00} to {seconds.Max():0.00} s",
                "< 2 s",
                seconds.Max() < 2);
        }

        return Task.CompletedTask;
    }

    private static TimeSpan Measure(string program, bool isKilled)
    {
        using var stage = new Stage();
        using var feeder = new Feeder(stage);

        // A short session only brings the assignment forward. The replay is as long as the broker's retention allows.
        string[] session = ["Kafka:Client:session.timeout.ms=6000", "Kafka:Client:heartbeat.interval.ms=500"];
        using (var former = Contender.Worker(stage, program, session))
        {
            feeder.Feed(Math.Min(stage.Backlog, Stage.Partitions * (stage.Kafka.SnapshotEvery - 1)));
            former.CatchUp(feeder);
            former.Thaw();
            stage.AwaitCommitted(feeder.Sent / Stage.Partitions);
            if (!isKilled)
            {
                former.Stop();
            }
        }

        using var consumer = stage.NewConsumer();
        consumer.Assign(Stage.At(stage.Kafka.ScoresTopic, feeder.Sent / Stage.Partitions));
        feeder.Feed(Stage.Partitions);
        using var successor = Contender.Worker(stage, program, session);
        LatencyProbe.Receive(consumer, successor, feeder.Sent - Stage.Partitions, new long[Stage.Partitions]);
        var scored = DateTimeOffset.UtcNow;
        var assigned = successor.Log.Split('\n').First(line => line.Contains("Assigned", StringComparison.Ordinal));
        return scored - DateTimeOffset.Parse(assigned.Split(' ')[0], CultureInfo.InvariantCulture);
    }
}
