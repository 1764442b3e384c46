namespace AifStream.Benchmarks;

/// <summary>How the time of a whole <c>replay</c> grows with ten times the rows, features or keys.</summary>
internal static class GrowthSuite
{
    private const double AboutTen = 11;

    public static async Task Run(Bench bench)
    {
        await Compare("rows, 200,000 to 2,000,000", scale => Time(200_000 * scale, 8, 0));
        await Compare("features, 8 to 80", scale => Time(200_000, 8 * scale, 0));
        await Compare("keys, 10,000 to 100,000, with 40 rows each", scale => Time(400_000 * scale, 8, 10_000 * scale));

        async Task Compare(string grown, Func<int, Task<double>> time)
        {
            var (small, large) = (await time(1), await time(10));
            var result = $"{large / small:0.0}× ({large:0.00} s against {small:0.00} s)";
            bench.Table.Add($"Time for ten times the {grown}", result, "about 10× at most", large <= AboutTen * small);
        }

        Task<double> Time(int rows, int width, int keys)
        {
            Func<int, string>? key = keys == 0 ? null : row => $"device-{row % keys}";
            var path = Csv.Write(bench.Scratch("growth.csv"), Noise.Rows(rows, width), width, key);
            string[] scope = keys == 0 ? [] : ["--set", "Model:Scope=KeyBaseline", "--set", "Input:Key=key"];
            return FileSuite.Quickest(bench, ["replay", path, .. scope]);
        }
    }
}
