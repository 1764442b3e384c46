namespace AifStream.Integration.Tests.Harness;

/// <summary>A seeded stream of JSON records from four devices, with a spike in about one of a hundred.</summary>
internal sealed class Readings(int seed)
{
    private readonly Random _random = new(seed);
    private int _count;

    /// <summary>What reads them alike from a topic and from a file.</summary>
    public static IReadOnlyList<string> Settings { get; } =
        ["Input:Features=a,b,c", "Input:Key=device", "Input:Timestamp=at"];

    public (string Key, string Json) Next()
    {
        var (device, at) = ($"pump-{_random.Next(4)}", 1_770_000_000 + _count++);
        var spike = _random.Next(100) == 0 ? 8 + (20 * _random.NextDouble()) : 0;
        var (a, b, c) = (Noise() + spike, Noise(), Noise());
        return (device, FormattableString.Invariant(
            $$"""{"device":"{{device}}","at":{{at}},"a":{{a:F4}},"b":{{b:F4}},"c":{{c:F4}}}"""));
    }

    private double Noise() => _random.NextDouble() + _random.NextDouble() + _random.NextDouble();
}
