using AifStream.Detection;

namespace AifStream.Worker.Page;

/// <summary>One second of the page's charts.</summary>
internal struct LiveSecond
{
    private double _sum;
    private int _scored;
    private double _peak;
    private double _threshold;

    public int Records { get; set; }

    public int Swaps { get; set; }

    public long Lag { get; set; }

    public readonly double? Mean => _scored > 0 ? Math.Round(_sum / _scored, 4) : null;

    /// <summary>
    /// The score that stood highest against its own threshold. Partitions differ in threshold, and this way the peak
    /// lies above the line exactly when the second held an anomaly.
    /// </summary>
    public readonly double? Peak => _scored > 0 ? _peak : null;

    public readonly double? Threshold => _scored > 0 ? _threshold : null;

    public void Add(in Verdict verdict)
    {
        _sum += verdict.Score;
        if (_scored++ == 0 || verdict.Score - verdict.Threshold > _peak - _threshold)
        {
            (_peak, _threshold) = (verdict.Score, verdict.Threshold);
        }
    }
}
