namespace AifStream.Detection.Tests;

public sealed class RetrainingTests
{
    private static readonly RecordBatch Records = Streams.Gaussian(1800, 2);

    [Fact]
    public void Models_go_live_at_fixed_records_each_with_one_threshold()
    {
        var models = Streams.Quick.Run(Records).Index().GroupBy(record => record.Item.Model).ToList();

        Assert.Equal(
            [(0, 0), (1, 300), (2, 900), (3, 1300), (4, 1700)],
            models.Select(model => (model.Key, model.First().Index)));
        Assert.All(models, model => Assert.Single(model.DistinctBy(record => record.Item.Threshold)));
    }

    [Fact]
    public void Retraining_every_0_keeps_the_first_model() =>
        Assert.Equal(
            1, (Streams.Quick with { Window = Streams.Quick.Window with { RetrainEvery = 0 } }).Run(Records)[^1].Model);

    [Fact]
    public void The_slowest_trainer_changes_no_verdict_and_each_wait_is_counted()
    {
        // Training does not even begin until scoring has come to wait for it.
        Action? held = null;
        var trainer = new ScriptedTrainer(training =>
        {
            var task = new Task(training);
            held = task.Start;
            return task;
        });
        var observer = new CountingObserver(() => held?.Invoke());

        var verdicts = Streams.Quick.Run(Records, new() { Trainer = trainer, Observer = observer });

        Assert.Equal(Streams.Quick.Run(Records).Spelled(), verdicts.Spelled());
        Assert.InRange(observer.Waits, 4, 4);
    }

    [Theory]
    [InlineData(1, 0, 600)]
    [InlineData(2, 1, 1300)]
    public void A_failed_training_keeps_what_there_was_until_the_next(int failing, long keptModel, int nextLiveAt)
    {
        var calls = 0;
        var trainer =
            new ScriptedTrainer(training => ++calls == failing ? throw new IOException("no luck") : Task.Run(training));
        var observer = new CountingObserver();

        var verdicts = Streams.Quick.Run(Records, new() { Trainer = trainer, Observer = observer });

        Assert.Equal("no luck", Assert.Single(observer.Failures).Message);
        Assert.Equal((keptModel, keptModel + 1), (verdicts[nextLiveAt - 1].Model, verdicts[nextLiveAt].Model));
    }

    [Fact]
    public void A_swap_tells_how_far_each_feature_drifted()
    {
        var observer = new CountingObserver();

        Streams.Quick.Run(
            Streams.Gaussian(1000, 2, (i, row) => row[1] += i < 300 ? 0 : 1), new() { Observer = observer });

        Assert.Empty(observer.Swaps[0].Drift);
        Assert.InRange(observer.Swaps[1].Drift[0], -0.2, 0.2);
        Assert.InRange(observer.Swaps[1].Drift[1], 0.35, 0.8);
    }

    private sealed class ScriptedTrainer(Func<Action, Task> run) : Trainer
    {
        public override Task Run(Action training) => run(training);
    }
}
