namespace AifStream.Benchmarks;

/// <summary>The whole process, from a CSV file to a JSON Lines file, against scikit-learn's scoring alone.</summary>
internal static class FileSuite
{
    private const int Rows = 1_000_000;
    private const int Width = 8;
    private const int Repeats = 3;

    public static async Task Run(Bench bench)
    {
        var input = Csv.Write(bench.Scratch("million.csv"), Noise.Rows(Rows, Width), Width);
        var baseline = (await ScikitLearn.Time(Rows, Width, fitRows: 4096, Repeats)).ScoreSeconds;
        foreach (var (command, least) in new[] { ("score", 10), ("replay", 6) })
        {
            var seconds = await Quickest(bench, [command, input]);
            bench.Table.Add(
                $"`{command}` of {Rows:N0} × {Width} against scikit-learn's `score_samples`",
                $"{baseline / seconds:0.0}× ({seconds:0.00} s against {baseline:0.0} s)",
                $"≥ {least}×",
                baseline >= least * seconds);
        }
    }

    /// <summary>The seconds that the quickest of a few runs of the program took.</summary>
    public static async Task<double> Quickest(Bench bench, string[] arguments)
    {
        var quickest = double.MaxValue;
        for (var run = 0; run < Repeats; run++)
        {
            var time = await Child.Time(bench.Program, arguments, bench.Scratch("scores.jsonl"));
            quickest = Math.Min(quickest, time.TotalSeconds);
        }

        return quickest;
    }
}
