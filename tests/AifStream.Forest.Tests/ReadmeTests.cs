using AifStream.Tests;

namespace AifStream.Forest.Tests;

public sealed class ReadmeTests
{
    [Fact]
    public void The_example_ranks_a_move_in_the_sensitive_feature_highest()
    {
        // Rows lie one after another: a temperature, then a vibration.
        var random = new Random(1);
        double[] rows = [.. Enumerable.Range(0, 2 * 1000).Select(_ => random.NextDouble())];

        var forest = AnisotropicForest.Fit(
            rows,
            ["temperature", "vibration"],
            sensitivity: new() { Features = new Dictionary<string, double> { ["vibration"] = 4 } });

        var (usual, hot, shaking) = (forest.Score([0.5, 0.5]), forest.Score([2, 0.5]), forest.Score([0.5, 2]));
        Console.WriteLine($"{usual:0.00} < {hot:0.00} < {shaking:0.00}");

        Assert.InRange(hot, usual + 0.02, shaking - 0.02);
        PackageReadme.AssertShowsTheExampleOf("AifStream.Forest");
    }
}
