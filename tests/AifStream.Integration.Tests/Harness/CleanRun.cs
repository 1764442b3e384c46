namespace AifStream.Integration.Tests.Harness;

/// <summary>What <c>replay</c> makes of one partition's records, by position from 0.</summary>
internal sealed record CleanRun(Dictionary<long, string> Scores, Dictionary<long, string> Alerts)
{
    public static async Task<CleanRun> OfAsync(IEnumerable<string> lines, IEnumerable<string> arguments)
    {
        var folder = Directory.CreateTempSubdirectory("aifstream-");
        try
        {
            var (input, alerts) =
                (Path.Combine(folder.FullName, "in.jsonl"), Path.Combine(folder.FullName, "alerts.jsonl"));
            await File.WriteAllLinesAsync(input, lines);
            using var replay = new WorkerProcess(["replay", input, "--alerts", alerts, .. arguments]);
            Assert.True(await replay.AwaitExitAsync() == 0, replay.Log);
            var scores = Parse(await replay.Output);
            var first = scores[0].Number;
            return new CleanRun(
                scores.ToDictionary(score => score.Number - first, score => score.Fields),
                Parse(await File.ReadAllTextAsync(alerts))
                    .ToDictionary(alert => alert.Number - first, alert => alert.Fields));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Asserts that no result is missing or extra, and that every copy of each has the clean run's bytes.
    /// </summary>
    public static void AssertSame(IReadOnlyDictionary<long, string> clean, IReadOnlyList<Result> results)
    {
        Assert.Empty(clean.Keys.Except(results.Select(result => result.Number)).Take(5));
        foreach (var result in results.Where(result => clean.GetValueOrDefault(result.Number) != result.Fields))
        {
            Assert.Fail(
                $"{result.Id} is\n{result.Fields}\nbut the clean run has\n{clean.GetValueOrDefault(result.Number)}");
        }
    }

    private static List<Result> Parse(string jsonLines) =>
        [.. jsonLines.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(Result.Parse)];
}
