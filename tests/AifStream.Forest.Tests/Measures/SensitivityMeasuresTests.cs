using AifStream.Tests;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace AifStream.Forest.Tests;

public sealed class SensitivityMeasuresTests
{
    private static readonly SensitivityModel Tilted =
        Model(3, new() { Covariance = [[4, 1, 0.5], [1, 2, -0.3], [0.5, -0.3, 0.4]] });

    private static readonly SensitivityModel Crossed = Model(2, new()
    {
        Mixture =
        [
            new() { Covariance = [[1, 0.99], [0.99, 1]] },
            new() { Weight = 3, Covariance = [[1, 0], [0, 0.01]] },
        ],
    });

    [Fact]
    public void The_identity_has_unit_sensitivity_everywhere()
    {
        var model = Model(3, new());

        Assert.Equal(1, model.Alpha([0.3, -2, 5]), 1e-12);
        Assert.All(
            [DirectionRegion.Sphere, DirectionRegion.Cone([1, 2, 3], 20), DirectionRegion.Subspace("f0", "f2")],
            region => AssertNear(1, model.Tau(region), mostError: 1e-12));
    }

    [Fact]
    public void A_diagonal_matrix_gives_each_feature_the_root_of_its_entry()
    {
        var model = Model(3, new() { Covariance = [[1, 0, 0], [0, 0.25, 0], [0, 0, 0.04]] });

        Assert.Equal(0.5, model.Alpha([0, 1, 0]), 1e-12);
        AssertNear(0.2, model.Tau(DirectionRegion.Subspace("f2")), mostError: 1e-12);
        AssertNear(0.5, model.Tau(DirectionRegion.Cone([0, -3, 0], 0)), mostError: 1e-12);
    }

    [Fact]
    public void An_eigenvector_has_the_root_of_its_eigenvalue()
    {
        // The eigenvalues are 1 along (4, 3) and 0.25 along (-3, 4).
        var model = Model(2, new() { Covariance = [[0.73, 0.36], [0.36, 0.52]] });

        var directions = model.Components[0].PrincipalDirections();

        Assert.Equal([1, 0.5], directions.Select(direction => Math.Round(direction.Alpha, 9)));
        Assert.Equal([0.8, 0.6, -0.6, 0.8], directions.SelectMany(d => d.Vector).Select(x => Math.Round(x, 9)));
        Assert.Equal(0.5, model.Alpha([-3, 4]), 1e-9);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    [InlineData(90)]
    public void Tau_of_a_mixture_agrees_with_quadrature_on_an_arc(double degrees)
    {
        var (middle, half) = (Math.Atan2(2, 1), double.DegreesToRadians(degrees));
        var exact = Mean(angle => Crossed.Alpha([Math.Cos(angle), Math.Sin(angle)]), middle - half, middle + half);

        AssertNear(exact, Crossed.Tau(DirectionRegion.Cone([1, 2], degrees)));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(60)]
    [InlineData(90)]
    public void Tau_agrees_with_quadrature_on_a_cap(double degrees) =>
        AssertNear(MeanOverCap(degrees), Tilted.Tau(DirectionRegion.Cone([0, 0, 1], degrees)));

    [Fact]
    public void Tau_agrees_with_quadrature_on_the_circle_the_sphere_and_a_plane()
    {
        AssertNear(
            Mean(t => Crossed.Alpha([Math.Cos(t), Math.Sin(t)]), 0, Math.PI),
            Crossed.Tau(DirectionRegion.Sphere));
        AssertNear(MeanOverCap(180), Tilted.Tau(DirectionRegion.Sphere));
        AssertNear(
            Mean(t => Tilted.Alpha([Math.Cos(t), 0, Math.Sin(t)]), 0, Math.PI),
            Tilted.Tau(DirectionRegion.Subspace("f0", "F2", "f0")));
    }

    [Fact]
    public void A_narrow_cone_in_many_dimensions_is_weighted_toward_its_rim()
    {
        const int Width = 60;
        var model = Model(Width, new() { Features = new Dictionary<string, double> { ["f0"] = 0 } });
        var rim = double.DegreesToRadians(15);
        var exact = Mean(t => Math.Pow(Math.Sin(t), Width - 1), 0, rim)
            / Mean(t => Math.Pow(Math.Sin(t), Width - 2), 0, rim);

        AssertNear(exact, model.Tau(DirectionRegion.Cone([1, .. new double[Width - 1]], 15), samples: 2000));
    }

    [Fact]
    public void The_standard_error_is_the_scatter_between_seeds()
    {
        var estimates = Enumerable.Range(1, 200).Select(seed => Tilted.Tau(DirectionRegion.Sphere, 100, seed)).ToList();

        var scatter = estimates.Select(estimate => estimate.Value).StandardDeviation();

        Assert.InRange(estimates.Average(estimate => estimate.StandardError) / scatter, 0.85, 1.15);
    }

    [Fact]
    public void One_feature_has_one_direction() =>
        AssertNear(1, Model(1, new()).Tau(DirectionRegion.Cone([-2], 30)), mostError: 1e-12);

    [Fact]
    public void A_region_that_cannot_be_is_refused()
    {
        Assert.Throws<ArgumentException>(() => DirectionRegion.Cone([0, 0], 10));
        Assert.Throws<ArgumentOutOfRangeException>(() => DirectionRegion.Cone([1, 0], double.NaN));
        Assert.Throws<ArgumentException>(() => DirectionRegion.Subspace());
        Assert.Contains("2 weights for 3", Refusal(DirectionRegion.Cone([1, 0], 10)));
        Assert.Contains("'g1' is not a feature", Refusal(DirectionRegion.Subspace("g1")));

        static string Refusal(DirectionRegion region) =>
            Assert.Throws<ArgumentException>(() => Tilted.Tau(region)).Message;
    }

    private static SensitivityModel Model(int width, SensitivityOptions options) =>
        SensitivityModel.Create(options, Noise.Features(width));

    private static double Mean(Func<double, double> function, double from, double to) =>
        Integrate.GaussLegendre(function, from, to, 128) / (to - from);

    // On a sphere, area is uniform in height.
    private static double MeanOverCap(double degrees) => Mean(
        z => Mean(t => Tilted.Alpha([Math.Cos(t), Math.Sin(t), z / Math.Sqrt(1 - (z * z))]), 0, Math.Tau),
        Math.Cos(double.DegreesToRadians(degrees)),
        1);

    private static void AssertNear(double exact, Estimate estimate, double mostError = 0.002)
    {
        Assert.InRange(estimate.StandardError, 0, mostError);
        Assert.Equal(exact, estimate.Value, (4 * estimate.StandardError) + 1e-9);
    }
}
