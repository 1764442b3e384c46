using AifStream.Detection;
using AifStream.Worker.Files;

namespace AifStream.Worker.Reports;

/// <summary>A stream of any length in a bounded number of equal stretches, which merge in pairs as it grows.</summary>
internal sealed class Timeline(int fieldCount) : IRowListener
{
    public const int MostStretches = 1024;

    private readonly HashSet<long> _waitingModels = [];
    private List<Stretch> _stretches = [];

    public IReadOnlyList<Stretch> Stretches => _stretches;

    public long RowsPerStretch { get; private set; } = 1;

    public long Rows { get; private set; }

    public long Scored { get; private set; }

    public long Warming { get; private set; }

    public long Anomalies { get; private set; }

    public long Models { get; private set; }

    public void Hear(ScoredRows batch)
    {
        Models += batch.Swaps.Count;
        _waitingModels.UnionWith(batch.Swaps.Select(swap => swap.Model));
        var (rows, records) = (batch.Rows, batch.Rows.Records);
        for (var record = 0; record < records.Count; record++)
        {
            var stretch = StretchOf(rows.Rows[record]);
            var values = records.ValuesOf(record);
            for (var field = 0; field < values.Length; field++)
            {
                stretch.Fields[field] |= values[field];
            }

            stretch.Time ??= records.TimeOf(record);
            stretch.HasLabel |= rows.Labels[record] == true;
            Add(stretch, batch.Verdicts[record]);
        }

        Rows += rows.RowCount;
    }

    private void Add(Stretch stretch, in Verdict verdict)
    {
        Warming += verdict.Status == VerdictStatus.Warming ? 1 : 0;
        if (verdict.Status != VerdictStatus.Scored)
        {
            return;
        }

        Scored++;
        stretch.Scores |= verdict.Score;
        stretch.Thresholds |= verdict.Threshold;
        stretch.Alerts += verdict.Alert is null ? 0 : 1;

        // A swap is drawn at the first row that its model scores, which does not depend on where batches end.
        stretch.HasSwap |= _waitingModels.Count > 0 && _waitingModels.Remove(verdict.Model);
        if (verdict.IsAnomaly)
        {
            Anomalies++;
            stretch.Anomalies |= verdict.Score;
        }
    }

    private Stretch StretchOf(long row)
    {
        while ((row - 1) / RowsPerStretch >= MostStretches)
        {
            _stretches = [.. _stretches.Chunk(2).Select(pair => pair.Aggregate((first, next) => first.Absorb(next)))];
            RowsPerStretch *= 2;
        }

        var index = (int)((row - 1) / RowsPerStretch);
        while (_stretches.Count <= index)
        {
            _stretches.Add(new Stretch(fieldCount));
        }

        return _stretches[index];
    }
}
