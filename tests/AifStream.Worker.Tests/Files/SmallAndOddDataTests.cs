using AifStream.Tests;

namespace AifStream.Worker.Tests.Files;

public sealed class SmallAndOddDataTests : FileTest
{
    [Fact]
    public async Task One_row_gets_a_clear_message()
    {
        Here.Write("in.csv", "a,b\n1,2\n");
        var replay = await Here.RunAsync("replay in.csv");

        (await Here.RunAsync("score in.csv")).AssertRefused("at least 2 usable records");
        Assert.Equal(["warming"], replay.Column("status"));
        Assert.Contains("Window:WarmUp", replay.Log);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    public async Task Fewer_rows_than_the_sample_size_get_finite_scores(int rows)
    {
        Here.WriteNoise("in.csv", rows);
        var scores = (await Here.RunAsync("score in.csv")).Scores;

        Assert.Equal(rows, scores.Count);
        Assert.All(scores, score => Assert.InRange(score, 0, 1));
    }

    [Theory]
    [InlineData("score")]
    [InlineData("replay")]
    public async Task Identical_rows_get_one_finite_score_and_no_flag(string command)
    {
        Here.Write("in.csv", "a,b\n" + string.Concat(Enumerable.Repeat("1,2\n", 1200)));
        var records = (await Here.RunAsync($"{command} in.csv {Brisk}")).Records[100..];

        Assert.All(records, record => Assert.InRange(record.GetProperty("score").GetDouble(), 0, 1));
        Assert.DoesNotContain(records, record => record.GetProperty("anomaly").GetBoolean());
    }

    [Theory]
    [InlineData("score", "Robust")]
    [InlineData("replay", "Standard")]
    [InlineData("replay", "None")]
    public async Task A_value_of_1e300_spoils_no_model(string command, string scaling)
    {
        var lines = Here.WriteNoise("in.csv", 2000);
        (lines[50], lines[400], lines[^1]) = ("1e300,0,0", "0,-1e300,1e300", "0,0,30");
        Here.Write("in.csv", string.Join('\n', lines));

        var run = await Here.RunAsync($"{command} in.csv {Brisk} --set Forest:Trees=50 --set Forest:Scaling={scaling}");

        var scores = run.Records.ConvertAll(record => record.GetProperty("score"))[100..]
            .ConvertAll(score => score.GetDouble());
        Assert.All(scores, score => Assert.InRange(score, 0, 1));
        Assert.True(scores[299] > scores[..299].Max());
        Assert.True(scores[^1] > scores[^200..^1].Max());
    }

    [Fact]
    public async Task Gaps_are_filled_and_named_and_a_rare_category_is_explained_by_its_text()
    {
        var rows = Noise.Rows(1500, 1).Select((value, row) => $"{value},{(row % 3 == 0 ? "DE" : "FR")}");
        Here.Write("in.csv", string.Join('\n', ["amount,country", .. rows, "N/A,FR", "0,NZ"]));

        var run = await Here.RunAsync(
            "replay in.csv --alerts alerts.jsonl --set Input:Gaps=Median --set Input:Categories=country");

        Assert.Equal("""["amount"]""", run.Records[^2].GetProperty("filled").GetRawText());
        var alert = Outcome.ParseLines(File.ReadAllText(Here.PathOf("alerts.jsonl")))[^1];
        Assert.StartsWith("""[{"name":"country","value":"NZ","expected":"FR",""", $"{alert.GetProperty("features")}");
    }
}
