using AifStream.Integration.Tests.Harness;
using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Integration.Tests.Recovery;

/// <summary>Always on an embedded broker of its own, since no other can be told to fail.</summary>
public sealed class OutageTests : IAsyncDisposable
{
    // Long runs of scores must fit the broker's small retention, however far behind the test reads.
    private const string Compressed = "Kafka:Client:compression.type=zstd";

    private readonly TestBroker _broker = TestBroker.StartPrivate();

    private EmbeddedBroker Faults => _broker.Embedded!;

    [Fact]
    public async Task Brokers_down_for_thirty_seconds_change_no_output_and_memory_stays_flat()
    {
        using var keeping = await Pipeline.CreateAsync(_broker, partitions: 2);
        using var losing = await Pipeline.CreateAsync(_broker, partitions: 2);
        Pipeline[] pipelines = [keeping, losing];
        string[] slowly = ["Processing:TrainingDelay=200ms", "Kafka:SnapshotEvery=1000"];
        Array.ForEach(pipelines, pipeline => pipeline.Feed(8000));

        // One's session outlasts the outage, and the other's does not.
        WorkerProcess[] workers =
            [keeping.StartWorker([.. slowly, "Kafka:Client:session.timeout.ms=90000"]), losing.StartWorker(slowly)];
        await Task.WhenAll(pipelines.Select(pipeline => pipeline.AwaitScoreAsync(0, 1000)));

        Faults.GoDown();
        var outage = Task.Delay(TimeSpan.FromSeconds(30), TestContext.Current.CancellationToken);
        await Task.WhenAll(workers.Select(worker => worker.AwaitLogAsync("Cannot reach the brokers")));
        var early = workers.Select(worker => worker.ResidentBytes >> 20).ToList();
        await outage;
        var late = workers.Select(worker => worker.ResidentBytes >> 20).ToList();
        Faults.ComeUp();

        await Task.WhenAll(workers.Select(worker => worker.AwaitLogAsync("can be reached now")));
        Array.ForEach(pipelines, pipeline => pipeline.Feed(500));
        foreach (var pipeline in pipelines)
        {
            await pipeline.AssertEqualsCleanRunAsync();
        }

        Assert.DoesNotContain("Lost partitions", keeping.Logs);
        Assert.Contains("Lost partitions", losing.Logs);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Resident MiB, early and late: {string.Join(", ", early.Zip(late))}");
        Assert.All(early.Zip(late), resident => Assert.InRange(resident.Second, 0, resident.First + 40));
    }

    [Fact]
    public async Task While_writes_fail_it_stops_reading_a_backlog_and_later_goes_on_by_itself()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker, partitions: 4);
        pipeline.DetectorSettings.Add("Window:RetrainEvery=0");
        pipeline.Feed(25_000);
        var worker = pipeline.StartWorker("Processing:TrainingDelay=4s", "Processing:BatchSize=50", Compressed);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(partition => pipeline.AwaitScoreAsync(partition, 0)));

        Faults.Fail(BrokerRequest.Produce, [.. Enumerable.Repeat(ErrorCode.NotEnoughReplicas, 100_000)]);

        await worker.AwaitLogAsync("waits for the brokers to acknowledge");
        await pipeline.Tail.CatchUpAsync();
        Assert.InRange(pipeline.Group.Committed(0), 0, pipeline.Scores.Count(score => score.Partition == 0));
        Faults.Heal(BrokerRequest.Produce);
        await pipeline.AssertEqualsCleanRunAsync();
    }

    [Fact]
    public async Task Slow_brokers_change_no_output()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker);
        pipeline.Feed(3000);
        Faults.SlowDown(TimeSpan.FromMilliseconds(200));

        await pipeline.RunToEndAsync("Kafka:SnapshotEvery=500", "Kafka:Client:session.timeout.ms=10000");

        Faults.SlowDown(TimeSpan.Zero);
        await pipeline.AssertEqualsCleanRunAsync();
    }

    [Fact]
    public async Task Produce_and_commit_errors_change_no_output()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker);
        pipeline.Feed(5000);
        var worker = pipeline.StartWorker("Processing:TrainingDelay=300ms", "Kafka:SnapshotEvery=1000");
        await pipeline.AwaitScoreAsync(0, Pipeline.WarmUp);

        // The client retries the first three by itself. The others come back to the worker as failed outputs.
        Faults.Fail(
            BrokerRequest.Produce,
            ErrorCode.NotLeaderForPartition, ErrorCode.RequestTimedOut, ErrorCode.NotEnoughReplicas,
            ErrorCode.Unknown, ErrorCode.Unknown, ErrorCode.Unknown);
        Faults.Fail(
            BrokerRequest.OffsetCommit,
            ErrorCode.GroupLoadInProgress, ErrorCode.NotCoordinatorForGroup, ErrorCode.Unknown, ErrorCode.Unknown,
            ErrorCode.RebalanceInProgress, ErrorCode.IllegalGeneration);

        await pipeline.AssertEqualsCleanRunAsync();
        Assert.Contains("A commit failed", worker.Log);
        await worker.StopAsync();
    }

    [Fact]
    public async Task No_offset_passes_an_output_that_the_broker_refuses_and_the_worker_exits_1()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker);
        pipeline.Feed(3000);
        var worker = pipeline.StartWorker("Processing:TrainingDelay=1s", "Processing:BatchSize=50");
        await pipeline.AwaitScoreAsync(0, 100);

        Faults.Fail(BrokerRequest.Produce, [.. Enumerable.Repeat(ErrorCode.TopicAuthorizationFailed, 10_000)]);

        Assert.Equal(1, await worker.AwaitExitAsync());
        Assert.Contains("Cannot write to the topic", worker.Log);
        await pipeline.Tail.CatchUpAsync();
        Assert.InRange(pipeline.Group.Committed(0), 0, pipeline.Scores.Count);
        Faults.Heal(BrokerRequest.Produce);
        await pipeline.RunToEndAsync();
        await pipeline.AssertEqualsCleanRunAsync();
    }

    [Fact]
    public async Task A_partition_that_stalls_is_paused_while_the_worker_stays_in_its_group()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker);
        pipeline.DetectorSettings.Add("Window:RetrainEvery=0");

        // More than the inbox holds, behind a training that outlasts the longest allowed gap between polls.
        pipeline.Feed(40_000);
        var worker = pipeline.StartWorker(
            "Processing:TrainingDelay=8s",
            "Kafka:Client:max.poll.interval.ms=6000",
            "Logging:LogLevel:AifStream=Debug",
            Compressed);

        await pipeline.AssertEqualsCleanRunAsync();
        Assert.Contains("is paused", worker.Log);
        Assert.DoesNotContain("MAXPOLL", worker.Log);
    }

    [Fact]
    public async Task Sigterm_with_the_brokers_down_gives_up_the_drain_in_time_and_loses_nothing()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker);
        pipeline.Feed(3000);
        var worker = pipeline.StartWorker("Processing:TrainingDelay=300ms", "Kafka:DrainTimeout=1s");
        await pipeline.AwaitScoreAsync(0, Pipeline.WarmUp);

        Faults.GoDown();
        await worker.StopAsync();
        Faults.ComeUp();

        await pipeline.RunToEndAsync();
        await pipeline.AssertEqualsCleanRunAsync();
    }

    public ValueTask DisposeAsync() => _broker.DisposeAsync();
}
