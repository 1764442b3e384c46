using AifStream.Forest;

namespace AifStream.Benchmarks;

/// <summary>The experiments of Donhauzer's paper. Also redraws the pictures in <c>docs/images</c>.</summary>
internal static class PaperSuite
{
    /// <summary>The size of every forest in the paper.</summary>
    public static ForestOptions Forest { get; } = new() { Trees = 500, SampleSize = 128 };

    public static Task Run(Bench bench)
    {
        var seeds = bench.Seeds(20);
        BlobExperiment.Measure(bench.Table, seeds);
        BlobPictures.Write(Repository.PathOf("docs/images"));
        LevelExperiment.Measure(bench.Table, seeds);
        PimaExperiment.Measure(bench.Table, seeds, bench.Data("diabetes.csv"));
        return Task.CompletedTask;
    }
}
