using AifStream.Forest;
using AifStream.Formats;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AifStream.Benchmarks;

/// <summary>The paper's Table 1: how A3, A4 and A5 shift each feature among the top 10% of scores.</summary>
internal sealed class PimaExperiment(double[] rows, string[] features)
{
    private const string Age = "Age";
    private const string Pedigree = "DiabetesPedigreeFunction";

    /// <summary>The two features' entries in A, against 1 for the others. The paper's shifts go the same way.</summary>
    private static readonly (string Name, double Age, double Pedigree)[] Matrices =
        [("A3", 1000, 1000), ("A4", 0.001, 0.001), ("A5", 0.01, 100)];

    public static void Measure(FigureTable table, int[] seeds, string path)
    {
        using var file = RecordFile.Open(path, new InputOptions { Ignore = ["Outcome"] });
        var pima = new PimaExperiment(file.ReadAll().Records.Values.ToArray(), [.. file.Schema.Fields]);
        pima.Measure(table, seeds, PaperSuite.Forest, isDefault: true);
        foreach (var scaling in new[] { ScalingMethod.Standard, ScalingMethod.None })
        {
            var published = PaperSuite.Forest with { Scaling = scaling, Scoring = ScoringMethod.PathLength };
            pima.Measure(table, seeds, published, isDefault: false);
        }
    }

    /// <summary>The difference of the means, and Student's two-sided test of it, for samples of one size.</summary>
    private static (double Shift, double P) Compare(double[] sample, double[] baseline)
    {
        var shift = sample.Mean() - baseline.Mean();
        var t = shift / Math.Sqrt((sample.Variance() + baseline.Variance()) / sample.Length);
        return (shift, 2 * StudentT.CDF(0, 1, (2 * sample.Length) - 2, -Math.Abs(t)));
    }

    private void Measure(FigureTable table, int[] seeds, ForestOptions forest, bool isDefault)
    {
        var isotropic = Array.ConvertAll(seeds, seed => Anomalies(forest with { Seed = seed }, new()));
        foreach (var (matrix, age, pedigree) in Matrices)
        {
            Dictionary<string, double> alphas = new() { [Age] = Math.Sqrt(age), [Pedigree] = Math.Sqrt(pedigree) };
            var own = Array.ConvertAll(
                seeds, seed => Anomalies(forest with { Seed = seed }, new() { Features = alphas }));
            foreach (var (feature, name) in features.Index().Where(each => isDefault || alphas.ContainsKey(each.Item)))
            {
                var tests = own.Zip(isotropic, (ours, theirs) => Compare(ours[feature], theirs[feature])).ToList();
                var shift = tests.Average(test => test.Shift);
                var measure = $"Pima, `{forest.Scaling}`, `{forest.Scoring}`, {matrix}: {name}";
                var result = $"{shift:0.00}, median p {tests.Select(test => test.P).Median():0.000}";
                if (isDefault && alphas.TryGetValue(name, out var alpha))
                {
                    var agreeing = tests.Count(test => test.Shift * (alpha - 1) > 0);
                    result += $"; the paper's sign in {agreeing} of {seeds.Length} seeds";
                    table.Add(measure, result, alpha > 1 ? "above 0" : "below 0", shift * (alpha - 1) > 0);
                }
                else
                {
                    table.Add(measure, result);
                }
            }
        }
    }

    /// <summary>For each feature, its values in the tenth of the rows that score highest.</summary>
    private double[][] Anomalies(ForestOptions forest, SensitivityOptions sensitivity)
    {
        var scores = new double[rows.Length / features.Length];
        AnisotropicForest.Fit(rows, features, forest, sensitivity).Score(rows, scores);
        var top = rows.Chunk(features.Length).Zip(scores).OrderByDescending(row => row.Second)
            .Take((int)Math.Ceiling(scores.Length / 10.0)).ToList();
        return [.. features.Select((_, feature) => top.Select(row => row.First[feature]).ToArray())];
    }
}
