using AifStream.Forest;
using Point = (double X, double Y);

namespace AifStream.Worker.Reports;

/// <summary>The paper's partition plot: where the first tree's cuts cross a plane, each within its own cell.</summary>
internal static class TreeCuts
{
    private const int EarlyLevels = 3;
    private const int MostLevels = 8;

    public static Plot Draw(Plot plot, Plane plane, Axis x, Axis y)
    {
        var cuts = Of(plane, x, y).ToLookup(cut => cut.Level < EarlyLevels, cut => cut.Ends);
        return plot.Lines("cut", cuts[false]).Lines("cut early", cuts[true]);
    }

    public static IEnumerable<(int Level, Point[] Ends)> Of(Plane plane, Axis x, Axis y) => Within(
        [(x.Low, y.Low), (x.High, y.Low), (x.High, y.High), (x.Low, y.High)], plane.Forest.CutsOf(0), 0, plane);

    private static IEnumerable<(int Level, Point[] Ends)> Within(List<Point> cell, Cut? cut, int level, Plane plane)
    {
        if (cut is null || cell.Count == 0 || level == MostLevels)
        {
            return [];
        }

        List<Point> left = [], right = [], ends = [];
        foreach (var (from, to) in cell.Zip([.. cell[1..], cell[0]]))
        {
            var (before, after) = (plane.Side(cut, from), plane.Side(cut, to));
            (before > 0 ? right : left).Add(from);
            if ((before > 0) != (after > 0))
            {
                var share = before / (before - after);
                ends.Add((double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share)));
                left.Add(ends[^1]);
                right.Add(ends[^1]);
            }
        }

        var below = Within(left, cut.Left, level + 1, plane).Concat(Within(right, cut.Right, level + 1, plane));
        return ends.Count > 0 ? below.Prepend((level, [.. ends])) : below;
    }
}
