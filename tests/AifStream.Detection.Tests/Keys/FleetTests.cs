namespace AifStream.Detection.Tests;

public sealed class FleetTests
{
    [Theory]
    [InlineData(ModelScope.Partition, false)]
    [InlineData(ModelScope.KeyBaseline, true)]
    [InlineData(ModelScope.Key, true)]
    public void A_spike_small_against_the_fleet_is_caught_against_its_own_key(ModelScope scope, bool isCaught)
    {
        var records =
            Streams.Gaussian(2403, 3, (i, row) => row[1] += (100 * (i % 5)) + (i == 2402 ? 12 : 0), i => $"k{i % 5}");

        var alert = With(scope).Run(records)[^1].Alert;

        Assert.Equal(isCaught, alert is { Features: [{ Name: "f1", Expected: > 199 and < 201 }, ..] });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Devices_that_start_up_during_the_warm_up_do_not_blind_the_fleet(int idle)
    {
        var records = Streams.Gaussian(
            8000,
            3,
            (i, row) => row[0] = i % 20 < idle && i < 800 ? 0 : 50 + row[0] + (i == 7999 ? 12 : 0),
            i => $"k{i % 20}");
        var observer = new CountingObserver();

        var verdicts = new DetectorOptions { Model = new() { Scope = ModelScope.KeyBaseline } }
            .Run(records, new() { Observer = observer });

        Assert.NotNull(verdicts[^1].Alert);
        Assert.Empty(observer.Failures);
    }

    [Theory]
    [InlineData(ModelScope.KeyBaseline, 30)]
    [InlineData(ModelScope.Key, 300)]
    public void A_new_key_has_its_own_warm_up(ModelScope scope, int warmUp)
    {
        var verdicts = With(scope).Run(Streams.Gaussian(1500, 2, key: i => i < 1000 ? "old" : "new"));

        Assert.Equal(warmUp, verdicts[999..].Count(verdict => verdict.Status == VerdictStatus.Warming));
        Assert.Equal(VerdictStatus.Scored, verdicts[1000 + warmUp].Status);
    }

    [Theory]
    [InlineData(ModelScope.KeyBaseline)]
    [InlineData(ModelScope.Key)]
    public void The_key_seen_longest_ago_is_evicted_and_counted(ModelScope scope)
    {
        string[] ending = ["a", "c", "a", "b"];
        var records = Streams.Gaussian(1004, 2, key: i => i < 1000 ? i % 2 == 0 ? "a" : "b" : ending[i - 1000]);
        var observer = new CountingObserver();
        var detector = new Detector(With(scope, maxKeys: 2), records.Schema, new() { Observer = observer });

        var verdicts = detector.Run(records);

        Assert.Equal(
            [true, false, true, false], verdicts[1000..].Select(verdict => verdict.Status == VerdictStatus.Scored));
        Assert.Equal((2, 2), (observer.Evictions, detector.Status.Keys));
    }

    [Fact]
    public void Keys_take_no_memory_where_only_open_incidents_need_them()
    {
        var records =
            Streams.Gaussian(20_000, 2, (i, row) => row[0] += i > 500 && i % 100 == 0 ? 20 : 0, i => $"once{i}");
        var detector = new Detector(Streams.Quick, records.Schema);

        Assert.InRange(detector.Run(records).Count(verdict => verdict.IsAnomaly), 190, 260);
        Assert.InRange(detector.Status.Keys, 20, 40);
    }

    private static DetectorOptions With(ModelScope scope, int? maxKeys = null) =>
        Streams.Quick with { Model = new() { Scope = scope, MaxKeys = maxKeys } };
}
