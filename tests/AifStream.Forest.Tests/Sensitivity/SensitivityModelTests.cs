namespace AifStream.Forest.Tests;

public sealed class SensitivityModelTests
{
    private static readonly string[] Space = ["x", "y", "z"];

    private static readonly Dictionary<string, (SensitivityOptions Options, string Key, string Message)> Faults = new()
    {
        ["lopsided"] =
            (new() { Covariance = [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]] }, "Covariance", "not symmetric: [0][1]"),
        ["indefinite"] = (new() { Covariance = [[1, 2, 0], [2, 1, 0], [0, 0, 1]] }, "Covariance", "eigenvalue -1"),
        ["small"] = (new() { Covariance = [[1, 0], [0, 1]] }, "Covariance", "2 rows for 3 features"),
        ["ragged"] = (new() { Covariance = [[1, 0, 0], [0, 1], [0, 0, 1]] }, "Covariance", "row 1 has 2 values"),
        ["not a number"] = (new() { Covariance = [[1, 0, 0], [0, double.NaN, 0], [0, 0, 1]] }, "Covariance", "finite"),
        ["negative"] = (new() { Features = Named(1, -2, 1) }, "Features:y", "negative"),
        ["all zero"] = (new() { Features = Named(0, 0, 0) }, "Features", "every sensitivity is 0"),
        ["no direction"] = (new() { Directions = [Along(0, 0, 0, 2)] }, "Directions:0:Vector", "is zero"),
        ["unknown"] =
            (new() { Features = new Dictionary<string, double> { ["zz"] = 1 } }, "Features:zz", "Did you mean 'z'"),
        ["weight"] = (new() { Mixture = [new(), new() { Weight = -1 }] }, "Mixture:1:Weight", "negative"),
        ["no weight"] = (new() { Mixture = [new() { Weight = 0 }] }, "Mixture", "every Weight is 0"),
        ["two forms"] = (new() { Mixture = [new()], Features = Named(1, 1, 2) }, "Mixture", "cannot stand beside"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_is_named_by_its_key(string name)
    {
        var (options, key, message) = Faults[name];

        var error = Assert.Single(options.Validate(Space));

        Assert.Equal($"Sensitivity:{key}", error.Key);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Features_are_scaled_so_that_the_largest_is_one()
    {
        var model = SensitivityModel.Create(new() { Features = Named(4, 1, 0) }, Space);

        Assert.Equal([1, 0.25, 0], new[] { model.Alpha([1, 0, 0]), model.Alpha([0, 7, 0]), model.Alpha([0, 0, 1]) });
    }

    [Theory]
    [InlineData(5)]
    [InlineData(0.2)]
    [InlineData(0)]
    public void A_direction_gets_its_sensitivity_against_one_across_it(double sensitivity)
    {
        var model = SensitivityModel.Create(new() { Directions = [Along(2, 2, 0, sensitivity)] }, Space);

        Assert.Equal(sensitivity, model.Alpha([1, 1, 0]) / model.Alpha([1, -1, 0]), 1e-7);
        Assert.Equal(1, Math.Max(model.Alpha([1, 1, 0]), model.Alpha([0, 0, 1])), 1e-9);
    }

    [Fact]
    public void Overlapping_directions_multiply_in_no_order()
    {
        DirectionOptions[] oblique = [Along(1, 0, 0, 2), Along(1, 1, 0, 3)];
        var parallel = SensitivityModel.Create(new() { Directions = [Along(1, 1, 0, 2), Along(1, 1, 0, 3)] }, Space);

        Assert.Equal(6, parallel.Alpha([1, 1, 0]) / parallel.Alpha([0, 0, 1]), 1e-7);
        Assert.Equal(
            SensitivityModel.Create(new() { Directions = oblique }, Space).Alpha([1, 2, 3]),
            SensitivityModel.Create(new() { Directions = [oblique[1], oblique[0]] }, Space).Alpha([1, 2, 3]),
            1e-9);
    }

    [Fact]
    public void A_muted_feature_stays_muted_under_a_direction_through_it()
    {
        var model =
            SensitivityModel.Create(new() { Features = Named(1, 0, 1), Directions = [Along(1, 1, 0, 3)] }, Space);

        Assert.Equal(0, model.Alpha([0, 1, 0]));
    }

    [Fact]
    public void A_mixture_is_scaled_by_its_true_largest_alpha()
    {
        MixtureOptions[] parts =
            [new() { Covariance = [[1, 0.99], [0.99, 1]] }, new() { Covariance = [[1, -0.99], [-0.99, 1]] }];
        var model = SensitivityModel.Create(new() { Mixture = parts }, ["x", "y"]);

        var largest =
            Enumerable.Range(0, 3600).Max(i => model.Alpha([double.CosPi(i / 3600.0), double.SinPi(i / 3600.0)]));

        Assert.Equal(1, largest, 1e-6);
    }

    [Fact]
    public void Level_zero_is_refused_only_with_unequal_sensitivities()
    {
        double[] rows = [1, 2, 3, 4, 5, 6];
        var axisParallel = new ForestOptions { ExtensionLevel = 0 };

        var refusal = Assert.Throws<SettingsException>(
            () => AnisotropicForest.Fit(rows, Space, axisParallel, new() { Features = Named(1, 2, 1) }));
        var equal = AnisotropicForest.Fit(rows, Space, axisParallel, new() { Features = Named(2, 2, 2) });

        Assert.Equal("Forest:ExtensionLevel", Assert.Single(refusal.Errors).Key);
        Assert.Single(equal.CutsOf(0).Normal, weight => weight != 0);
    }

    private static Dictionary<string, double> Named(double x, double y, double z) =>
        new() { ["x"] = x, ["y"] = y, ["z"] = z };

    private static DirectionOptions Along(double x, double y, double z, double sensitivity) =>
        new() { Vector = Named(x, y, z), Sensitivity = sensitivity };
}
