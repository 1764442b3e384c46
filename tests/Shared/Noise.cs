namespace AifStream.Tests;

/// <summary>Seeded test data.</summary>
internal static class Noise
{
    public static double NextGaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>Standard normal values, row after row.</summary>
    public static double[] Rows(int count, int width, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count * width).Select(_ => random.NextGaussian())];
    }

    /// <summary>The names f0, f1 and so on.</summary>
    public static string[] Features(int width) => [.. Enumerable.Range(0, width).Select(i => $"f{i}")];
}
