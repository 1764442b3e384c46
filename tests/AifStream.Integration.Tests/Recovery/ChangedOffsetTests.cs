using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Recovery;

public sealed class ChangedOffsetTests(TestBroker broker)
{
    [Theory]
    [InlineData(1500)]
    [InlineData(400)]
    public async Task An_operators_reset_is_obeyed_once_and_keeps_the_model(int reset)
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(1000);
        await pipeline.RunToEndAsync();
        pipeline.Feed(1000);
        await pipeline.Group.ResetAsync(0, reset);

        // Killed with only its first snapshot written, so the next worker could take the reset for a new one.
        var first = pipeline.StartWorker();
        await pipeline.AwaitCommittedAsync();
        first.Kill();
        pipeline.Feed(500);
        var log = await pipeline.RunToEndAsync();

        Assert.Contains($"the group's offset was reset to {reset}", first.Log);
        Assert.DoesNotContain("was reset", log);
        await AssertSeenInOrderAsync(
            pipeline, [.. Enumerable.Range(0, 1000), .. Enumerable.Range(reset, 2500 - reset)]);
    }

    [Fact]
    public async Task A_reset_to_the_first_record_gives_the_same_output_again()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(1000);
        await pipeline.RunToEndAsync();
        await pipeline.Group.ResetAsync(0, 0);

        Assert.Contains("reset to the first record", await pipeline.RunToEndAsync());

        Assert.Equal(2000, pipeline.Scores.Count);
        await pipeline.AssertEqualsCleanRunAsync();
    }

    [Fact]
    public async Task Expired_input_is_reported_and_the_model_goes_on_from_the_oldest_record_left()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(1000);
        await pipeline.RunToEndAsync();
        pipeline.Feed(300);
        pipeline.Feed(700);
        await broker.ExpireAsync(pipeline.Kafka.InputTopic, 0, before: 1300);

        Assert.Contains(
            "the input before offset 1300 has expired; the group is at 1000", await pipeline.RunToEndAsync());

        await AssertSeenInOrderAsync(pipeline, [.. Enumerable.Range(0, 1000), .. Enumerable.Range(1300, 700)]);
    }

    [Fact]
    public async Task A_recreated_topic_is_read_from_its_start_with_the_old_model_even_if_it_is_already_longer()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(500);
        await pipeline.RunToEndAsync();
        await pipeline.RecreateInputAsync();
        pipeline.Feed(800);

        Assert.Contains("the input topic was recreated", await pipeline.RunToEndAsync());

        await AssertSeenInOrderAsync(pipeline, [.. Enumerable.Range(0, 1300)]);
        Assert.Equal(
            [.. Enumerable.Range(0, 500), .. Enumerable.Range(0, 800)],
            pipeline.Scores.Select(score => (int)score.Number));
    }

    [Fact]
    public async Task A_topic_recreated_under_a_running_worker_is_read_from_its_start()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(800);
        var worker = pipeline.StartWorker("Kafka:Client:topic.metadata.refresh.interval.ms=1000");
        await pipeline.AwaitCommittedAsync();
        await pipeline.RecreateInputAsync();
        pipeline.Feed(500);

        await worker.AwaitLogAsync("the input topic was recreated");

        await pipeline.AwaitCommittedAsync();
        await pipeline.Tail.CatchUpAsync();
        await AssertSeenInOrderAsync(pipeline, [.. Enumerable.Range(0, 1300)]);
    }

    /// <summary>Asserts that the scores are those of one detector that was shown these of the fed lines.</summary>
    private static async Task AssertSeenInOrderAsync(Pipeline pipeline, int[] lines)
    {
        var clean = await pipeline.ReplayAsync(lines.Select(line => pipeline.LinesOf(0)[line]));
        Assert.Equal(clean.Scores.Values, pipeline.Scores.Distinct().Select(score => score.Fields));
    }
}
