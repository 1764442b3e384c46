namespace AifStream.Detection.Tests;

public sealed class AlertTests
{
    private const int Start = 1000;

    [Fact]
    public void An_alert_names_the_feature_with_its_value_and_what_was_expected()
    {
        var records = Streams.Gaussian(Start + 1, 8, (i, row) => row[3] = i == Start ? 170 : 50 + (10 * row[3]));

        var features = Streams.Quick.Run(records)[Start].Alert?.Features ?? [];

        Assert.Equal(("f3", 170), (features[0].Name, features[0].Value));
        Assert.InRange(features[0].Expected, 47, 53);
        Assert.InRange(features[0].Share, 0.8, 1);
        Assert.InRange(features.Sum(feature => feature.Share), 0.9, 1);
    }

    [Theory]
    [InlineData("f0", "f1")]
    [InlineData("f1", "f0")]
    public void Of_two_like_moves_the_more_sensitive_feature_comes_first(string dulled, string first)
    {
        var options =
            Streams.Quick with { Sensitivity = new() { Features = new Dictionary<string, double> { [dulled] = 0.3 } } };

        Assert.Equal(first, Ending(options, [(12, 12)])[0].Alert?.Features[0].Name);
    }

    [Fact]
    public void Consecutive_anomalies_of_one_key_share_an_incident()
    {
        // Keys alternate. The first has an anomaly, another, a normal record, and a third anomaly.
        var verdicts = Ending(Streams.Quick, [(20, 0), (20, 0), (20, 0), (20, 0), (0, 0), (20, 0), (20, 0)], keys: 2);

        var first = verdicts[0].Alert?.Incident;
        Assert.Equal([0, 1, 0, 1, null, 1, 2], verdicts.Select(verdict => verdict.Alert?.Incident - first));
    }

    [Theory]
    [InlineData("2")]
    [InlineData("5s")]
    public void A_cooldown_holds_back_a_keys_alerts_and_nothing_else(string cooldown)
    {
        var faults = Enumerable.Repeat((20.0, 0.0), 8).ToArray();

        var verdicts = Ending(
            Streams.Quick with { Alerts = new() { Cooldown = RecordSpan.Parse(cooldown, null) } }, faults, keys: 2);

        Assert.Equal(
            [0, 1, 6, 7],
            verdicts.Index().Where(record => record.Item.Alert is not null).Select(record => record.Index));
        Assert.All(
            verdicts[2..6],
            verdict => Assert.Equal((true, Suppression.Cooldown), (verdict.IsAnomaly, verdict.Suppressed)));
        Assert.Equal(
            Ending(Streams.Quick, faults, keys: 2).Select(verdict => verdict.Score),
            verdicts.Select(verdict => verdict.Score));
    }

    [Fact]
    public void An_alert_stamped_far_in_the_future_does_not_silence_its_key()
    {
        var options =
            Streams.Quick with { Alerts = new() { Cooldown = RecordSpan.FromDuration(TimeSpan.FromMinutes(1)) } };
        var records = Streams.Gaussian(
            Start + 2,
            2,
            (i, row) => row[0] += i >= Start ? 20 : 0,
            time: i => Streams.Monday.AddHours(i == Start ? 1e5 : i));

        Assert.NotNull(options.Run(records)[^1].Alert);
    }

    [Theory]
    [InlineData(40, 0, Suppression.None)]
    [InlineData(-40, 0, Suppression.Direction)]
    [InlineData(15, 0, Suppression.Deviation)]
    [InlineData(-0.5, 15, Suppression.None)]
    [InlineData(-40, 15, Suppression.None)]
    public void Limits_hold_back_only_what_the_limited_move_explains(double limited, double other, Suppression expected)
    {
        var limits =
            new Dictionary<string, AlertLimit> { ["f0"] = new() { Direction = MoveDirection.Rise, MinDeviation = 30 } };

        var verdict = Ending(Streams.Quick with { Alerts = new() { Limits = limits } }, [(limited, other)])[0];

        Assert.Equal(
            (true, expected, expected == Suppression.None),
            (verdict.IsAnomaly, verdict.Suppressed, verdict.Alert is not null));
    }

    [Theory]
    [InlineData("30")]
    [InlineData("60s")]
    public void Smoothing_passes_over_a_blip_and_catches_a_small_lasting_shift_of_one_key(string smoothing)
    {
        var options = new DetectorOptions { Alerts = new() { Smoothing = RecordSpan.Parse(smoothing, null) } };
        var records = Streams.Gaussian(
            3400,
            2,
            (i, row) => row[0] = i == 2000 ? 6 : row[0] + (i >= 3000 && i % 2 == 0 ? 2.5 : 0),
            i => $"k{i % 2}");

        var (plain, smoothed) = (new DetectorOptions().Run(records), options.Run(records));

        Assert.Equal((true, false), (plain[2000].IsAnomaly, smoothed[2000].IsAnomaly));
        Assert.InRange(plain[3100..].Where((_, i) => i % 2 == 0).FlaggedShare(), 0, 0.3);
        Assert.InRange(smoothed[3100..].Where((_, i) => i % 2 == 0).FlaggedShare(), 0.9, 1);
        Assert.InRange(smoothed[3100..].Where((_, i) => i % 2 == 1).FlaggedShare(), 0, 0.05);
    }

    /// <summary>The verdicts on records that follow a steady stream.</summary>
    [Theory]
    [InlineData(ModelScope.Partition, 20, true)]
    [InlineData(ModelScope.Partition, -20, false)]
    [InlineData(ModelScope.KeyBaseline, -20, false)]
    public void The_smoothed_wake_of_a_fault_is_explained_and_limited_as_the_fault(
        ModelScope scope, double shift, bool alerts)
    {
        var limits = new Dictionary<string, AlertLimit> { ["f0"] = new() { Direction = MoveDirection.Rise } };
        var options = new DetectorOptions
        {
            Model = new() { Scope = scope },
            Alerts = new() { Smoothing = RecordSpan.FromRecords(10), Limits = limits },
        };
        var records = Streams.Gaussian(2060, 4, (i, row) => row[0] += i is >= 2000 and < 2030 ? shift : 0);

        var wake = options.Run(records)[2030..].Where(verdict => verdict.IsAnomaly).ToArray();

        Assert.InRange(wake.Length, 3, 20);
        Assert.All(wake, verdict => Assert.Equal(alerts ? "f0" : null, verdict.Alert?.Features[0].Name));
    }

    private static Verdict[] Ending(
        DetectorOptions options, (double, double)[] ending, int keys = 1) => options.Run(Streams.Gaussian(
        Start + ending.Length,
        2,
        (i, row) => (row[0], row[1]) = i < Start ? (row[0], row[1]) : ending[i - Start],
        i => $"k{i % keys}"))[Start..];
}
