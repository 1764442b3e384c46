using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Streaming;

public sealed class StartUpTests(TestBroker broker)
{
    [Fact]
    public async Task Missing_topics_are_all_named_with_their_settings()
    {
        var kafka = Pipeline.NewNames(broker);
        await Task.WhenAll(
            broker.CreateTopicAsync(kafka.InputTopic, 1),
            broker.CreateTopicAsync(kafka.ScoresTopic, 1),
            broker.CreateTopicAsync(kafka.DeadLetterTopic, 1));

        using var worker = Pipeline.StartAlone(kafka);

        Assert.Equal(1, await worker.AwaitExitAsync());
        Assert.Contains(
            $"The topics '{kafka.AlertsTopic}' (Kafka:AlertsTopic), '{kafka.StateTopic}' (Kafka:StateTopic) do not",
            worker.Log);
        Assert.DoesNotContain("   at ", worker.Log);
    }

    [Fact]
    public async Task Unreachable_brokers_are_named_and_waited_for()
    {
        await using var own = TestBroker.StartPrivate();
        using var pipeline = await Pipeline.CreateAsync(own);
        pipeline.Feed(10);
        own.Embedded!.GoDown();

        var (patient, stopped) = (pipeline.StartWorker(), pipeline.StartWorker());
        await patient.AwaitLogAsync($"Cannot reach the brokers at {own.BootstrapServers} (Kafka:BootstrapServers)");
        await stopped.AwaitLogAsync("Cannot reach the brokers");
        await stopped.StopAsync();
        own.Embedded.ComeUp();

        await pipeline.AwaitScoreAsync(0, 9);
    }

    [Fact]
    public async Task Client_settings_that_librdkafka_refuses_together_end_it_without_their_secret()
    {
        using var worker = Pipeline.StartAlone(
            Pipeline.NewNames(broker),
            "Kafka:Client:security.protocol=ssl",
            "Kafka:Client:ssl.keystore.location=/nowhere/opensesame",
            "Kafka:Client:ssl.keystore.password=opensesame");

        Assert.Equal(2, await worker.AwaitExitAsync());
        Assert.Contains("Kafka:Client", worker.Log);
        Assert.DoesNotContain("opensesame", worker.Log);
    }

    [Fact]
    public async Task A_first_start_at_the_latest_offset_skips_the_backlog_and_survives_a_kill()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(100);
        var first = pipeline.StartWorker("Kafka:Client:auto.offset.reset=latest");
        await first.AwaitLogAsync("Reading from offset 100");
        first.Kill();
        pipeline.Feed(50);

        await pipeline.RunToEndAsync("Kafka:Client:auto.offset.reset=latest");

        Assert.Equal(Enumerable.Range(100, 50), pipeline.Scores.Select(score => (int)score.Number));
    }
}
