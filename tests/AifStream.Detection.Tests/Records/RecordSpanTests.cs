namespace AifStream.Detection.Tests;

public sealed class RecordSpanTests
{
    [Theory]
    [InlineData("50", 50, 0)]
    [InlineData("250ms", 0, 0.25)]
    [InlineData("1.5m", 0, 90)]
    [InlineData("5min", 0, 300)]
    [InlineData(" 2h ", 0, 7200)]
    [InlineData("1.00:05:00", 0, 86_700)]
    public void Counts_and_durations_are_read_and_written_back(string text, long records, double seconds)
    {
        var span = RecordSpan.Parse(text, null);

        Assert.Equal((records, seconds), (span.Records, span.Duration.TotalSeconds));
        Assert.Equal(span, RecordSpan.Parse(span.ToString(), null));
    }

    [Theory]
    [InlineData("-5")]
    [InlineData("1.5")]
    [InlineData("05:00")]
    [InlineData("24:00:00")]
    [InlineData("NaNs")]
    [InlineData("1e30d")]
    public void What_is_unclear_is_refused(string text) => Assert.False(RecordSpan.TryParse(text, null, out _));
}
