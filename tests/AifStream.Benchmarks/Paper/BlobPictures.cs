using AifStream.Forest;
using AifStream.Worker.Reports;

namespace AifStream.Benchmarks;

/// <summary>The paper's maps, polar plots and partitions, drawn by the code that draws <c>score --report</c>.</summary>
internal static class BlobPictures
{
    private const int Seed = 1;
    private const int Side = 170;
    private const int Margin = 30;

    private static readonly Axis Range = Axis.Of(-5, 5, mostTicks: 2);

    public static void Write(string folder)
    {
        var points = BlobExperiment.Blob(Seed).Chunk(2).Take(400).Select(row => (row[0], row[1])).ToList();
        var columns = BlobExperiment.All.Select(experiment =>
        {
            var plane = experiment.Fit(Seed, ScoringMethod.PathLength);
            Plot[] plots =
            [
                new ScoreMap(plane, Range, Range).Draw().Dots("row", points),
                experiment.Profile(plane).Draw("", ""),
                TreeCuts.Draw(new Plot(Range, Range).Dots("row", points), plane, Range, Range),
            ];
            return (Experiment: experiment, Plots: plots);
        }).ToList();

        Directory.CreateDirectory(folder);
        Save("paper.svg", columns.Select(each => ($"{each.Experiment.Name}: {each.Experiment.Purpose}", each.Plots)));
        Save("sensitivity.svg", columns.Where(column => column.Experiment.Name != "A2")
            .Select(column => (column.Experiment.Purpose, column.Plots[..1])));

        void Save(string name, IEnumerable<(string, Plot[])> titled) =>
            File.WriteAllText(Path.Combine(folder, name), Sheet([.. titled]).ToString());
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
