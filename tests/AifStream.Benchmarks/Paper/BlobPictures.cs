using AifStream.Forest;
using AifStream.Worker.Reports;

namespace AifStream.Benchmarks;

/// <summary>The paper's maps, polar plots and partitions, drawn by the code that draws <c>score --report</c>.</summary>
internal static class BlobPictures
{
    private const int Seed = 1;
    private const int Side = 170;
    private const int Margin = 30;
    private const int PointsDrawn = 400;

    private static readonly Axis Range = Axis.Of(-5, 5, mostTicks: 2);

    private static readonly (double X, double Y)[] Points =
        [.. BlobExperiment.Blob(Seed).Chunk(2).Select(row => (row[0], row[1]))];

    public static void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        Save("paper.svg", BlobExperiment.All.Select(experiment =>
        {
            var plane = experiment.Fit(Seed, ScoringMethod.PathLength);
            var cuts = TreeCuts.Draw(new Plot(Range, Range).Dots("row", Points[..PointsDrawn]), plane, Range, Range);
            Plot[] plots = [Map(plane), experiment.Profile(plane).Draw("", ""), cuts];
            return ($"{experiment.Name}: {experiment.Purpose}", plots);
        }));
        Save("sensitivity.svg", BlobExperiment.All.Where(experiment => experiment.Name != "D2").Select(experiment =>
            (experiment.Purpose, new[] { Map(experiment.Fit(Seed, ScoringMethod.RangeAware)) })));

        void Save(string name, IEnumerable<(string, Plot[])> columns) =>
            File.WriteAllText(Path.Combine(folder, name), Sheet([.. columns]).ToString());
    }

    /// <summary>The score map, with the 2% of the points that score highest marked.</summary>
    private static Plot Map(Plane plane)
    {
        var highest = Points.Zip(plane.Score(Points)).OrderByDescending(point => point.Second).Take(Points.Length / 50);
        return new ScoreMap(plane, Range, Range).Draw()
            .Dots("row", Points[..PointsDrawn])
            .Dots("anomaly", highest.Select(point => point.First));
    }

    private static Markup Sheet(List<(string Title, Plot[] Plots)> columns)
    {
        var (width, height) = (Start(columns.Count), Start(columns[0].Plots.Length));
        var titles = columns.Select((column, i) =>
            Markup.Of($"<text class=\"title\" x=\"{Start(i) + (Side / 2)}\" y=\"20\">{column.Title}</text>\n"));
        var plots = columns.SelectMany((column, i) => column.Plots.Select((plot, row) => Markup.Of($"""
            <svg class="plot" x="{Start(i)}" y="{Start(row)}" width="{Side}" height="{Side}">
            {plot.ToSvg(column.Title)}</svg>

            """)));
        return $$"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {{width}} {{height}}">
            <style>{{Markup.Asset("plots.css")}}
            .title { fill: var(--ink); font-size: 14px; text-anchor: middle; }</style>
            <rect width="100%" height="100%" rx="8" style="fill: var(--card)"/>
            {{titles}}{{plots}}</svg>

            """;

        static int Start(int cell) => Margin + (cell * (Side + Margin));
    }
}
