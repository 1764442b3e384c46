using AifStream.Forest;
using AifStream.Worker.Reports;
using MathNet.Numerics.Statistics;

namespace AifStream.Benchmarks;

/// <summary>One of the paper's five forests on a Gaussian blob: does the mean score by angle follow α(θ)?</summary>
/// <param name="Name">Its name in the paper.</param>
/// <param name="Purpose">What it heeds, in a few words.</param>
/// <param name="Sensitivity">Its matrix or mixture.</param>
internal sealed record BlobExperiment(string Name, string Purpose, SensitivityOptions Sensitivity)
{
    private static readonly string[] Features = ["x", "y"];

    public static IReadOnlyList<BlobExperiment> All { get; } =
    [
        new("I", "all directions alike", new()),
        new("A1", "x matters most", new() { Covariance = [[1, 0], [0, 0.05]] }),
        new("A2", "y matters most", new() { Covariance = [[0.05, 0], [0, 1]] }),
        new("D1", "both moving at once", Mixture([[1, 0], [0, 0.01]], [[0.01, 0], [0, 1]])),
        new("D2", "one moving alone", Mixture([[1, 0.99], [0.99, 1]], [[1, -0.99], [-0.99, 1]])),
    ];

    public static double[] Blob(int seed) => Noise.Rows(2000, Features.Length, seed);

    public static void Measure(FigureTable table, int[] seeds)
    {
        foreach (var experiment in All)
        {
            experiment.Measure(table, seeds, ScoringMethod.PathLength, leastForMixture: 0.75);
            experiment.Measure(table, seeds, ScoringMethod.RangeAware, leastForMixture: 0.65);
        }
    }

    public Plane Fit(int seed, ScoringMethod scoring) => new(
        AnisotropicForest.Fit(
            Blob(seed), Features, PaperSuite.Forest with { Seed = seed, Scoring = scoring }, Sensitivity),
        first: 0,
        second: 1);

    public AngleProfile Profile(Plane plane) => AngleProfile.Of(plane, SensitivityModel.Create(Sensitivity, Features));

    private static SensitivityOptions Mixture(params double[][][] matrices) =>
        new() { Mixture = [.. matrices.Select(matrix => new MixtureOptions { Covariance = matrix })] };

    private void Measure(FigureTable table, int[] seeds, ScoringMethod scoring, double leastForMixture)
    {
        var profiles = Array.ConvertAll(seeds, seed => Profile(Fit(seed, scoring)));
        var range = $"{profiles.Average(each => each.Scores.Min()):0.000} to "
            + $"{profiles.Average(each => each.Scores.Max()):0.000}";
        if (profiles.Select(profile => profile.Correlation).OfType<double>().ToArray() is not [_, ..] correlations)
        {
            table.Add($"{Name}, `{scoring}`: mean score by angle", range);
            return;
        }

        var (median, ofThree) = (correlations.Median(), correlations.Take(3).Median());
        var least = Sensitivity.Mixture.Count > 0 ? leastForMixture : 0.97;
        table.Add(
            $"{Name}, `{scoring}`: correlation of α(θ) with the mean score",
            $"median {median:0.000} of {seeds.Length} seeds, {ofThree:0.000} of the first three; "
                + $"least {correlations.Min():0.000}; scores {range}",
            $"≥ {least}",
            Math.Min(median, ofThree) >= least);
    }
}
