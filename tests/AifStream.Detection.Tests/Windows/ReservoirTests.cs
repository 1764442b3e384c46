using MathNet.Numerics.Distributions;

namespace AifStream.Detection.Tests;

public sealed class ReservoirTests
{
    [Theory]
    [InlineData(false, 70)]
    [InlineData(false, 437)]
    [InlineData(true, 70)]
    [InlineData(true, 437)]
    public void Every_position_in_the_window_is_equally_likely_and_nothing_older_is_kept(bool byTime, int records)
    {
        const int Rounds = 3000;
        var options =
            new WindowOptions { Records = 100, Reservoir = 10, Duration = byTime ? TimeSpan.FromSeconds(100) : null };
        var hits = new int[records];
        for (ulong seed = 0; seed < Rounds; seed++)
        {
            Array.ForEach(Feed(options, records, i => i, seed).Sample().Rows, row => hits[(int)row]++);
        }

        var window = hits[^Math.Min(100, records)..];
        var expected = 10.0 * Rounds / window.Length;
        Assert.Equal(hits.Sum(), window.Sum());
        Assert.Equal(10, (double)window.Sum() / Rounds, 0.01);
        Assert.InRange(
            window.Sum(count => Math.Pow(count - expected, 2) / expected),
            0,
            ChiSquared.InvCDF(window.Length - 1, 0.999));
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 14)]
    public void Memory_follows_the_reservoir_and_not_the_window(bool byTime, int timesTheReservoir)
    {
        var options = new WindowOptions
        {
            Records = 1_000_000_000,
            Reservoir = 200,
            Duration = byTime ? TimeSpan.FromDays(99) : null,
        };

        Assert.InRange(Feed(options, 300_000, i => i).Stored, 200, 200 * timesTheReservoir);
    }

    [Fact]
    public void A_quiet_spell_after_a_rush_is_sampled_in_full()
    {
        var sample = Feed(Timed, 5150, i => i < 5000 ? i / 100.0 : i - 4950).Sample().Rows;

        Assert.Equal(Enumerable.Range(5050, 100).Select(i => (double)i), sample);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(150)]
    public void One_timestamp_far_in_the_future_neither_empties_nor_freezes_the_window(int wrong)
    {
        Assert.InRange(Feed(Timed, 152, Seconds).Sample().Rows.Length, 99, 101);
        Assert.InRange(Feed(Timed, 400, Seconds).Sample().Rows.Min(), 299, 301);

        double Seconds(int i) => i == wrong ? 1e9 : i;
    }

    [Fact]
    public void The_window_recovers_from_a_whole_run_of_future_timestamps() =>
        Assert.InRange(Feed(Timed, 2000, i => i is >= 500 and < 520 ? 1e9 : i).Sample().Rows.Min(), 1899, 1901);

    [Fact]
    public void One_sender_whose_clock_is_ahead_does_not_take_over_the_window()
    {
        var sample = Feed(Timed, 3000, i => i % 50 >= 40 && i > 500 ? i + 86_400 : i).Sample().Rows;

        Assert.InRange(sample.Min(), 2880, 2901);
        Assert.InRange(sample.Length, 99, 120);
    }

    [Fact]
    public void A_real_gap_empties_the_window() =>
        Assert.True(Feed(Timed, 250, i => i < 200 ? i : i + 1000).Sample().Rows.Min() >= 200);

    [Fact]
    public void A_late_record_is_kept_unless_the_window_has_passed_it()
    {
        var sample = Feed(Timed, 300, i => i == 280 ? 270 : i == 290 ? 100 : i).Sample().Rows;

        Assert.Contains(280, sample);
        Assert.DoesNotContain(290, sample);
    }

    private static WindowOptions Timed => new() { Duration = TimeSpan.FromSeconds(100), Reservoir = 200 };

    private static Reservoir<byte> Feed(WindowOptions options, int records, Func<int, double> seconds, ulong seed = 1)
    {
        var reservoir = new Reservoir<byte>(options, 1, seed);
        for (var i = 0; i < records; i++)
        {
            reservoir.Offer([i], Streams.Monday.AddSeconds(seconds(i)), 0);
        }

        return reservoir;
    }
}
