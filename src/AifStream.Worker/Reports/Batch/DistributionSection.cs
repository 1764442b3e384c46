using AifStream.Forest;
using AifStream.Worker.Sensitivity;

namespace AifStream.Worker.Reports;

/// <summary>Each feature's distribution among the anomalies, against that among the isotropic forest's.</summary>
internal static class DistributionSection
{
    private const int Bins = 20;

    /// <param name="table">The rows.</param>
    /// <param name="sensitivity">What they were scored with.</param>
    /// <param name="isotropic">The isotropic forest's highest rows; null if this forest is that one.</param>
    public static Markup Draw(ScoredTable table, SensitivityModel sensitivity, int[]? isotropic)
    {
        var note = $"The {table.Highest.Length:N0} rows that score highest. " + (isotropic is null
            ? "No sensitivities are set, so this is the isotropic forest itself."
            : $"The isotropic forest, which has no sensitivities, picks "
                + $"{table.Highest.Intersect(isotropic).Count():N0} of the same rows.");
        var legend = ReportPage.Legend(
        [
            ("all", "all rows"),
            ("anomaly", "this forest's anomalies"),
            .. isotropic is null ? [] : new[] { ("isotropic", "the isotropic forest's") },
        ]);
        var figures = table.Names.Select((name, feature) =>
        {
            var plot = Histograms(table, feature, isotropic, $"α {sensitivity.AlphaOf(feature):0.00}");
            return Markup.Of($"<figure>{plot.ToSvg($"Distribution of {name}")}</figure>");
        });
        return ReportPage.Section(
            "Features among the anomalies", note, $"{legend}<div class=\"columns small\">{figures}</div>");
    }

    private static Plot Histograms(ScoredTable table, int feature, int[]? isotropic, string title)
    {
        var x = table.AxisOf(feature, table.Names[feature], mostTicks: 5);
        var (all, own, other) = (Outline(table.Sample), Outline(table.Highest), Outline(isotropic ?? table.Highest));
        var tallest = all.Concat(own).Concat(other).Max(point => point.Y);
        return new Plot(x, Axis.Of(0, tallest, $"% of rows; {title}", mostTicks: 4))
            .Areas("all", all)
            .Lines("isotropic", isotropic is null ? [] : [other])
            .Lines("anomaly", own);

        List<(double X, double Y)> Outline(int[] rows)
        {
            var counts = rows.CountBy(row => Math.Min(Bins - 1, (int)(Bins * x.Place(table[row, feature]))))
                .ToDictionary();
            var steps = Enumerable.Range(0, 2 * Bins).Select(corner => (
                x.At((double)((corner + 1) / 2) / Bins), 100.0 * counts.GetValueOrDefault(corner / 2) / rows.Length));
            return [(x.Low, 0), .. steps, (x.High, 0)];
        }
    }
}
