using AifStream.Forest;
using AifStream.Tests;
using AifStream.Worker.Sensitivity;

namespace AifStream.Worker.Tests.Sensitivity;

public sealed class DimensionWarningTests
{
    [Theory]
    [InlineData(64, 3, null, 9)]
    [InlineData(64, 3, 20, 9)]
    [InlineData(64, 3, 1, 9)]
    [InlineData(64, 10, 2, 63)]
    public void A_drowned_setting_gets_a_level_that_draws_no_warning(int width, double alpha, int? level, int suggested)
    {
        Assert.Equal(suggested, Warning(width, alpha, level)?.SuggestedExtensionLevel);
        Assert.Null(Warning(width, alpha, suggested));
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(64, 1)]
    [InlineData(64, 0.1)]
    [InlineData(64, 10)]
    public void A_setting_that_tells_draws_none(int width, double alpha) => Assert.Null(Warning(width, alpha, null));

    [Fact]
    public void The_factor_that_it_offers_is_enough()
    {
        Assert.Contains("by 2.7 at the full level", Warning(64, 3, null)?.Message);
        Assert.Null(Warning(64, 3 * 2.7, null));
    }

    private static DimensionWarning? Warning(int width, double alpha, int? level) => DimensionWarning.For(
        SensitivityModel.Create(
            new() { Features = new Dictionary<string, double> { ["f1"] = alpha } }, Noise.Features(width)),
        level);
}
