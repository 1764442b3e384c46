using AifStream.Forest;
using AifStream.Tests;
using AifStream.Worker.Reports;

namespace AifStream.Worker.Tests.Reports;

public sealed class PlaneTests
{
    private static readonly string[] Features = Noise.Features(3);
    private static readonly SensitivityOptions Deaf =
        new() { Features = new Dictionary<string, double> { ["f2"] = 0.2 } };

    // Far from the origin and in unlike units, so that mixing up raw and scaled values would show.
    private static readonly Plane Plane = new(
        AnisotropicForest.Fit(
            [.. Noise.Rows(2000, 3).Select((value, i) => i % 3 == 0 ? 500 + (40 * value) : value)],
            Features,
            new() { Trees = 300 },
            Deaf),
        first: 0,
        second: 2);

    [Fact]
    public void The_mean_score_by_angle_follows_alpha()
    {
        var profile = AngleProfile.Of(Plane, SensitivityModel.Create(Deaf, Features));

        Assert.Equal(1, profile.Alphas[0], 1e-9);
        Assert.Equal(0.2, profile.Alphas[profile.Alphas.Length / 4], 1e-9);
        Assert.InRange(profile.Correlation ?? 0, 0.95, 1);
    }

    [Theory]
    [InlineData(ScoringMethod.PathLength, 0.75)]
    [InlineData(ScoringMethod.RangeAware, 0.65)]
    public void The_mean_score_follows_a_mixture_of_the_two_diagonals(ScoringMethod scoring, double least)
    {
        SensitivityOptions crossed = new()
        {
            Mixture = [new() { Covariance = [[1, 0.99], [0.99, 1]] }, new() { Covariance = [[1, -0.99], [-0.99, 1]] }],
        };
        ForestOptions options = new() { Trees = 500, SampleSize = 128, Scoring = scoring };
        var forest = AnisotropicForest.Fit(Noise.Rows(2000, 2), Features[..2], options, crossed);

        var profile = AngleProfile.Of(new Plane(forest, 0, 1), SensitivityModel.Create(crossed, Features[..2]));

        Assert.InRange(profile.Correlation ?? 0, least, 1);
    }

    [Fact]
    public void A_cut_ends_on_its_own_line_and_stays_on_its_side_of_the_root()
    {
        var root = Plane.Forest.CutsOf(0);

        var cuts = TreeCuts.Of(Plane, Axis.Of(100, 900), Axis.Of(-10, 10)).ToList();

        Assert.InRange(cuts.Count, 5, 255);
        Assert.All(cuts.Single(cut => cut.Level == 0).Ends, end => Assert.Equal(0, Plane.Side(root, end), 1e-9));
        Assert.All(cuts, cut => Assert.True(Plane.Side(root, cut.Ends[0]) * Plane.Side(root, cut.Ends[1]) > -1e-9));
    }

    [Theory]
    [InlineData(0, 1, "x", "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-30_000, 2_500_000, "x", "0 500k 1M 1.5M 2M 2.5M")]
    [InlineData(1e9 + 0.4, 1e9 + 3.3, "x (−1000000000.5)", "0 0.5 1 1.5 2 2.5")]
    [InlineData(7, 7, "x", "6 6.5 7 7.5 8")]
    public void An_axis_has_short_round_labels(double low, double high, string title, string labels)
    {
        var axis = Axis.Of(low, high, "x");

        Assert.Equal((title, labels), (axis.Title, string.Join(' ', axis.Ticks.Select(tick => tick.Label))));
    }
}
