using AifStream.Tests;

namespace AifStream.Detection.Tests;

public sealed class ReadmeTests
{
    [Fact]
    public void The_example_finds_the_planted_anomaly()
    {
        var schema = new RecordSchema(["temperature", "vibration"]);
        var detector = new Detector(new DetectorOptions(), schema);

        var (batch, random) = (new RecordBatch(schema), new Random(1));
        for (var i = 0; i < 2000; i++)
        {
            batch.Add([70 + random.NextDouble(), i == 1500 ? 9 : random.NextDouble()], "pump-7"u8);
        }

        var verdicts = new Verdict[batch.Count];
        detector.Process(batch, verdicts);
        foreach (var (i, verdict) in verdicts.Index())
        {
            if (verdict.Alert?.Features[0] is { } cause)
            {
                Console.WriteLine($"Record {i}: {cause.Name} is {cause.Value:0.00}, usually {cause.Expected:0.00}");
            }
        }

        Assert.Equal("vibration", verdicts[1500].Alert?.Features[0].Name);
        Assert.InRange(verdicts.Count(verdict => verdict.IsAnomaly), 1, 5);
        PackageReadme.AssertShowsTheExampleOf("AifStream.Detection");
    }
}
