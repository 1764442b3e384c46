using AifStream.Forest;

namespace AifStream.Worker.Reports;

/// <summary>A forest's slice through two features, with every other feature at its usual value.</summary>
internal sealed class Plane(AnisotropicForest forest, int first, int second)
{
    public AnisotropicForest Forest => forest;

    public int First => first;

    public int Second => second;

    public (double X, double Y) Centre => (forest.Scaler.Centres[first], forest.Scaler.Centres[second]);

    public (double X, double Y) Spread => (forest.Scaler.Spreads[first], forest.Scaler.Spreads[second]);

    /// <summary>Scores points that are given in the features' own units.</summary>
    public double[] Score(IEnumerable<(double X, double Y)> points)
    {
        List<double> rows = [];
        foreach (var (x, y) in points)
        {
            var start = rows.Count;
            rows.AddRange(forest.Scaler.Centres);
            rows[start + first] = Math.Clamp(x, double.MinValue, double.MaxValue);
            rows[start + second] = Math.Clamp(y, double.MinValue, double.MaxValue);
        }

        var scores = new double[rows.Count / forest.Features.Count];
        forest.Score([.. rows], scores);
        return scores;
    }

    /// <summary>Which side of a cut a point lies on, by its sign.</summary>
    public double Side(Cut cut, (double X, double Y) point) => cut.Bias
        + (cut.Normal[first] * forest.Scaler.Scale(first, point.X))
        + (cut.Normal[second] * forest.Scaler.Scale(second, point.Y));
}
