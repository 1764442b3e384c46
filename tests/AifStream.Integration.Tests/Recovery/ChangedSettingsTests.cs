using System.Text.Json;
using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Recovery;

public sealed class ChangedSettingsTests(TestBroker broker)
{
    [Fact]
    public async Task New_sensitivities_retrain_at_once_and_only_new_features_warm_up_again()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        pipeline.Feed(400);
        await pipeline.RunToEndAsync();
        pipeline.Feed(100);
        var retrained = await pipeline.RunToEndAsync("Sensitivity:Features:a=5");
        pipeline.Feed(300);
        var afresh = await pipeline.RunToEndAsync("Input:Features=a,b");

        Assert.Contains("the settings have changed, so it keeps its window and retrains", retrained);
        Assert.Contains("the features have changed", afresh);
        var scores = pipeline.Scores.Distinct().ToList();
        Assert.Equal(
            [.. Enumerable.Range(0, Pipeline.WarmUp), .. Enumerable.Range(500, Pipeline.WarmUp)],
            scores.Where(score => score.IsWarming).Select(score => (int)score.Number));
        Assert.Equal(ModelOf(scores[399]) + 1, ModelOf(scores[400]));
    }

    [Fact]
    public async Task A_state_saved_by_replay_starts_a_partition_that_has_none_and_no_other()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        var history = new Readings(seed: 9);
        var earlier = Enumerable.Range(0, 600).Select(_ => history.Next().Json).ToList();
        var file = Path.GetTempFileName();
        try
        {
            await pipeline.ReplayAsync(earlier, "--save-state", file);
            pipeline.Feed(400);
            Assert.Contains(
                "takes its state from Kafka:InitialState", await pipeline.RunToEndAsync($"Kafka:InitialState={file}"));
            pipeline.Feed(400);
            await pipeline.RunToEndAsync($"Kafka:InitialState={file}");

            var wrongFeatures = pipeline.StartWorker($"Kafka:InitialState={file}", "Input:Features=a,b");
            Assert.Equal(2, await wrongFeatures.AwaitExitAsync());
            Assert.Contains("Kafka:InitialState", wrongFeatures.Log);
        }
        finally
        {
            File.Delete(file);
        }

        var clean = await pipeline.ReplayAsync([.. earlier, .. pipeline.LinesOf(0)]);
        Assert.Equal(clean.Scores.Values.Skip(600), pipeline.Scores.Distinct().Select(score => score.Fields));
    }

    private static long ModelOf(Result score) =>
        JsonElement.Parse("{" + score.Fields[1..]).GetProperty("model").GetInt64();
}
