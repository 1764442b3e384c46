namespace AifStream.Detection.Tests;

public sealed class ThresholdTests
{
    [Theory]
    [InlineData(0.9, 0, false)]
    [InlineData(0.99, 0, true)]
    [InlineData(0.99, 10, false)]
    [InlineData(0.999, 0, false)]
    [InlineData(0.999, 0, true)]
    public void Steady_data_alerts_at_about_the_rate_asked_for(double quantile, int smoothing, bool isLogNormal)
    {
        var count = quantile > 0.99 ? 200_000 : 60_000;
        var records = Streams.Gaussian(
            count, 4, (_, row) => (isLogNormal ? Array.ConvertAll(row, Math.Exp) : row).CopyTo(row, 0));
        var options = new DetectorOptions
        {
            Forest = new() { Trees = 30 },
            Alerts = new() { Quantile = quantile, Smoothing = RecordSpan.FromRecords(smoothing) },
        };

        Assert.InRange(options.Run(records).FlaggedShare() / (1 - quantile), 0.7, 1.4);
    }

    [Theory]
    [InlineData(1, 0, ModelScope.Partition)]
    [InlineData(3, 0, ModelScope.Partition)]
    [InlineData(3, 5, ModelScope.Partition)]
    [InlineData(3, 0, ModelScope.KeyBaseline)]
    public void Identical_rows_never_alert_and_the_first_move_does(int width, int smoothing, ModelScope scope)
    {
        var records = Streams.Gaussian(2001, width, (i, row) =>
        {
            Array.Fill(row, 7);
            row[0] = i == 2000 ? 1 : 0;
        });
        var options = Streams.Quick with
        {
            Model = new() { Scope = scope },
            Alerts = new() { Smoothing = RecordSpan.FromRecords(smoothing) },
        };

        var verdicts = options.Run(records);

        Assert.Equal(0, verdicts[..2000].FlaggedShare());
        Assert.Equal("f0", verdicts[2000].Alert?.Features[0].Name);
    }

    [Fact]
    public void A_constant_feature_among_noisy_ones_alerts_when_it_moves()
    {
        var verdicts = Streams.Quick.Run(Streams.Gaussian(1001, 8, (i, row) => row[5] = i == 1000 ? 1 : 0));

        Assert.Equal("f5", verdicts[1000].Alert?.Features[0].Name);
    }

    [Fact]
    public void A_second_burst_is_as_loud_as_the_first()
    {
        var verdicts = Shifted(i => i is (>= 1000 and < 1100) or (>= 2000 and < 2100), Streams.Quick);

        Assert.InRange(verdicts[1000..1100].FlaggedShare(), 0.9, 1);
        Assert.InRange(verdicts[2000..2100].FlaggedShare(), 0.9, 1);
    }

    [Theory]
    [InlineData(0.2, ModelScope.Partition, 0, 0.01)]
    [InlineData(0.2, ModelScope.KeyBaseline, 0, 0.01)]
    [InlineData(1, ModelScope.Partition, 0.9, 1)]
    public void A_lasting_change_is_loud_and_then_accepted_if_allowed(
        double share, ModelScope scope, double least, double most)
    {
        var options = Streams.Quick with
        {
            Window = Streams.Quick.Window with { LastingShare = share },
            Model = new() { Scope = scope },
        };

        var verdicts = Shifted(i => i >= 2500, options);

        Assert.InRange(verdicts[2500..2800].FlaggedShare(), 0.9, 1);
        Assert.InRange(verdicts[6500..].FlaggedShare(), least, most);
    }

    [Fact]
    public void One_devices_lasting_change_is_accepted_but_scattered_spikes_are_not()
    {
        var options = new DetectorOptions { Window = new() { Records = 2000, RetrainEvery = 400 } };

        var oneDevice = Shifted(i => i >= 1200 && i % 20 == 0, options, i => $"k{i % 20}");
        var scattered = Shifted(i => i >= 1200 && i % 20 == 0, options, i => $"k{i % 7}");

        Assert.InRange(oneDevice[6000..].Where((_, i) => i % 20 == 0).FlaggedShare(), 0, 0.1);
        Assert.InRange(scattered[6000..].Where((_, i) => i % 20 == 0).FlaggedShare(), 0.9, 1);
    }

    [Fact]
    public void A_weak_fault_that_keeps_coming_back_stays_loud()
    {
        var records = Streams.Gaussian(
            80_000,
            8,
            (i, row) => (row[0], row[1]) = i > 2000 && i % 50 == 0 ? (row[0] + 5, row[1] + 5) : (row[0], row[1]));

        var verdicts = new DetectorOptions().Run(records);

        Assert.InRange(verdicts[60_000..].Where((_, i) => i % 50 == 0).FlaggedShare(), 0.8, 1);
    }

    private static Verdict[] Shifted(
        Func<int, bool> isShifted, DetectorOptions options, Func<int, string>? key = null) =>
        options.Run(Streams.Gaussian(
            8000, 4, (i, row) => (row[0], row[1]) = isShifted(i) ? (row[0] + 8, row[1] + 8) : (row[0], row[1]), key));
}
