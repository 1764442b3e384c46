namespace AifStream.Worker.Reports;

/// <summary>The paper's anomaly score map, as layers of shade that deepen with the score.</summary>
internal sealed class ScoreMap
{
    private const int Cells = 200;
    private const int Levels = 10;

    private readonly Axis _x;
    private readonly Axis _y;
    private readonly double[][] _rows;

    public ScoreMap(Plane plane, Axis x, Axis y)
    {
        (_x, _y) = (x, y);
        double[] middles = [.. Enumerable.Range(0, Cells).Select(cell => (cell + 0.5) / Cells)];
        _rows = Array.ConvertAll(middles, up => plane.Score(middles.Select(across => (x.At(across), y.At(up)))));
        (Least, Most) = (_rows.Min(row => row.Min()), _rows.Max(row => row.Max()));
    }

    public double Least { get; }

    public double Most { get; }

    public Plot Draw()
    {
        var plot = new Plot(_x, _y);
        for (var level = 1; level < Levels; level++)
        {
            plot.Boxes("level", Above(Least + ((Most - Least) * level / Levels)));
        }

        return plot;
    }

    private IEnumerable<(double Left, double Bottom, double Right, double Top)> Above(double score) =>
        _rows.SelectMany((cells, row) => Runs.Where(Cells, cell => cells[cell] > score).Select(run => (
            _x.At((double)run.Start / Cells),
            _y.At((double)row / Cells),
            _x.At((double)run.End / Cells),
            _y.At((row + 1.0) / Cells))));
}
