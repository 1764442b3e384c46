using System.Runtime.InteropServices;
using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>Makes a model from a training set. Holds no changing state, so it runs on any thread.</summary>
internal sealed class ModelBuilder(DetectorOptions options, FeaturePlan plan)
{
    private readonly ForestTrainer _trainer = plan.NewTrainer(options);

    public DetectorModel Build(TrainingSet set, long number)
    {
        var (seen, unseen) = (new double[set.Count], new double[set.Count]);
        var forest = _trainer.Fit(set.Values(plan.Width), number, seen, unseen);

        // The median of scores as the live forest gives them, so that a constant stream lies exactly on it.
        var typical = OrderStatistics.Median([.. seen]);
        var quantile = options.Alerts.Quantile;
        ScoreTail? smoothed = options.Alerts.IsSmoothed
            ? ScoreTail.Fit(
                Smooth(unseen, set.Marks, typical), Smooth(seen, set.Marks, typical), quantile, RunLength(set.Marks))
            : null;
        var own = ScoreTail.Fit(unseen, seen, quantile, 1);
        return new DetectorModel(number, forest, set.Count, typical, smoothed ?? own, own.Threshold);
    }

    // The sample has gaps, and smoothing across them would hide how long real excursions last. So a row that was
    // scored as normal keeps the smoothed score it had; only the others, such as the warm-up's, are smoothed afresh.
    private static double[] Smooth(double[] scores, RowMark[] marks, double typical)
    {
        var smoothed = new double[scores.Length];
        Dictionary<uint, double> excessByKey = [];
        for (var row = 0; row < scores.Length; row++)
        {
            ref var excess = ref CollectionsMarshal.GetValueRefOrAddDefault(excessByKey, marks[row].KeyHash, out _);
            excess += marks[row].SmoothingWeight * (scores[row] - typical - excess);
            smoothed[row] = Smoother.ToScore(typical, float.IsNaN(marks[row].Smoothed) ? excess : marks[row].Smoothed);
        }

        return smoothed;
    }

    /// <summary>About how many neighbouring smoothed scores carry the evidence of one independent score.</summary>
    private static double RunLength(RowMark[] marks) => marks.Length / marks.Sum(mark => (double)mark.SmoothingWeight);
}
