namespace AifStream.Worker.Tests.Files;

public sealed class RepeatabilityTests : FileTest
{
    [Fact]
    public async Task Replay_gives_the_same_bytes_however_the_work_is_spread()
    {
        var lines = Here.WriteNoise("in.csv", 6000);
        lines.Insert(3000, "1,junk,3");
        Here.Write("in.csv", string.Join('\n', lines));
        const string Replay = $"replay in.csv --alerts alerts.jsonl {Brisk} --set Alerts:Quantile=0.99";
        var clean = await Here.RunAsync(Replay);
        var alerts = Here.Read("alerts.jsonl");

        Assert.True(clean.Records[^1].GetProperty("model").GetInt32() > 5);
        Assert.NotEmpty(alerts);
        string[] spreads =
        [
            "--set Processing:BatchSize=1 --set Processing:Threads=1",
            "--set Processing:BatchSize=37 --set Processing:Threads=7",
            "--set Processing:BatchSize=1000000 --set Processing:TrainingDelay=50ms",
        ];
        foreach (var spread in spreads)
        {
            Assert.Equal(clean.Text, (await Here.RunAsync($"{Replay} {spread}")).Text);
            Assert.Equal(alerts, Here.Read("alerts.jsonl"));
        }
    }

    [Fact]
    public async Task Score_gives_the_same_bytes_from_a_pipe_a_training_file_and_a_saved_model()
    {
        var text = string.Join('\n', Here.WriteNoise("in.csv", 3000));
        var clean = (await Here.RunAsync("score in.csv --save-model model.bin")).Text;

        const string Spread = "--set Processing:BatchSize=37 --set Processing:Threads=5";
        Assert.Equal(clean, (await Here.RunAsync($"score - {Spread}", text)).Text);
        Assert.Equal(clean, (await Here.RunAsync("score in.csv --train in.csv")).Text);
        Assert.Equal(clean, (await Here.RunAsync("score in.csv --model model.bin")).Text);
    }

    [Fact]
    public async Task A_replay_in_two_parts_scores_as_one()
    {
        var lines = Here.WriteNoise("whole.csv", 2000);
        Here.Write("first.csv", string.Join('\n', lines[..1235]));
        Here.Write("second.csv", string.Join('\n', [lines[0], .. lines[1235..]]));

        var whole = await Here.RunAsync($"replay whole.csv {Brisk}");
        await Here.RunAsync($"replay first.csv --save-state state.bin {Brisk}");
        var second = await Here.RunAsync($"replay second.csv --state state.bin {Brisk}");

        Assert.Equal(whole.Records[1234..].Select(record => record.GetProperty("score").GetDouble()), second.Scores);
    }

    [Fact]
    public async Task The_locale_and_time_zone_change_nothing()
    {
        Here.Write("in.csv", "at;a\n2026-03-29 02:30:00;1,5\n2026-10-25 02:30:00;2,5\n2026-10-26 00:00:00;9,5\n");
        var plain = await Here.RunAsync("score in.csv");
        (Here.Environment["TZ"], Here.Environment["LC_ALL"]) = ("Europe/Berlin", "tr_TR.UTF-8");

        Assert.Equal("2026-03-29T02:30:00Z", plain.Column("timestamp")[0]);
        Assert.Equal(plain.Text, (await Here.RunAsync("score in.csv")).Text);
    }
}
