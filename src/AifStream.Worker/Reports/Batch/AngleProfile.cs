using AifStream.Forest;
using MathNet.Numerics;

namespace AifStream.Worker.Reports;

/// <summary>The paper's polar plot: α(θ), and the mean score along the ray at each angle from radius 1 to 5.</summary>
/// <param name="Alphas">At evenly spaced angles, from the first feature's axis toward the second's.</param>
/// <param name="Scores">At the same angles.</param>
/// <param name="CentreScore">The score where the rays start from.</param>
internal sealed record AngleProfile(double[] Alphas, double[] Scores, double CentreScore)
{
    private static readonly double[] Angles = Generate.LinearSpaced(121, 0, Math.Tau)[..^1];
    private static readonly double[] Radii = Generate.LinearSpaced(21, 1, 5);

    /// <summary>Pearson's, of α with the score; null where either is the same all round.</summary>
    public double? Correlation => Alphas.Max() - Alphas.Min() > 1e-6 && Scores.Max() > Scores.Min()
        ? MathNet.Numerics.Statistics.Correlation.Pearson(Alphas, Scores)
        : null;

    /// <param name="plane">Where the rays lie.</param>
    /// <param name="sensitivity">What the plane's forest was grown with.</param>
    /// <param name="unit">The length of radius 1, in scaled features.</param>
    public static AngleProfile Of(Plane plane, SensitivityModel sensitivity, double unit = 1)
    {
        return new([.. Angles.Select(Alpha)], [.. Angles.Select(MeanScore)], plane.Score([plane.Centre])[0]);

        double Alpha(double angle)
        {
            var direction = new double[sensitivity.Features.Count];
            (direction[plane.Second], direction[plane.First]) = Math.SinCos(angle);
            return sensitivity.Alpha(direction);
        }

        double MeanScore(double angle) => plane.Score(Radii.Select(radius => (
            plane.Centre.X + (radius * unit * Math.Cos(angle) * plane.Spread.X),
            plane.Centre.Y + (radius * unit * Math.Sin(angle) * plane.Spread.Y)))).Average();
    }

    /// <summary>α runs from 0 at the middle to 1 at the rim, and the score from the centre's to its highest.</summary>
    public Plot Draw(string across, string up)
    {
        // Data with a hollow middle scores highest there.
        var floor = CentreScore < Scores.Min() ? CentreScore : 0;
        var height = Math.Max(Scores.Max() - floor, double.Epsilon);
        Axis side = new(-1, 1) { Ticks = [(0, "")] };
        return new Plot(side with { Title = across }, side with { Title = up })
            .Lines("grid", Enumerable.Range(1, 4).Select(ring => Loop(_ => ring / 4.0)))
            .Lines("alpha", Loop(i => Alphas[i]))
            .Lines("score", Loop(i => (Scores[i] - floor) / height));
    }

    private static IEnumerable<(double X, double Y)> Loop(Func<int, double> radius) =>
        Enumerable.Range(0, Angles.Length).Append(0)
            .Select(i => (radius(i) * Math.Cos(Angles[i]), radius(i) * Math.Sin(Angles[i])));
}
