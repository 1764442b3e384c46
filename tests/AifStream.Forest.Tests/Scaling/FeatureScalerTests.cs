using AifStream.Tests;

namespace AifStream.Forest.Tests;

public sealed class FeatureScalerTests
{
    [Theory]
    [InlineData(ScalingMethod.Robust, 3, 2 / 1.349)]
    [InlineData(ScalingMethod.Standard, 4, 3.16227766017)]
    [InlineData(ScalingMethod.None, 3, 1)]
    public void Each_method_measures_centre_and_spread(ScalingMethod method, double centre, double spread)
    {
        var scaler = FeatureScaler.Fit([10, 1, 3, 2, 4], 1, method);

        Assert.Equal(centre, scaler.Centres[0], 1e-9);
        Assert.Equal(spread, scaler.Spreads[0], 1e-9);
    }

    [Fact]
    public void A_mostly_constant_feature_is_measured_by_its_other_values()
    {
        double[] column = [.. new double[96], 5, 5, 5, 1e300];

        Assert.Equal(5 * Math.Sqrt(0.04), FeatureScaler.Fit(column, 1, ScalingMethod.Robust).Spreads[0], 1e-9);
    }

    [Theory]
    [InlineData(0, 1e-3, 1e-17)]
    [InlineData(0.3, 0.301, 0.1 + 0.2)]
    public void Any_move_of_a_constant_is_extreme_but_rounding_is_not(double constant, double moved, double rounded)
    {
        var scaler = FeatureScaler.Fit([constant, constant, constant], 1, ScalingMethod.Robust);

        Assert.True(scaler.Scale(0, moved) > 1000);
        Assert.InRange(scaler.Scale(0, rounded), 0, 1e-3);
    }

    [Theory]
    [InlineData(ScalingMethod.Robust)]
    [InlineData(ScalingMethod.Standard)]
    public void Units_and_offsets_do_not_change_scaled_values(ScalingMethod method)
    {
        var plain = Noise.Rows(500, 1);
        var shifted = Array.ConvertAll(plain, value => (value * 1000) + 1e9);

        Assert.Equal(
            FeatureScaler.Fit(plain, 1, method).Scale(0, plain[0]),
            FeatureScaler.Fit(shifted, 1, method).Scale(0, shifted[0]),
            1e-6);
    }
}
