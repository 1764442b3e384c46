namespace AifStream.Worker.Reports;

/// <summary>
/// One plot as SVG. It stretches to any box while its text and strokes keep their size, so that one drawing serves a
/// phone and a wide screen. Each mark takes its look from a class in <c>plots.css</c>.
/// </summary>
internal sealed class Plot(Axis x, Axis y)
{
    private const int Size = 2000;

    private readonly List<Markup> _marks = [];

    public Plot Lines(string mark, params IEnumerable<IEnumerable<(double X, double Y)>> lines) =>
        Add($"line {mark}", lines.Select(line => Markup.Of($"M{line.Select(Place)}h0")));

    /// <summary>Filled polygons.</summary>
    public Plot Areas(string mark, params IEnumerable<IEnumerable<(double X, double Y)>> outlines) =>
        Add($"area {mark}", outlines.Select(outline => Markup.Of($"M{outline.Select(Place)}z")));

    /// <summary>Filled rectangles, each from one corner to the opposite one.</summary>
    public Plot Boxes(string mark, IEnumerable<(double Left, double Bottom, double Right, double Top)> boxes) => Add(
        $"area {mark}",
        boxes.Select(box =>
            Markup.Of($"M{Place((box.Left, box.Bottom))}H{Across(box.Right)}V{Down(box.Top)}H{Across(box.Left)}z")));

    public Plot Dots(string mark, IEnumerable<(double X, double Y)> points) => Add(
        $"dots {mark}",
        points.DistinctBy(point => (Across(point.X), Down(point.Y))).Select(point => Markup.Of($"M{Place(point)}h0")));

    /// <summary>The plot, with a description for someone who cannot see it.</summary>
    public Markup ToSvg(string description)
    {
        var grid = y.Ticks.Select(tick => Markup.Of($"M0 {Down(tick.Value)}H{Size}"))
            .Concat(x.Ticks.Select(tick => Markup.Of($"M{Across(tick.Value)} 0V{Size}")));
        var below = x.Ticks.SelectMany(tick => tick.Label.Split('\n').Select((line, i) =>
            Text("middle", x.Place(tick.Value), 0, (0, 15 + (13 * i)), line)));
        var beside = y.Ticks.Select(tick => Text("end", 0, y.Place(tick.Value), (-5, 4), tick.Label));
        return $"""
            <svg class="plot" role="img" aria-label="{description}">
            <svg viewBox="0 0 {Size} {Size}" preserveAspectRatio="none"><path class="line grid" d="{grid}"/>
            {_marks}</svg>
            {below}{beside}{Text("middle", 0.5, 0, (0, 31), x.Title)}{Text("start", 0, 1, (0, -7), y.Title)}</svg>
            """;
    }

    private static Markup Text(string anchor, double across, double up, (int X, int Y) nudge, string text) =>
        text.Length == 0 ? Markup.Empty : Markup.Of($"""
            <text text-anchor="{anchor}" x="{across:0.#%}" y="{1 - up:0.#%}" dx="{nudge.X}" dy="{nudge.Y}">{text}</text>
            """);

    private Plot Add(string classes, IEnumerable<Markup> path)
    {
        _marks.Add($"<path class=\"{classes}\" d=\"{path}\"/>\n");
        return this;
    }

    private Markup Place((double X, double Y) point) => $"{Across(point.X)} {Down(point.Y)} ";

    private int Across(double value) => (int)Math.Round(Size * x.Place(value));

    private int Down(double value) => (int)Math.Round(Size * (1 - y.Place(value)));
}
