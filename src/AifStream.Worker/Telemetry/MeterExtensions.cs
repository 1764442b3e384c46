using System.Diagnostics.Metrics;

namespace AifStream.Worker.Telemetry;

internal static class MeterExtensions
{
    // The messaging conventions' bounds, with two below and one above them.
    private static readonly double[] Seconds =
        [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10, 30];

    public static Histogram<double> CreateDurations(this Meter meter, string name, string description) =>
        meter.CreateDistribution(name, "s", description, Seconds);

    public static Histogram<double> CreateDistribution(
        this Meter meter, string name, string? unit, string description, IReadOnlyList<double> bounds) =>
        meter.CreateHistogram<double>(
            name, unit, description, tags: null, new() { HistogramBucketBoundaries = bounds });

    /// <summary>A counter with no labels, which is exported as 0 before its first event.</summary>
    public static Counter<long> CreateTotal(this Meter meter, string name, string unit, string description)
    {
        var counter = meter.CreateCounter<long>(name, unit, description);
        counter.Add(0);
        return counter;
    }
}
