using CsCheck;
using MathNet.Numerics.Distributions;

namespace AifStream.Forest.Tests;

public sealed class NumericsTests
{
    private const string Seed = "0002tXP34JM1";

    [Fact]
    public void Log_and_exp_agree_with_the_platform() => Gen.Double[-600, 600].Sample(
        power =>
        {
            Assert.Equal(1, StableMath.Exp(power) / Math.Exp(power), 1e-11);
            Assert.Equal(power, StableMath.Log(Math.Exp(power)), 1e-12);
        },
        seed: Seed,
        iter: 2000,
        threads: 1);

    [Fact]
    public void The_generator_gives_the_published_SplitMix64_sequence()
    {
        var random = new SplitMix(0);

        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4], new[] { random.NextBits(), random.NextBits() });
    }

    [Fact]
    public void Normal_draws_follow_the_normal_distribution()
    {
        var draws = new double[40_001];
        new SplitMix(7).FillNormal(draws);
        Array.Sort(draws);

        // Kolmogorov-Smirnov, at a level of 0.001.
        var gap =
            draws.Select((value, rank) => Math.Abs(Normal.CDF(0, 1, value) - ((rank + 0.5) / draws.Length))).Max();
        Assert.InRange(gap, 0, 1.95 / Math.Sqrt(draws.Length));
    }

    [Fact]
    public void Select_finds_what_sorting_would_even_among_ties()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var values = Enumerable.Range(0, random.Next(1, 80)).Select(_ => (double)random.Next(round + 1)).ToArray();
            var rank = random.Next(values.Length);
            var expected = values.Order().ElementAt(rank);

            Assert.Equal(expected, OrderStatistics.Select(values, rank));
            Assert.All(
                values.Index(),
                value => Assert.True(value.Index < rank ? value.Item <= expected : value.Item >= expected));
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 5.0 / 3)]
    [InlineData(256, 10.2486899256)]
    [InlineData(1000, 12.9709417211)]
    public void Expected_depth_uses_exact_harmonic_numbers(int rows, double depth) =>
        Assert.Equal(depth, ExpectedDepth.Of(rows), 1e-9);
}
