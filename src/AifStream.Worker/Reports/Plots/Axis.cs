using System.Globalization;

namespace AifStream.Worker.Reports;

/// <summary>A range of values along one side of a plot, and its labels.</summary>
internal sealed record Axis(double Low, double High)
{
    /// <summary>Leaves room to subtract one value from another.</summary>
    private const double Largest = 1e300;

    public string Title { get; init; } = "";

    /// <summary>A label may have several lines.</summary>
    public IReadOnlyList<(double Value, string Label)> Ticks { get; init; } = [];

    /// <summary>An axis with ticks at round numbers. Any range will do, even an empty or an enormous one.</summary>
    public static Axis Of(double low, double high, string title = "", int mostTicks = 6)
    {
        (low, high) = low <= high ? (Math.Clamp(low, -Largest, Largest), Math.Clamp(high, -Largest, Largest)) : (0, 1);
        if (high - low <= Math.Max(Math.Abs(low) * 1e-13, 1 / Largest))
        {
            var margin = Math.Max(1, Math.Abs(low) / 10);
            (low, high) = (low - margin, high + margin);
        }

        var rough = (high - low) / mostTicks;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Ceiling(low / step);

        // Labels that differ only in their ninth digit would not fit, so they are counted from the first of them.
        var origin = Math.Abs(first) > 1e4 ? first : 0;
        var ticks = Enumerable.Range(0, mostTicks + 1)
            .Select(i => (Value: (first + i) * step, Label: Label((first - origin + i) * step)))
            .Where(tick => tick.Value <= high + (step * 1e-9));
        var shift = origin == 0 ? "" : $" ({-origin * step:+0.###############;−0.###############})";
        return new(low, high) { Title = title + shift, Ticks = [.. ticks] };
    }

    /// <summary>Where a value lies, from 0 to 1. One beyond the range lies at its edge.</summary>
    public double Place(double value) => Math.Clamp((value - Low) / (High - Low), 0, 1);

    /// <summary>The value that lies at a place.</summary>
    public double At(double place) => Low + (place * (High - Low));

    private static string Label(double value) => Math.Abs(value) switch
    {
        0 => "0",
        >= 1e9 or < 1e-4 => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        >= 1e6 => $"{value / 1e6:G5}M",
        >= 1e4 => $"{value / 1e3:G5}k",
        _ => $"{value:G5}",
    };
}
