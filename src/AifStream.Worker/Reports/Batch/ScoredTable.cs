using AifStream.Detection;
using AifStream.Forest;

namespace AifStream.Worker.Reports;

/// <summary>A scored file's rows as the forest sees them, and the groups of them that a report shows.</summary>
internal sealed class ScoredTable
{
    private const int MostDrawn = 3000;

    /// <summary>Fewer rows than this make no distribution, so the next highest scores join the anomalies.</summary>
    private const int LeastHighest = 50;

    /// <summary>In spreads. One wild value must not squeeze all the others into a corner.</summary>
    private const double Farthest = 60;

    private readonly FeatureTable _table;
    private readonly FeatureScaler _usual;
    private readonly int _highestCount;

    public ScoredTable(FeatureTable table, IReadOnlyList<bool> isFlagged, AnisotropicForest forest)
    {
        _table = table;
        var rows = Enumerable.Range(0, table.Records.Count);
        int[] flagged = [.. rows.Where(row => isFlagged[table.Records[row]])];
        _highestCount = Math.Max(flagged.Length, Math.Clamp(table.Records.Count / 10, 1, LeastHighest));
        (Sample, Anomalies) = (RowSample.Of(rows, MostDrawn), RowSample.Of(flagged, MostDrawn));
        Highest = HighestBy(forest);
        _usual = FeatureScaler.Fit(table.Take(Sample).Rows.Span, Names.Count, ScalingMethod.Robust);
    }

    public IReadOnlyList<string> Names => _table.Names;

    /// <summary>Rows of every kind.</summary>
    public int[] Sample { get; }

    /// <summary>The flagged rows, or a sample of them.</summary>
    public int[] Anomalies { get; }

    /// <summary>The rows with the highest scores.</summary>
    public int[] Highest { get; }

    public double this[int row, int feature] => _table.Rows.Span[(row * Names.Count) + feature];

    /// <summary>As many rows as <see cref="Highest"/> has, by the scores of any forest.</summary>
    public int[] HighestBy(AnisotropicForest forest)
    {
        var scores = new double[_table.Records.Count];
        forest.Score(_table.Rows.Span, scores);
        return [.. Enumerable.Range(0, scores.Length).OrderByDescending(row => scores[row]).Take(_highestCount)];
    }

    public double SpreadOf(int feature) => _usual.Spreads[feature];

    /// <summary>How far out the highest rows lie in a feature, in a measure that no one row can dominate.</summary>
    public double Prominence(int feature) =>
        Highest.Average(row => Math.Log(1 + Math.Abs(_usual.Scale(feature, this[row, feature]))));

    /// <summary>An axis that holds the feature's values, all but the wildest.</summary>
    public Axis AxisOf(int feature, string title, int mostTicks = 6)
    {
        var (centre, reach) = (_usual.Centres[feature], Farthest * SpreadOf(feature));
        var values = Sample.Concat(Highest).Select(row => this[row, feature]).ToList();
        var (low, high) = (Math.Max(values.Min(), centre - reach), Math.Min(values.Max(), centre + reach));
        var margin = (high / 12) - (low / 12);
        return Axis.Of(low - margin, high + margin, title, mostTicks);
    }
}
