namespace AifStream.Worker.Reports;

/// <summary>
/// Draws a timeline. Plots run by row, as the detector does, and their ticks give the time at that row: so a late or a
/// wild timestamp cannot fold or squeeze them.
/// </summary>
internal sealed class TimelinePlots
{
    private readonly Timeline _timeline;
    private readonly Axis _x;

    public TimelinePlots(Timeline timeline)
    {
        _timeline = timeline;
        _x = Axis.Of(0, Math.Max(4, timeline.Rows), "row", mostTicks: 5);
        var times = _x.Ticks
            .Select(tick => Stretches.ElementAtOrDefault((int)(tick.Value / timeline.RowsPerStretch))?.Time)
            .ToList();
        if (times.Max() - times.Min() is { } span)
        {
            var format = span.TotalDays > 300 ? "yyyy-MM" : span.TotalDays > 5 ? "MM-dd"
                : span.TotalHours > 20 ? "MM-dd HH:mm" : "HH:mm:ss";
            var ticks = _x.Ticks.Zip(
                times, (tick, time) => (tick.Value, $"{tick.Label}\n{time?.ToString(format, null)}"));
            _x = _x with { Title = "", Ticks = [.. ticks] };
        }
    }

    private IReadOnlyList<Stretch> Stretches => _timeline.Stretches;

    public Plot Scores()
    {
        var y = AxisOf(stretch => stretch.Scores | stretch.Thresholds, "score", mostTicks: 6);
        var swaps = Where(stretch => stretch.HasSwap).Select(Middle);
        var anomalies = Where(stretch => stretch.Anomalies.HasAny);
        return Background(y)
            .Areas("band", Bands(stretch => stretch.Scores))
            .Lines("swap", swaps.Select(row => new[] { (row, y.Low), (row, y.At(0.05)) }))
            .Dots("anomaly", anomalies.Select(i => (Middle(i), Stretches[i].Anomalies.High)))
            .Areas("threshold", Bands(stretch => stretch.Thresholds));
    }

    /// <summary>As counts: in a long run most stretches have some alert, and a fault is one with many.</summary>
    public Plot Alerts()
    {
        var title = _timeline.RowsPerStretch > 1 ? $"alerts in {_timeline.RowsPerStretch:N0} rows" : "alerts";
        var most = Stretches.Select(stretch => stretch.Alerts).Append(4).Max();
        var bars = Where(stretch => stretch.Alerts > 0)
            .Select(i => (Edge(i), 0.0, Edge(i + 1), (double)Stretches[i].Alerts));
        return Background(Axis.Of(0, most, title, mostTicks: 4)).Boxes("anomaly", bars);
    }

    public Plot Field(int field, string name) =>
        Background(AxisOf(stretch => stretch.Fields[field], name, mostTicks: 4))
            .Areas("band", Bands(stretch => stretch.Fields[field]));

    private Axis AxisOf(Func<Stretch, Extent> measure, string title, int mostTicks)
    {
        var (low, high) = Stretches.Select(measure).Aggregate(Extent.None, (all, next) => all | next);
        var margin = (high / 16) - (low / 16);
        return Axis.Of(low - margin, high + margin, title, mostTicks);
    }

    private Plot Background(Axis y)
    {
        var labelled = Runs.Where(Stretches.Count, i => Stretches[i].HasLabel)
            .Select(run => (Edge(run.Start), y.Low, Edge(run.End), y.High));
        return new Plot(_x, y).Boxes("labelled", labelled);
    }

    /// <summary>Outlines along the highs and back along the lows, broken wherever there is no value.</summary>
    private IEnumerable<IEnumerable<(double X, double Y)>> Bands(Func<Stretch, Extent> measure) =>
        Runs.Where(Stretches.Count, i => measure(Stretches[i]).HasAny)
            .Select(run => Enumerable.Range(run.Start, run.End - run.Start))
            .Select(run => run.Select(i => (Middle(i), measure(Stretches[i]).High))
                .Concat(run.Reverse().Select(i => (Middle(i), measure(Stretches[i]).Low))));

    private IEnumerable<int> Where(Func<Stretch, bool> holds) =>
        Enumerable.Range(0, Stretches.Count).Where(i => holds(Stretches[i]));

    private double Edge(int stretch) => 0.5 + (stretch * _timeline.RowsPerStretch);

    private double Middle(int stretch) => Edge(stretch) + (_timeline.RowsPerStretch / 2.0);
}
