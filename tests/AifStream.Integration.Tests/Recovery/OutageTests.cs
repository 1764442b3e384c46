using AifStream.Integration.Tests.Harness;
using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Integration.Tests.Recovery;

/// <summary>Always on an embedded broker of its own, since no other can be told to fail.</summary>
public sealed class OutageTests : IAsyncDisposable
{
    private readonly TestBroker _broker = TestBroker.StartPrivate();

    private EmbeddedBroker Faults => _broker.Embedded!;

    [Fact]
    public async Task Brokers_down_for_thirty_seconds_change_no_output_and_memory_stays_flat()
    {
        using var pipeline = await Pipeline.CreateAsync(_broker, partitions: 2);
        pipeline.Feed(8000);
        var worker = pipeline.StartWorker("Processing:TrainingDelay=200ms", "Kafka:SnapshotEvery=1000");
        await pipeline.AwaitScoreAsync(0, 1000);

        Faults.GoDown();
        var outage = Task.Delay(TimeSpan.FromSeconds(30), TestContext.Current.CancellationToken);
        await worker.AwaitLogAsync("Cannot reach the brokers");
        var early = worker.ResidentBytes;
        await outage;
        var late = worker.ResidentBytes;
        Faults.ComeUp();

        await pipeline.AssertEqualsCleanRunAsync();
        await worker.AwaitLogAsync("can be reached now");
        TestContext.Current.TestOutputHelper!.WriteLine($"Resident: {early >> 20} MiB, then {late >> 20} MiB.");
        Assert.InRange(late - early, long.MinValue, 40 << 20);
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
        var worker = pipeline.StartWorker("Processing:TrainingDelay=8s", "Kafka:Client:max.poll.interval.ms=6000", "Logging:LogLevel:AifStream=Debug");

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
