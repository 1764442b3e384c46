using AifStream.Tests;

namespace AifStream.Forest.Tests;

public sealed class KernelTests
{
    public static MatrixTheoryData<KernelKind, ScoringMethod> Kernels =>
        new([KernelKind.Avx512, KernelKind.Avx2, KernelKind.Portable], Enum.GetValues<ScoringMethod>());

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_kernel_matches_the_reference_at_any_width_depth_and_extension(
        KernelKind kernel, ScoringMethod scoring)
    {
        Assert.SkipUnless(KernelChoice.Supported.Contains(kernel), $"This processor cannot run {kernel}.");
        var random = new Random(1);
        foreach (var width in new[] { 1, 2, 3, 7, 8, 9, 16, 17, 32, 33, 100, 500 })
        {
            // Samples of 8,192 give levels too wide for any permute.
            foreach (var sampleSize in width <= 8 ? [2, 5, 256, 1024, 8192] : new[] { 256 })
            {
                var options = new ForestOptions
                {
                    Trees = 3,
                    SampleSize = sampleSize,
                    Scoring = scoring,
                    ExtensionLevel = random.Next(2) == 0 ? null : random.Next(width),
                };
                var training = Uniform(random, Math.Max(300, sampleSize) * width);
                var rows = Noise.Rows(random.Next(257, 400), width, random.Next());
                (rows[0], rows[^1]) = (1e300, double.MinValue);

                Assert.Equal(
                    Bits(Fit(training, width, options with { Kernel = KernelKind.Scalar }), rows),
                    Bits(Fit(training, width, options with { Kernel = kernel }), rows));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_record_has_the_same_bits_in_a_batch_of_any_size(KernelKind kernel, ScoringMethod scoring)
    {
        Assert.SkipUnless(KernelChoice.Supported.Contains(kernel), $"This processor cannot run {kernel}.");
        var rows = Noise.Rows(600, 5);
        var forest = Fit(rows, 5, new() { Trees = 10, Kernel = kernel, Scoring = scoring });
        var whole = Bits(forest, rows);

        foreach (var size in new[] { 1, 3, 17, 49, 64, 65, 257 })
        {
            Assert.Equal(whole, rows.Chunk(5 * size).SelectMany(part => Bits(forest, part)));
        }
    }

    [Fact]
    public void A_low_extension_level_leaves_most_of_a_wide_record_unread()
    {
        var forest = Fit(Noise.Rows(300, 500), 500, new() { Trees = 5, ExtensionLevel = 1 });

        Assert.All(
            forest.Trees.SelectMany(tree => tree.Levels),
            level => Assert.InRange(level.Features.Length, 2, 2 * (level.Slots - 1)));
    }

    [Fact]
    public void Auto_is_the_fastest_kernel_that_the_processor_has() =>
        Assert.Equal(KernelChoice.Supported.Min(), KernelChoice.Resolve(KernelKind.Auto));

    private static double[] Uniform(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (4 * random.NextDouble()) - 2)];

    private static AnisotropicForest Fit(double[] rows, int width, ForestOptions options) =>
        AnisotropicForest.Fit(rows, Noise.Features(width), options);

    private static long[] Bits(AnisotropicForest forest, double[] rows)
    {
        var scores = new double[rows.Length / forest.Features.Count];
        forest.Score(rows, scores);
        return Array.ConvertAll(scores, BitConverter.DoubleToInt64Bits);
    }
}
