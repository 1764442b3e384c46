using System.Diagnostics.Metrics;
using System.Text.Json;

namespace AifStream.Worker.Telemetry;

/// <summary>
/// A counter with one series for each value of an enum. Each series starts at 0, because Prometheus sees no increase
/// in a series that first appears with its first event.
/// </summary>
internal sealed class LabelledCounter<T>
    where T : struct, Enum
{
    private readonly Counter<long> _counter;
    private readonly Dictionary<T, KeyValuePair<string, object?>> _labels;

    public LabelledCounter(Counter<long> counter, string label, params T[] unused)
    {
        _counter = counter;
        _labels = Enum.GetValues<T>().Except(unused).ToDictionary(
            value => value,
            value => KeyValuePair.Create(label, (object?)JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}")));
        foreach (var series in _labels.Values)
        {
            counter.Add(0, series);
        }
    }

    public void Add(T value, long count = 1)
    {
        if (count > 0)
        {
            _counter.Add(count, _labels[value]);
        }
    }
}
