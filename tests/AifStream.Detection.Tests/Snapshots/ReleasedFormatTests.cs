using System.Text;
using AifStream.Tests;

namespace AifStream.Detection.Tests;

/// <summary>Each fixture comes with the verdicts that the release which wrote it gave next.</summary>
public sealed class ReleasedFormatTests
{
    // In the middle of a lasting change, with a model in training.
    private const int SavedAt = 1250;

    private static readonly RecordBatch Before = BusyStream.Records.Part(0, SavedAt);
    private static readonly RecordBatch After = BusyStream.Records.Part(SavedAt, SavedAt + 120);

    [Theory]
    [InlineData(ModelScope.Partition, false)]
    [InlineData(ModelScope.KeyBaseline, true)]
    [InlineData(ModelScope.Key, true)]
    public void A_format_1_snapshot_goes_on_as_it_did(ModelScope scope, bool byTime)
    {
        var options = BusyStream.Options(scope, byTime);
        var original = new Detector(options, Before.Schema);
        original.Run(Before);
        var snapshot = Fixture.Read($"snapshot-1-{scope}.bin", original.Snapshot);

        var restored = Detector.Restore(snapshot, options, Before.Schema);

        Assert.Equal((DetectorOrigin.Restored, original.Status.Records), (restored.Origin, restored.Status.Records));
        AssertGoesOn($"snapshot-1-{scope}.txt", () => original.Run(After), restored.Run(After));
    }

    [Fact]
    public void A_format_1_model_judges_as_it_did()
    {
        var original = BatchModel.Fit(BusyStream.Options(ModelScope.Partition, byTime: false), Before);

        var loaded = BatchModel.Load(Fixture.Read("model-1.bin", original.Save));

        AssertGoesOn("model-1.txt", () => original.Run(After), loaded.Run(After));
    }

    private static void AssertGoesOn(string fixture, Func<Verdict[]> original, Verdict[] actual)
    {
        var expected = Fixture.Read(fixture, () => Encoding.UTF8.GetBytes(string.Join('\n', original().Spelled())));

        Assert.Contains(actual, verdict => verdict.Status == VerdictStatus.Scored);
        Assert.Equal(Encoding.UTF8.GetString(expected).Split('\n'), actual.Spelled());
    }
}
